"""The log-likelihood of a family whose axis is bent by a third parameter, by an amount t."""

from typing import Any, NamedTuple

import numpy as np

from frechetlab.arrays import Array, Mask
from frechetlab.distributions.structure import Anchor, Structure, Ties
from frechetlab.likelihood.solvers.concave import best_line
from frechetlab.likelihood.solvers.terms import Columns, Terms

_ROWS_AT_ONCE = 60_000


class Curve(NamedTuple):
    """At each (t, replicate): the best point, its height, and whether a floor held it up."""

    points: Array
    heights: Array
    floored: Mask


class Bent(NamedTuple):
    """Its points are (log slope, intercept, t), for each replicate."""

    structure: Structure
    columns: Columns
    anchor: Anchor

    def take(self, which: Any) -> "Bent":
        which = np.atleast_1d(which)
        return Bent(self.structure, self.columns.take(which), self.anchor.take(which))

    def derivatives(self, point: Array) -> tuple[Array, Array, Array]:
        t, slope = np.atleast_1d(point[2]), np.exp(point[0])
        terms, stretch = Terms.of(self.structure, self.columns, t, self.anchor, bending=True)
        if point.ndim == 1:
            terms, stretch = terms.take(0), stretch[:, 0]
        # The features are y, −1, ∂y/∂t and ∂²y/∂t², so the chain rule does the rest.
        value, g, h = terms.derivatives(np.array([slope, point[1]]))
        scales = np.array([slope, slope**0, slope])
        gradient, hessian = g[:3] * scales, h[:3, :3] * scales * scales[:, None]
        hessian[0, 0] += gradient[0]
        hessian[0, 2] = hessian[2, 0] = hessian[0, 2] + gradient[2]
        hessian[2, 2] += slope * g[3] + stretch[2]
        gradient[2] += stretch[1]
        return value + stretch[0], gradient, hessian

    def grid(self) -> Array:
        return self.structure.grid(self.columns.bounds(), self.anchor)

    def curve(self, grid: Array, ties: Ties) -> Curve:
        """The concave fit at each t of the `grid`."""
        t, replicate = grid.ravel(), np.tile(np.arange(grid.shape[1]), len(grid))
        points, heights, floored = np.array([t, t, t]), np.empty(t.size), np.zeros(t.size, bool)
        structure, size = self.structure, max(1, _ROWS_AT_ONCE // self.columns.x.shape[1])
        least = np.zeros(t.size)
        if structure.floored and "slope" in structure.searched(self.anchor):
            least = structure.least_slope(t, structure.floor(ties)[replicate])

        def fit(part: Any, given: dict[str, Array]) -> None:
            _, columns, anchor = self.take(replicate[part])
            held = (structure.held(anchor) or {}) | given
            top = best_line(structure, columns, t[part], anchor, held)[0]
            points[:2, part], heights[part] = top.point, top.value

        for start in range(0, t.size, size):
            fit(part := np.arange(start, min(start + size, t.size)), {})
            if (low := part[(points[0, part] < least[part]) & (least[part] > 0)]).size:
                floored[low] = True
                fit(low, {"slope": least[low]})
        points[0], heights = np.log(points[0]), np.where(np.isnan(heights), -np.inf, heights)
        return Curve(*(x.reshape(*x.shape[:-1], *grid.shape) for x in (points, heights, floored)))
