"""Families with a threshold: x − location has a two-parameter distribution."""

from math import comb
from typing import Any, ClassVar

import numpy as np

from frechetlab.arrays import Array, FloatOrArray, plain
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.power_exponential import PowerOfExponential
from frechetlab.distributions.structure import Anchor, OnLogs

# A scan covers gaps from 1/_REACH of the data's first step to _REACH times their middle.
_REACH = 1e4


class Threshold(OnLogs):
    """t is the log of the gap between the location and the data's low end."""

    bend = "location"
    limits = ({"location": 1}, {"shape": 1, "scale": 1, "location": 0})
    # What it means when the fit is best as the location → −∞.
    far_limit: ClassVar[str]

    def bent(self, x: Array, t: Any, anchor: Anchor) -> Array:
        return np.maximum(x - anchor.low + np.exp(t), 0.0)

    def bend_at(self, value: Array, anchor: Anchor) -> Array:
        return np.log(anchor.low - value)

    def bending(self, x: Array, y: Array, t: Array, anchor: Anchor) -> tuple[Array, ...]:
        u = self.bent(x, t, anchor)
        share, rest = np.exp(t) / u, (x - anchor.low) / u
        return share if "scale" in anchor.fixed else -rest, share * rest, -share, -share * rest

    def params(self, slope: Array, intercept: Array, t: Any, anchor: Anchor) -> dict[str, Array]:
        return super().params(slope, intercept, t, anchor) | {"location": anchor.low - np.exp(t)}

    def grid(self, bounds: Array, anchor: Anchor) -> Array:
        steps = bounds - anchor.low[:, None]
        steps = np.sort(np.where(steps > 0, steps, np.inf))
        ranks = np.isfinite(steps).sum(axis=1) // 2
        first, middle = steps[:, 0], steps[np.arange(len(steps)), ranks]
        first, middle = (np.where(np.isfinite(step), step, 1.0) for step in (first, middle))
        # The best gap follows a fixed scale, and shrinks or grows with a fixed shape.
        scale, shape = anchor.fixed.get("scale", middle), anchor.fixed.get("shape", 1.0)
        least = np.minimum(first, scale) / _REACH * np.minimum(shape, 1.0) ** 12
        least = np.maximum(least, 10 * np.spacing(np.abs(anchor.low)) + 1e-300)
        most = np.maximum(_REACH * middle, 100 * np.maximum(scale, shape * middle))
        even = np.linspace(np.log(least), np.log(most), 64)
        if "scale" not in anchor.fixed:
            return even
        # Location + scale must then fall among the data: a sliver of t, if the scale is large.
        fractions = np.linspace(0.03, 0.97, 12)[:, None]
        sliver = np.log(scale - fractions * np.minimum(3 * middle, scale))
        return np.sort(np.vstack([even, sliver]), axis=0)

    def best_end(self, t: Array, heights: Array) -> int:
        # A peak too faint to locate, far out, is the far limit too.
        return int(heights[-1] > heights[-2] - 1e-9 or np.diff(heights[-16:]).max() > 1e-8)

    def why_no_peak(self, end: int, anchor: Anchor) -> str:
        if end:
            return f"No maximum: the fit keeps improving toward {self.far_limit}."
        return (
            "No local maximum: the fit keeps improving as the location nears the smallest value, "
            f"{anchor.low:g}{self.at_the_data(anchor)}."
        )

    def at_the_data(self, anchor: Anchor) -> str:
        """What the other parameters do as the location reaches the data."""
        raise NotImplementedError


class Shifted(Distribution):
    """`unshifted` is the family of x − location."""

    shape = Parameter()
    scale = Parameter()
    location = Parameter(lower=-np.inf, in_data_units=True, below_data=True)
    domain = (-np.inf, np.inf)
    unshifted: ClassVar[type[PowerOfExponential]]

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        above = x[x > x.min()] - x.min()
        location = x.min() - (np.quantile(above, 0.25) if above.size else abs(x[0]) or 1.0)
        return cls.unshifted.guess(x - location) | {"location": location}

    def support(self) -> tuple[FloatOrArray, FloatOrArray]:
        return plain(self.location), np.inf

    @property
    def _excess(self) -> PowerOfExponential:
        return self.unshifted.unchecked({"shape": self.shape, "scale": self.scale})

    def _logpdf(self, x: Array) -> Array:
        return self._excess._logpdf(x - self.location)

    def _summed_logpdf(self, x: Array, weights: Array) -> Array | None:
        ratios = x - (self.location + np.zeros(self.scale.shape))
        ratios *= 1 / self.scale
        return self._excess._sum_at_ratios(ratios, weights)

    def _logcdf(self, x: Array) -> Array:
        return self._excess._logcdf(x - self.location)

    def _logsf(self, x: Array) -> Array:
        return self._excess._logsf(x - self.location)

    def _loghazard(self, x: Array) -> Array:
        return self._excess._loghazard(x - self.location)

    def _log_reversed_hazard(self, x: Array) -> Array:
        return self._excess._log_reversed_hazard(x - self.location)

    def tail_index(self) -> FloatOrArray:
        return plain(self._excess.tail_index() + np.zeros(self.batch_shape))

    def _quantile(self, logcdf: Array, logsf: Array) -> Array:
        return self.location + self._excess._quantile(logcdf, logsf)

    def _moment(self, order: float) -> Array:
        if order < 0 or order != int(order):
            raise ValueError(f"A shifted moment needs a whole, non-negative order, not {order:g}.")
        top = int(order)
        terms = [
            comb(top, k) * self.location ** (top - k) * self._excess._moment(k)
            for k in range(top + 1)
        ]
        return np.where(self.tail_index() > order, sum(terms), np.inf)

    def _variance(self) -> Array:
        return self._excess._variance() + np.zeros_like(self.location)
