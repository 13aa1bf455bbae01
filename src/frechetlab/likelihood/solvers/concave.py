"""The best slope and intercept of a location–scale family. The likelihood is concave in them."""

from typing import Any

import numpy as np

from frechetlab.arrays import Array, Mask
from frechetlab.distributions.structure import Anchor, Structure
from frechetlab.likelihood.solvers import refusals
from frechetlab.likelihood.solvers.newton import Top, climb
from frechetlab.likelihood.solvers.solution import Solution
from frechetlab.likelihood.solvers.terms import Columns, Terms


def solve_concave(
    structure: Structure, columns: Columns, anchor: Anchor, held: dict[str, Array], free: list[str]
) -> Solution:
    """Any bend is `held`. `free` names the parameters to report."""
    t = held.get("bend")
    top, spike, no_trend = best_line(structure, columns, t, anchor, held)
    solution = Solution.at(top, lambda p: structure.params(p[0], p[1], t, anchor), free)
    for i in (~top.peaked).nonzero()[0].tolist():
        if spike[i]:
            solution.failures[i] = refusals.one_point_fits_all(structure, anchor.take(i))
        else:
            solution.failures[i] = refusals.no_trend(structure) if no_trend[i] else refusals.lost()
    return solution


def best_line(
    structure: Structure, columns: Columns, t: Any, anchor: Anchor, held: dict[str, Array]
) -> tuple[Top, Mask, Mask]:
    """The top, and whether it lies instead at a slope of ∞ or of 0."""
    terms, (log_stretch,) = Terms.of(structure, columns, t, anchor)
    free = [i for i, name in enumerate(("slope", "intercept")) if name not in held]
    start = first_line(terms, held)
    spike = no_trend = np.zeros(len(log_stretch), dtype=bool)
    if 0 in free and np.count_nonzero(agree := anchor.low >= anchor.high):
        low, high = (structure.axis(x, t, anchor) for x in anchor[:2])
        spike = agree & ((low >= 0) & ~(high > 0) if "intercept" in held else True)
        start[0, spike] = np.nan
    if free:
        top = climb(terms, start, free)
    else:
        top = Top(start, terms.derivatives(start)[0], np.empty((0, *start.shape)), ~spike)
    if 0 in free and np.count_nonzero(terms.n_exact) < len(spike):
        # With only one-sided rows the formulas extend to slopes ≤ 0, and the top can lie there.
        error = np.hypot.reduce(top.axes[:, 0])
        no_trend = (terms.n_exact + terms.counts[:, terms.kinds[3]].sum(-1) == 0) & ~spike
        no_trend &= ~(top.point[0] > 1e-7 * error)
        if (flat := np.flatnonzero(no_trend)).size:
            level, start[0] = terms.take(flat), 0.0
            start = start[:, flat] * ("intercept" in held)
            height = climb(level, start, [1]).value if 1 in free else level.derivatives(start)[0]
            top.value[flat], top.peaked[flat] = height, False
    return top._replace(value=top.value + log_stretch), spike, no_trend


def first_line(terms: Terms, held: dict[str, Array]) -> Array:
    """A slope and an intercept from which the climb is short."""
    y, counts, (_, *kinds, _, _) = terms.features[0], terms.counts, terms.kinds
    if "intercept" in held:
        guess = np.fmax(1 / np.abs(y).max(axis=1), held["intercept"] / y.mean(axis=1))
        return np.array([held.get("slope", guess), held["intercept"]])
    # Match the mean and SD of the law, censored in the same shares at its two ends.
    total, typical = counts.sum(axis=1), terms.law.typical
    above, below = (counts[:, kind].sum(axis=1) for kind in kinds)
    low, high = ((np.minimum(x / total, 0.45) * 100).astype(np.intp) for x in (below, above))
    w = np.minimum(np.maximum(typical, typical[low, None]), typical[100 - high, None])
    w_mean, y_mean = w.sum(axis=1) / 101, np.vecdot(y, counts) / total
    if (slope := held.get("slope")) is None:
        # Each row counts once, or a huge group of survivors would hide the spread of the rest.
        used, w = terms.features[1], w - w_mean[:, None]
        size = np.vecdot(used, used)
        spread = (y + (np.vecdot(y, used) / size)[:, None]) * used
        slope = np.sqrt(np.vecdot(w, w) / 101 * size / np.vecdot(spread, spread))
    offset = terms.law.offset(slope[:, None] * y, counts, above, below)
    return np.array([slope, slope * y_mean - w_mean if offset is None else offset])
