"""Maximum likelihood for any family, by a search from several starts."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, Integers
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.structure import Params
from frechetlab.errors import NoMaximumError
from frechetlab.likelihood.coordinates import Coordinates, typical_values
from frechetlab.likelihood.solvers import refusals
from frechetlab.likelihood.solvers.ascent import Ascent, Slices, ascend, feasible, settle_corners
from frechetlab.likelihood.solvers.newton import Top
from frechetlab.likelihood.solvers.solution import Solution
from frechetlab.likelihood.surfaces import (
    AnchoredSurfaces,
    LikelihoodSurfaces,
    surfaces_of,
    ties_of,
)

# A coordinate with a larger standard error than this is followed out along its profile,
# in strides, to see whether the likelihood really falls as its curvature suggests.
_WORTH_PROBING = 0.3
_STRIDES = (1.0, 2.5, 4.5, 7.0)
_REAL_GAIN = 1e-6
# Coefficients from which to climb.
_ANCHORED_STARTS = {"slope": (3.0,), "intercept": (1.0, -2.0), "bend": (-0.5, 0.1, 1.0, 3.0)}


def first_guesses(family: type[Distribution], rows: Rows) -> dict[str, Array]:
    """The family's guesses, of shape (guess, replicate); NaN if no row has a finite bound."""
    usable = (x[x > family.domain[0]] for x in typical_values(rows))
    guesses = [family.guesses(x) if x.size else [] for x in usable]
    table = np.full((len(family.parameters), max(1, *map(len, guesses)), len(guesses)), np.nan)
    for replicate, some in enumerate(guesses):
        for i, guess in enumerate(some):
            table[:, i, replicate] = [guess[name] for name in family.parameters]
    return dict(zip(family.parameters, table, strict=True))


def origins_for(surfaces: LikelihoodSurfaces, rows: Rows) -> Array:
    """Points to climb from, of shape (start, replicate, coordinate)."""
    coordinates = surfaces.coordinates
    if isinstance(surfaces, AnchoredSurfaces):
        tried: dict[str, Any] = {name: _ANCHORED_STARTS[name] for name in coordinates}
        if "bend" in tried:  # a limit at the floor can be the highest of all
            tried["bend"] += (np.maximum(coordinates["bend"].lower, -50) + 1e-3,)
        zeros = np.zeros(len(rows.counts))
        mixes = (
            zip(tried, (x + zeros for x in mix), strict=True) for mix in product(*tried.values())
        )
        return np.array([coordinates.nearest_point(dict(mix)) for mix in mixes])
    origins = surfaces.point(first_guesses(surfaces.family, rows))
    if len(origins) == 1 and len(coordinates) > 1:
        steps = 1.5 * np.eye(len(coordinates))
        origins = origins + np.vstack([0 * steps[0], steps, -steps])[:, None]
    return origins


def solve_by_search(
    family: type[Distribution], rows: Rows, fixed: Params, start: Mapping[str, ArrayLike] | None
) -> Solution:
    """Climb from several starts and keep the best. Given starts, it tries only those."""
    surfaces = surfaces_of(family, rows, fixed)
    anchored = isinstance(surfaces, AnchoredSurfaces)
    if start and not anchored:
        spread = np.zeros(len(rows.counts))
        origins = surfaces.point({k: np.reshape(v, (-1, 1)) + spread for k, v in start.items()})
    else:
        origins = origins_for(surfaces, rows)
    top, highest = _best_ascent(surfaces, origins)
    far, drop = _probe(surfaces, top, np.flatnonzero(top.peaked & (not start and not anchored)))
    beaten = np.flatnonzero(drop.min(axis=(1, 2)) < -_REAL_GAIN)
    if beaten.size and not _is_local(surfaces):
        better, highest[beaten] = _best_ascent(surfaces.take(beaten), far[None, beaten])
        top.put(beaten, better)
        drop[beaten] = _probe(surfaces.take(beaten), better, np.flatnonzero(better.peaked))[1]

    free = [name for name in family.parameters if name not in fixed]
    variances, turns = np.linalg.eigh(np.nan_to_num(top.covariance))
    axes = (turns * np.sqrt(np.abs(variances))[:, None]).T
    solution = Solution.at(
        Top(top.point.T, top.value, axes, top.peaked),
        lambda points: surfaces.params(np.moveaxis(points, 0, -1)),
        free,
    )
    solution.drop, solution.highest = drop, highest
    for i in np.flatnonzero(~top.peaked).tolist():
        if isinstance(surfaces, AnchoredSurfaces):
            solution.failures[i] = _runs_to_an_end(surfaces, rows, top.point, i)
        else:
            travel = top.point[i] - origins[0, i]
            solution.failures[i] = _no_peak(
                family, surfaces.coordinates.take(i), travel, top.take(i)
            )
    return solution


