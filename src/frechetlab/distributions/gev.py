"""The generalised extreme value distribution."""

from typing import Any, ClassVar

import numpy as np
from scipy.special import exprel

from frechetlab.arrays import Array, FloatOrArray, plain
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.gumbel import Gumbel
from frechetlab.distributions.laws import LARGEST_EXTREME
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import Anchor, OnLine, Params, Ties

_GRID = 3 * np.sinh(np.linspace(-3.2, 4.2, 64))


class _BentLine(OnLine):
    """With z running from 0 to 1 across the data, y = log(1 + z·(exp(t) − 1))/t does too.

    w is a standard Gumbel, and t = shape·slope. As t → −∞ the upper end of the support meets
    the data, and as t → ∞ the lower end does. A search moves the shape itself in place of t.
    """

    bend, moves_its_ends = "shape", True
    floored = "bend"
    limits = ({"shape": 0}, {"shape": 1})

    def axis(self, x: Array, t: Any, anchor: Anchor) -> Array:
        # Measuring from the end that the support is nearer keeps the digits of a tiny gap.
        falling, t = t < 0, np.where(t == 0, 1e-100, t)
        stretch = np.copysign(np.expm1(np.abs(t)), t) / (anchor.high - anchor.low)
        bent = stretch * (x - np.where(falling, anchor.high, anchor.low))
        return np.log1p(np.maximum(bent, -1.0)) / t + falling

    def log_stretch(self, x: Array, y: Array, t: Any, anchor: Anchor) -> Array:
        return np.log(exprel(t) / (anchor.high - anchor.low)) - t * y

    def bending(self, x: Array, y: Array, t: Array, anchor: Anchor) -> tuple[Array, ...]:
        z = (x - anchor.low) / (anchor.high - anchor.low)
        r = z * np.exp(t - t * y)  # ∂(t·y)/∂t
        spread, first = r * (1 - r), (r - y) / t
        second = (spread - 2 * first) / t
        of_end = -1 / np.expm1(-t) - 1 / t, 1 / t**2 - 0.25 / np.sinh(t / 2) ** 2
        if np.count_nonzero(small := np.abs(t) < 1e-4):  # these differences cancel
            second = np.where(small, spread * (1 - 2 * z) / 3, second)
            first = np.where(small, z * (1 - z) / 2 + t * second, first)
            of_end = np.where(small, 0.5 + t / 12, of_end[0]), np.where(small, 1 / 12, of_end[1])
        return first, second, of_end[0] - r, of_end[1] - spread

    def params(self, slope: Array, intercept: Array, t: Any, anchor: Anchor) -> dict[str, Array]:
        shape, at_low = t / slope, (anchor.high - anchor.low) / (slope * exprel(t))
        return {
            "location": anchor.low + at_low * intercept * exprel(shape * intercept),
            "scale": at_low * np.exp(shape * intercept),
            "shape": shape,
        }

    def log_volume(self, params: Params, slope: Array, t: Any, anchor: Anchor) -> Array:
        ends = np.log(anchor.high - anchor.low) - np.log(exprel(t)) - np.log(exprel(-t))
        return np.log(params["scale"]) + ends - 2 * np.log(slope)

    def held(self, anchor: Anchor) -> dict[str, Array] | None:
        return None if anchor.fixed else {}

    def searched(self, anchor: Anchor) -> list[str]:
        if {"location", "scale"} <= set(anchor.fixed) or np.any(anchor.low >= anchor.high):
            return []
        roles = {"scale": "slope", "location": "intercept", "shape": "bend"}
        return [role for name, role in roles.items() if name not in anchor.fixed]

    def completed(self, searched: Params, anchor: Anchor) -> tuple[Array, Array, Any]:
        fixed = anchor.fixed
        shape, intercept = fixed.get("shape", searched.get("bend")), searched.get("intercept", 0.0)
        if "scale" in fixed:
            # The searched intercept is then the one midway, where any value is possible.
            bent, span = np.where(shape == 0, 1e-100, shape), anchor.high - anchor.low
            slope = (
                2 / bent * np.arcsinh(bent * span / fixed["scale"] / 2 * np.exp(bent * intercept))
            )
            return slope, intercept + slope / 2, shape * slope
        slope = searched["slope"]
        if "location" in fixed:
            intercept = slope * self.axis(fixed["location"], shape * slope, anchor)
        return slope, intercept, shape * slope

    def coefficients(self, params: Params, anchor: Anchor) -> dict[str, Array]:
        low, high = (_standard(x, **params) for x in (anchor.low, anchor.high))
        intercept = -(low + high) / 2 if "scale" in anchor.fixed else -low
        return {"slope": high - low, "intercept": intercept, "bend": params["shape"]}

    def grid(self, bounds: Array, anchor: Anchor) -> Array:
        return np.repeat(_GRID[:, None], len(bounds), axis=1)

    def searched_bend(self, slope: Array, t: Array) -> Array:
        return t / slope

    def first_bend(self, x: Array, counts: Array, anchor: Anchor) -> Array | None:
        # The mean of a Gumbel's y is about 0.3, and t moves it about as it moves z's log-odds.
        mean = (np.vecdot(x, counts) / counts.sum(axis=1) - anchor.low) / (anchor.high - anchor.low)
        return np.where(
            anchor.low < anchor.high, -2 * np.log(np.clip(mean, 1e-3, 0.9) / 0.3), np.nan
        )

    def unbounded(self, ties: Ties, fixed: Params) -> tuple[Any, Any]:
        if "shape" not in fixed:
            return ties.high > 0, ties.low > 0
        at_low = (fixed["shape"] * ties.low > ties.above) & (len(fixed) == 1)
        return fixed["shape"] < self.floor(ties), at_low

    def floor(self, ties: Ties) -> Array:
        # At a gap g below the upper end, S goes like g^(−1/shape) and the density like S/g.
        return np.where(ties.high > 0, -1 - ties.censored_high / np.maximum(ties.high, 1), -np.inf)

    def least_slope(self, t: Array, floor: Array) -> Array:
        return t / floor

    def best_end(self, t: Array, heights: Array) -> int:
        return int(np.interp(0.5, t, heights) > np.interp(-0.5, t, heights))

    def why_no_peak(self, end: int, anchor: Anchor) -> str:
        meeting = ("upper end meets the largest", "lower end meets the smallest")[end]
        shape = "" if "shape" in anchor.fixed else f", with the shape {('falling', 'growing')[end]}"
        return (
            f"No local maximum: the fit keeps improving as the distribution's {meeting} value, "
            f"{anchor[1 - end]:.10g}{shape}."
        )

    def tied_at(self, end: int, ties: Ties) -> Array:
        return ties.low if end else ties.high


