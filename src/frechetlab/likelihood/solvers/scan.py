"""Fit a family whose axis is bent by a third parameter.

At each amount t of bend, the slope and the intercept are a concave fit. What remains is one
curve. It is scanned from end to end, so the search can neither miss the highest peak nor slide
past a local one, and the two ends show what the limits of the family achieve.
"""

import numpy as np

from frechetlab.arrays import Array, Mask
from frechetlab.data.rows import Rows
from frechetlab.distributions.structure import COEFFICIENTS, Ties
from frechetlab.likelihood.solvers import refusals
from frechetlab.likelihood.solvers.bent import Bent
from frechetlab.likelihood.solvers.concave import first_line
from frechetlab.likelihood.solvers.newton import Top, climb
from frechetlab.likelihood.solvers.solution import Solution
from frechetlab.likelihood.solvers.terms import Terms
from frechetlab.likelihood.surfaces import ties_of

# Standard errors of t. A peak is too flat to be one above the first. Below the second, one that
# was reached directly needs no scan.
_FLAT_SD, _SURE_SD = 100.0, 1.0


def solve_by_scan(bent: Bent, rows: Rows, free: list[str]) -> Solution:
    """The highest peak. It must beat both ends too, unless the likelihood is unbounded."""
    structure, anchor, top = bent.structure, bent.anchor, _direct_climb(bent)

    def solution() -> Solution:
        return Solution.at(top, lambda p: structure.params(np.exp(p[0]), p[1], p[2], anchor), free)

    doubtful = np.flatnonzero(~(top.peaked & (top.axes[-1, 2] < _SURE_SD)))
    if not doubtful.size:
        return solution()
    some, found = bent.take(doubtful), top.take(doubtful)
    grid, ties = some.grid(), ties_of(rows.take(doubtful), some.anchor)
    heights = _scan(some, grid, ties, found)
    top.put(doubtful, found)
    result = solution()
    if structure.floored:
        result.highest[doubtful] = np.fmax(found.value, heights.max(axis=0))
    drops = np.where(_spikes(some, ties), np.inf, found.value - heights[[0, -1]])
    for limits, drop in zip(structure.limits, drops, strict=True):
        for name in set(limits) & set(free):
            result.drop[doubtful, free.index(name), limits[name]] = drop
    for i in np.flatnonzero(~found.peaked).tolist():
        result.failures[int(doubtful[i])] = refusals.no_peak_in_scan(
            structure, some.anchor.take(i), ties.take(i), grid[:, i], heights[:, i]
        )
    return result


def _moving(bent: Bent) -> list[int]:
    held = bent.structure.held(bent.anchor) or {}
    return [i for i, name in enumerate(COEFFICIENTS) if name not in held]


def _climb(bent: Bent, start: Array, steps: int) -> Top:
    top = climb(bent, start, _moving(bent), steps)
    return top._replace(peaked=top.peaked & (top.axes[-1, 2] < _FLAT_SD))


def _direct_climb(bent: Bent) -> Top:
    """From the structure's guess at t, if it offers one."""
    structure, columns, anchor = bent
    if (t := structure.first_bend(columns.x, columns.counts, anchor)) is None:
        shapes, count = [(3,), (), (len(_moving(bent)), 3)], len(anchor.low)
        point, value, axes = (np.full((*shape, count), np.nan) for shape in shapes)
        return Top(point, value, axes, np.zeros(count, dtype=bool))
    slope, intercept = first_line(Terms.of(structure, columns, t, anchor)[0], {})
    return _climb(bent, np.array([np.log(slope), intercept, t]), 12)


def _spikes(bent: Bent, ties: Ties) -> Mask:
    """By end and replicate."""
    return np.array(
        [end & (ties.low >= 0) for end in bent.structure.unbounded(ties, bent.anchor.fixed)]
    )


def _scan(bent: Bent, grid: Array, ties: Ties, top: Top, zoom: bool = True) -> Array:
    """Put the curve's best peak into `top`, or failing that its best point. Returns the curve."""
    (points, heights, floored), each = bent.curve(grid, ties), np.arange(grid.shape[1])
    local = _spikes(bent, ties).any(axis=0)
    before, here, after = heights[:-2], heights[1:-1], heights[2:]
    bump = (here >= before) & (here >= after) & np.isfinite(before + after) & ~floored[1:-1]
    bump &= local | (here >= heights.max(axis=0))
    has_bump, best = bump.any(axis=0), 1 + np.where(bump, here, -np.inf).argmax(axis=0)
    new = _climb(bent, np.where(has_bump, points[:, best, each], np.nan), 60)
    lost = ~((grid[best - 1, each] < new.point[2]) & (new.point[2] < grid[best + 1, each]))
    best = np.where(has_bump, best, heights.argmax(axis=0))
    new.point[:, lost], new.value[lost] = points[:, best, each][:, lost], heights[best, each][lost]
    new.peaked[lost] = False
    top.peaked[:] &= local | (top.value >= heights.max(axis=0) - 1e-9)
    better = ~top.peaked | (new.peaked & (new.value > top.value))
    top.put(better, new.take(better))

    # A faint local peak can hide between two points, where the curve comes nearest to level.
    slopes = np.diff(heights, axis=0) / np.diff(grid, axis=0)
    before, here, after = np.abs(slopes[:-2]), np.abs(slopes[1:-1]), np.abs(slopes[2:])
    shelf = (here < np.minimum(np.minimum(before, after), 0.1)) & ~floored[1:-2]
    shelf &= slopes[:-2] * slopes[2:] > 1e-12
    if zoom and (again := np.flatnonzero(~top.peaked & local & shelf.any(axis=0))).size:
        first, closer = np.where(shelf, here, np.inf).argmin(axis=0)[again], top.take(again)
        finer = np.linspace(grid[first, again], grid[first + 3, again], 64)
        _scan(bent.take(again), finer, ties.take(again), closer, zoom=False)
        top.put(again[closer.peaked], closer.take(closer.peaked))
    return heights
