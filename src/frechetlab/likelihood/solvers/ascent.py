"""Climb many smooth surfaces at once, with derivatives by finite differences.

SciPy's optimisers take one problem at a time. Here every start, replicate and difference is
one element of a single array, so thousands of fits cost a few dozen calls. Differences are
taken along the axes of the last curvature, which keeps them accurate on a narrow ridge.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from typing import Any, Protocol

import numpy as np
from scipy.optimize import minimize

from frechetlab.arrays import Array, Integers, Mask

_DIFFERENCE = 2e-3  # in standard deviations
_DECREMENT = 1e-11  # the squared distance to the top, in standard deviations
_LONGEST_AXIS = 5.0
_LONGEST_STEP = 2.0
_FLAT_SD = 100.0  # a factor of e^100 in a positive parameter
_STEP_LENGTHS = np.array([2.0, 1.0, 0.3, 0.03, 1e-3])


class Surfaces(Protocol):
    """P functions of d coordinates. Points have shape (..., P, d); −∞ marks an impossible one."""

    def __call__(self, points: Array, /) -> Array: ...

    def take(self, which: Integers, /) -> "Surfaces": ...


@dataclass(frozen=True)
class OneSurface:
    """A plain function as `ascend` wants it: the same surface for every start."""

    function: Callable[[Array], Array]

    def __call__(self, points: Array) -> Array:
        return self.function(points)

    def take(self, which: Integers) -> "OneSurface":
        return self


@dataclass(frozen=True)
class Slices:
    """Surfaces over the other coordinates, with the one on `axis` held at each of `held`."""

    surfaces: Surfaces
    axis: int
    held: Array

    def whole(self, others: Array) -> Array:
        column = np.broadcast_to(self.held[:, None], (*others.shape[:-1], 1))
        return np.concatenate([others[..., : self.axis], column, others[..., self.axis :]], axis=-1)

    def __call__(self, others: Array) -> Array:
        return self.surfaces(self.whole(others))

    def take(self, which: Integers) -> "Slices":
        return Slices(self.surfaces.take(which), self.axis, self.held[which])


@dataclass(frozen=True)
class Ascent:
    """Where each climb ended. `covariance`, (−Hessian)⁻¹, means something only if `peaked`.

    A climb is `settled` if it peaked or levelled off. Any other may have stopped far too low.
    """

    point: Array
    value: Array
    covariance: Array
    peaked: Mask
    settled: Mask

    def take(self, which: Any) -> "Ascent":
        return Ascent(*(field[which] for field in vars(self).values()))

    def put(self, which: Any, part: "Ascent") -> None:
        for field, values in zip(vars(self).values(), vars(part).values(), strict=True):
            field[which] = values


def ascend(
    surfaces: Surfaces,
    start: Array,
    max_steps: int = 200,
    axes: Array | None = None,
    close: float = _DECREMENT,
) -> Ascent:
    """Climb from `start`, of shape (P, d), until each surface peaks or stops rising.

    `axes`, of shape (P, d, d), is a first guess at a square root of each covariance. A climb
    stops with one more step once the squared distance to the top is below `close`.
    """
    count, size = start.shape
    point, value = start.copy(), surfaces(start)
    axes = np.tile(0.1 * np.eye(size), (count, 1, 1)) if axes is None else axes.copy()
    covariance, peaked = np.full((count, size, size), np.nan), np.zeros(count, dtype=bool)
    stalls, settled = np.zeros(count, dtype=int), peaked.copy()
    active = np.flatnonzero(np.isfinite(value))
    for _ in range(max_steps):
        if not active.size:
            break
        climbing = surfaces.take(active)
        gradient, hessian, smooth = _differences(climbing, point[active], axes[active])
        curvature, turn = np.linalg.eigh(-hessian)
        turned, slope = axes[active] @ turn, np.einsum("pij,pi->pj", turn, gradient)
        # Dividing by |curvature| turns a step toward a saddle into one away from it.
        steepness = np.maximum(np.abs(curvature), 1e-14)
        covariance[active] = (turned / steepness[:, None, :]) @ turned.transpose(0, 2, 1)
        trusted = smooth & _is_a_real_peak(point[active], curvature, covariance[active])
        decrement = (slope**2 / steepness).sum(axis=1)

        lengths = np.linalg.norm(turned, axis=1)
        limit = _LONGEST_STEP / lengths
        step = np.vecdot(turned, np.clip(slope / steepness, -limit, limit)[:, None, :])
        trials = point[active] + _STEP_LENGTHS[:, None, None] * step
        heights = climbing(trials)
        best = heights.argmax(axis=0), np.arange(active.size)
        gain = heights[best] - value[active]
        point[active[gain > 0]] = trials[best][gain > 0]
        value[active[gain > 0]] = heights[best][gain > 0]

        stretch = np.minimum(np.clip(steepness**-0.5, 1e-3, 10), _LONGEST_AXIS / lengths)
        axes[active] = turned * np.where(smooth[:, None], stretch, 0.03)[:, None, :]
        noise = 1e-13 * (1 + np.abs(value[active]))
        stalls[active] = np.where(gain > 1e-10 + noise, 0, stalls[active] + 1)
        stalled = stalls[active] >= 6
        peaked[active] = trusted & (decrement < np.where(stalled, 1e-6, close))
        at_top = (curvature > 1e-4) & (slope**2 < 1e-5 * steepness)
        level = (lengths > 0.3) & (np.abs(slope) < 1e-4)
        settled[active] = peaked[active] | (smooth & (at_top | level).all(axis=1))
        near_enough = settled[active] & (gain < close) & (close > _DECREMENT)
        active = active[~(peaked[active] | stalled | near_enough)]
    return Ascent(point, value, covariance, peaked, settled)


def settle_corners(surfaces: Surfaces, top: Ascent) -> Ascent:
    """Finish by the simplex method any climb that has stopped at a crease. It is then no peak."""
    for i in np.flatnonzero(~top.settled & np.isfinite(top.value)):
        one, start = surfaces.take(np.array([i])), top.point[i]
        simplex = start + 0.05 * np.vstack([0 * start, np.eye(start.size)])
        options = {"initial_simplex": simplex, "xatol": 1e-5, "fatol": 1e-6, "maxfev": 600}
        found = minimize(_depth, start, (one,), "Nelder-Mead", options=options)
        top.point[i], top.value[i], top.settled[i] = found.x, -found.fun, found.success
    return top


def _depth(point: Array, surface: Surfaces) -> float:
    return min(-surface(point[None]).item(), 1e300)


def feasible(surfaces: Surfaces, points: Array) -> Array:
    """Move each impossible one of `points` (P, d) to the nearest possible place on some ray."""
    points, size = points.copy(), points.shape[1]
    rays = np.array([ray for ray in product((0.0, -1.0, 1.0), repeat=size) if any(ray)][:242])
    for length in 2.0 ** np.arange(-2, 7):
        if not (lost := np.flatnonzero(surfaces(points) == -np.inf)).size:
            break
        trials = points[lost] + length * rays[:, None]
        heights = surfaces.take(lost)(trials)
        found = np.isfinite(heights.max(axis=0))
        points[lost[found]] = trials[heights.argmax(axis=0), np.arange(lost.size)][found]
    return points


def _is_a_real_peak(point: Array, curvature: Array, covariance: Array) -> Mask:
    """Whether the surface is concave, measured finely enough, and neither flat nor a needle."""
    sd = np.sqrt(np.diagonal(covariance, axis1=1, axis2=2))
    # A peak only a few thousand floats wide may be made by rounding alone.
    narrowest = 2e4 * np.spacing(np.maximum(np.abs(point), 1))
    measured = (curvature > 1e-3) & (curvature < 4)
    return np.asarray((measured & (sd > narrowest) & (sd < _FLAT_SD)).all(axis=1))


@cache
def _stencil(size: int) -> Array:
    unit = np.eye(size)
    half = [*unit, *(unit[i] + unit[j] for i, j in combinations(range(size), 2))]
    return _DIFFERENCE * np.array([np.zeros(size), *half, *(-offset for offset in half)])


def _differences(surfaces: Surfaces, point: Array, axes: Array) -> tuple[Array, Array, Mask]:
    """Central differences along `axes`; zeros where a neighbouring point is impossible."""
    count, size = point.shape
    heights = surfaces(point + np.einsum("pij,kj->kpi", axes, _stencil(size)))
    smooth = np.abs(heights).max(axis=0) < 1e100
    heights = np.where(smooth, heights, 0.0)
    forward, backward = np.split(heights[1:] - heights[0], 2)
    second = (forward + backward) / _DIFFERENCE**2
    hessian = np.zeros((count, size, size))
    hessian[:, range(size), range(size)] = second[:size].T
    for k, (i, j) in enumerate(combinations(range(size), 2), start=size):
        hessian[:, i, j] = hessian[:, j, i] = (second[k] - second[i] - second[j]) / 2
    return (forward - backward)[:size].T / (2 * _DIFFERENCE), hessian, smooth
