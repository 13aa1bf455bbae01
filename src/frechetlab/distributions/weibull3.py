"""The three-parameter Weibull distribution."""

from typing import Any

import numpy as np

from frechetlab.arrays import Array
from frechetlab.distributions.laws import SMALLEST_EXTREME
from frechetlab.distributions.shifted import Shifted, Threshold
from frechetlab.distributions.structure import Anchor, Params, Ties
from frechetlab.distributions.weibull import Weibull


class _WeibullThreshold(Threshold):
    floored = "slope"
    far_limit = "the limit location → −∞ and shape → ∞, so these data show no lower end"

    def unbounded(self, ties: Ties, fixed: Params) -> tuple[Any, Any]:
        return ("location" not in fixed) & (fixed.get("shape", 0) < self.floor(ties)), False

    def grid(self, bounds: Array, anchor: Anchor) -> Array:
        # At the floor the curve levels off only slowly, so one more point shows its limit.
        grid = super().grid(bounds, anchor)
        return np.vstack([grid[0] - 30, grid])

    def floor(self, ties: Ties) -> Array:
        # At a gap g above the location, F goes like g^shape and the density like F/g.
        return ties.low / np.maximum(ties.low + ties.censored_low, 1)

    def least_slope(self, t: Array, floor: Array) -> Array:
        return floor

    def at_the_data(self, anchor: Anchor) -> str:
        return "" if "shape" in anchor.fixed else ", with the shape falling"


class Weibull3(Shifted):
    """S(x) = exp(−((x − location)/scale)^shape) for x > location, which may be negative.

    It is SciPy's ``weibull_min(c=shape, loc=location, scale=scale)``. Its likelihood is
    unbounded for shapes below 1, so `fit` looks for a local maximum.

    >>> round(Weibull3(shape=2, scale=1, location=3).sf(4), 4)
    0.3679
    """

    unshifted = Weibull
    structure = _WeibullThreshold(SMALLEST_EXTREME, simpler=(Weibull,))
    probability_paper = "weibull"
    unbounded_where = "the location nears the smallest value, with the shape below 1"