def _standard(x: Array, location: Array, scale: Array, shape: Array) -> Array:
    """The standard Gumbel's value with the same probability as x."""
    z = (x - location) / scale
    # Rounding can put a point just inside the support a hair outside it.
    bent = np.log1p(np.maximum(shape * z, -1 + 2.0**-53)) / shape
    return np.where(np.abs(shape) < 1e-200, z, bent)


class GEV(Distribution):
    """F(x) = exp(−(1 + shape·(x − location)/scale)^(−1/shape)).

    A positive `shape` is the Fréchet tail, 0 is the Gumbel, and a negative one has an upper
    end. SciPy's ``genextreme`` uses c = −shape.

    >>> GEV(location=0, scale=1, shape=0.2).support()
    (-5.0, inf)
    """

    location = Parameter(lower=-np.inf, in_data_units=True)
    scale = Parameter()
    shape = Parameter(lower=-np.inf)
    domain = (-np.inf, np.inf)
    unbounded_where = "an end of the support nears the data, with the shape below −1 or very large"
    structure = _BentLine(LARGEST_EXTREME, simpler=(Gumbel,))
    probability_paper = "gumbel"
    # The paper's shape is minus this one, so its beta is written (6, 9).
    default_prior: ClassVar = {
        "location": "flat",
        "scale": "reciprocal",
        "shape": "beta:9,6,-0.5,0.5",
    }
    prior_source = (
        "The shape's prior, with mean 0.10 and SD 0.12, is meant for hydrological maxima (Martins "
        "and Stedinger 2000, Water Resources Research 36, 737–744)."
    )

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        return Gumbel.guess(x) | {"shape": 0.0}

    @classmethod
    def guesses(cls, x: Array) -> list[dict[str, float]]:
        # Match the smallest value and the median, so that a heavy tail starts inside the support.
        guesses = [cls.guess(x)]
        for shape in (-0.3, 0.3, 1.0, 2.5):
            low, middle = cls(0, 1, shape).ppf([1 / (x.size + 2), 0.5])
            scale = (np.median(x) - x.min()) / (middle - low)
            guesses.append({"location": x.min() - scale * low, "scale": scale, "shape": shape})
        return guesses

    def support(self) -> tuple[FloatOrArray, FloatOrArray]:
        with np.errstate(all="ignore"):
            end = self.location - self.scale / self.shape
        lower, upper = np.where(self.shape > 0, end, -np.inf), np.where(self.shape < 0, end, np.inf)
        return plain(lower), plain(upper)

    def _standard(self, x: Array) -> Array:
        return _standard(x, self.location, self.scale, self.shape)

    def _of_law(self, formula: Any, x: Array) -> Array:
        """One of the Gumbel's log-densities or log-hazards, per unit of x."""
        w = self._standard(x)
        return formula(w) - self.shape * w - np.log(self.scale)

    def _logpdf(self, x: Array) -> Array:
        return self._of_law(LARGEST_EXTREME.logpdf, x)

    def _logcdf(self, x: Array) -> Array:
        return LARGEST_EXTREME.logcdf(self._standard(x))

    def _logsf(self, x: Array) -> Array:
        return LARGEST_EXTREME.logsf(self._standard(x))

    def _log_reversed_hazard(self, x: Array) -> Array:
        return self._of_law(LARGEST_EXTREME.log_reversed_hazard, x)

    def _loghazard(self, x: Array) -> Array:
        return self._of_law(LARGEST_EXTREME.log_hazard, x)

    def _quantile(self, logcdf: Array, logsf: Array) -> Array:
        w = LARGEST_EXTREME.quantile(logcdf, logsf)
        return self.location + self.scale * w * exprel(self.shape * w)

    def tail_index(self) -> FloatOrArray:
        with np.errstate(divide="ignore"):
            return plain(np.where(self.shape > 0, 1 / self.shape, np.inf))
