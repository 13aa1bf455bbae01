"""The three-parameter Fréchet distribution."""

from typing import Any

from frechetlab.distributions.frechet import Frechet
from frechetlab.distributions.gev import GEV
from frechetlab.distributions.laws import LARGEST_EXTREME
from frechetlab.distributions.shifted import Shifted, Threshold
from frechetlab.distributions.structure import Anchor, Params, Ties


class _FrechetThreshold(Threshold):
    far_limit = "the Gumbel limit, location → −∞ and shape → ∞, so these data show no heavy tail"

    def unbounded(self, ties: Ties, fixed: Params) -> tuple[Any, Any]:
        if "location" in fixed or {"shape", "scale"} <= set(fixed):
            return False, False
        # With the scale shrinking like the gap g, the likelihood goes like g^(shape·above − tied).
        return fixed.get("shape", 0) * ties.above < ties.low, False

    def at_the_data(self, anchor: Anchor) -> str:
        return f", with the {'scale' if 'shape' in anchor.fixed else 'shape'} → 0"


class Frechet3(Shifted):
    """F(x) = exp(−((x − location)/scale)^−shape) for x > location, which may be negative.

    It is SciPy's ``invweibull(c=shape, loc=location, scale=scale)``. Its likelihood is
    unbounded, so `fit` looks for a local maximum.

    >>> round(Frechet3(shape=2, scale=1, location=3).cdf(4), 4)
    0.3679
    """

    unshifted = Frechet
    structure = _FrechetThreshold(LARGEST_EXTREME, simpler=(GEV, Frechet))
    unbounded_where = "the location nears the smallest value"