def _is_local(surfaces: LikelihoodSurfaces) -> bool:
    family = surfaces.family
    return bool(family.unbounded_where) and family._any_peak_will_do and not surfaces.has_corners


def _best_ascent(surfaces: LikelihoodSurfaces, origins: Array) -> tuple[Ascent, Array]:
    """The best climb from (start, replicate, coordinate), and the highest that settled."""
    starts, count, size = origins.shape
    each = surfaces.take(np.tile(np.arange(count), starts))
    tops = ascend(each, feasible(each, origins.reshape(-1, size)))
    tops = settle_corners(each, tops) if surfaces.has_corners else tops
    # A peak wins a near tie; where the likelihood is unbounded, it wins outright.
    unbounded, values = _is_local(surfaces), tops.value.reshape(starts, count)
    merit = values - (1e6 if unbounded else _REAL_GAIN) * ~tops.peaked.reshape(starts, count)
    highest = np.where(tops.settled.reshape(starts, count), values, -np.inf).max(axis=0)
    known = np.isfinite(highest) & (unbounded | (highest > values.max(axis=0) - 1e-3))
    best = tops.take(merit.argmax(axis=0) * count + np.arange(count))
    return best, np.where(known, highest, np.nan)


def _probe(surfaces: LikelihoodSurfaces, top: Ascent, which: Integers) -> tuple[Array, Array]:
    """The highest point met on the way out, and how far each profile has fallen at its end."""
    count, size = top.point.shape
    highest, best, drop = top.point.copy(), top.value.copy(), np.full((count, size, 2), np.inf)
    for axis, side in np.ndindex(size, 2):
        going = which[top.covariance[which, axis, axis] > _WORTH_PROBING**2]
        others = np.delete(top.point[going], axis, axis=1)
        for stride in _STRIDES:
            if not going.size:
                break
            held = top.point[going, axis] + (2 * side - 1) * stride
            slices = Slices(surfaces.take(going), axis, held)
            others = ascend(slices, others, 40).point if size > 1 else others
            height = slices(others)
            gained = height > best[going]
            highest[going[gained]], best[going[gained]] = (
                slices.whole(others)[gained],
                height[gained],
            )
            drop[going, axis, side] = fall = top.value[going] - height
            going, others = going[fall < 4], others[fall < 4]
    # A higher point on the way counts against the peak even if the profile falls again.
    drop[best > top.value + _REAL_GAIN, 0, 0] = -np.inf if not _is_local(surfaces) else np.inf
    return highest, drop


def _runs_to_an_end(surfaces: AnchoredSurfaces, rows: Rows, points: Array, i: int) -> ValueError:
    structure, anchor = surfaces.structure, surfaces.anchor
    t = structure.completed(surfaces.coordinates.params(points), anchor)[2][i]
    ties = ties_of(rows, anchor).take(i)
    if abs(t) < 5 or (surfaces.has_corners and abs(t) < 30):
        return refusals.ridge_or_corner()
    return refusals.runs_to_an_end(structure, int(t > 0), anchor.take(i), ties)


def _no_peak(
    family: type[Distribution], coordinates: Coordinates, travel: Array, top: Ascent
) -> NoMaximumError:
    if not np.isfinite(top.value):
        return NoMaximumError(
            f"No maximum was found: the data are impossible under every {family.__name__} that "
            "the search could reach. Check any fixed parameters, and the family's guess()."
        )
    limits = [
        f"{name} → {float(span.upper if distance > 0 else span.lower):g}".replace("inf", "∞")
        for (name, span), distance in zip(coordinates.items(), travel, strict=True)
        if abs(distance) >= np.abs(travel).max() / 3
    ]
    cause = (
        f"No maximum: the {family.__name__} likelihood has no peak, and does not fall as "
        f"{' and '.join(limits)}."
    )
    if family.unbounded_where:
        cause += f" With exact values it is unbounded as {family.unbounded_where}."
    elif not top.settled:
        cause += " It was still rising where the search had to stop, and may be unbounded."
    return NoMaximumError(cause)
