"""Priors for single parameters. A posterior takes them to be independent.

A prior is cut to its parameter's range, so a `Normal` on a shape is a truncated normal. Any
frozen continuous SciPy distribution can be used too.

>>> Gamma.from_quantiles(1, 8)
Gamma(shape=2.904, rate=0.769)
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.optimize import brentq

from frechetlab.arrays import (
    Array,
    as_finite_column,
    as_floats,
    as_number,
    require,
)
from frechetlab.bayes.prior_base import Prior
from frechetlab.bayes.tails import Tails
from frechetlab.logspace import LOG_ROOT_TWO_PI

__all__ = ["Beta", "Flat", "Gamma", "LogNormal", "Normal", "Prior", "Reciprocal", "Uniform"]

_CENTRAL_90 = (0.05, 0.95)


@dataclass(frozen=True, repr=False)
class Flat(Prior):
    """The improper density 1 over the whole of a parameter's range.

    It suits a location. On the scale of a Fréchet or Weibull it makes the posterior improper,
    unless the shape is kept away from 0.
    """

    @property
    def tails(self) -> Tails:
        return Tails(-np.inf, np.inf, power_at_zero=1, power_at_infinity=-1, rate_at_infinity=0)

    def _logpdf(self, x: Array) -> Array:
        return np.zeros(np.shape(x))


@dataclass(frozen=True, repr=False)
class Reciprocal(Prior):
    """The improper density 1/θ on θ > 0: flat in log θ, and so the same in any units."""

    @property
    def tails(self) -> Tails:
        return Tails(0, np.inf, power_at_zero=0, power_at_infinity=0, rate_at_infinity=0)

    def _logpdf(self, x: Array) -> Array:
        return -np.log(x)


@dataclass(frozen=True, repr=False)
class Gamma(Prior):
    """Density ∝ θ^(shape − 1)·exp(−rate·θ), with mean shape/rate."""

    shape: float
    rate: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_positive("shape", "rate")

    @classmethod
    def from_quantiles(
        cls, low: float, high: float, probabilities: tuple[float, float] = _CENTRAL_90
    ) -> Self:
        """The gamma prior with these two quantiles: by default, 90% sure to lie between them."""
        low, high, p = _checked_quantiles(low, high, probabilities, positive=True)

        def excess_spread(log_shape: float) -> float:
            quantiles = np.maximum(special.gammaincinv(np.exp(log_shape), p), 1e-300)
            return float(np.diff(np.log(quantiles))[0] - (np.log(high) - np.log(low)))

        if not excess_spread(-4.5) > 0 > excess_spread(35):
            raise ValueError(f"No usable gamma prior has the quantiles {low:g} and {high:g}.")
        shape = np.exp(brentq(excess_spread, -4.5, 35))
        return cls(shape, special.gammaincinv(shape, p[1]) / high)

    @classmethod
    def from_moments(cls, mean: float, variance: float) -> Self:
        """The gamma prior with these moments: shape = mean²/variance, rate = mean/variance."""
        mean, variance = as_number(mean, "mean"), as_number(variance, "variance")
        require(
            [mean > 0, variance > 0], [mean, variance], "The mean and variance must be positive"
        )
        return cls(mean**2 / variance, mean / variance)

    @classmethod
    def from_estimates(cls, estimates: ArrayLike) -> Self:
        """Match the mean and variance of estimates from earlier, separate samples."""
        values = as_finite_column(estimates, "estimates")
        require(values > 0, values, "estimates must be positive")
        if np.ptp(values) == 0:
            raise ValueError("Moment matching needs at least two different estimates.")
        return cls.from_moments(values.mean(), values.var(ddof=1))

    @property
    def tails(self) -> Tails:
        return Tails(0, np.inf, power_at_zero=self.shape, rate_at_infinity=self.rate)

    def _logpdf(self, x: Array) -> Array:
        constant = self.shape * np.log(self.rate) - special.gammaln(self.shape)
        return constant + (self.shape - 1) * np.log(x) - self.rate * x

    def _cdf(self, x: Array) -> Array:
        return special.gammainc(self.shape, self.rate * x)

    def _ppf(self, p: Array) -> Array:
        return special.gammaincinv(self.shape, p) / self.rate


@dataclass(frozen=True, repr=False)
class Normal(Prior):
    """The normal density with this mean and standard deviation."""

    mean: float
    sd: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_positive("sd")

    @classmethod
    def from_quantiles(
        cls, low: float, high: float, probabilities: tuple[float, float] = _CENTRAL_90
    ) -> Self:
        """The normal prior with these two quantiles, before any truncation."""
        low, high, p = _checked_quantiles(low, high, probabilities)
        z_low, z_high = special.ndtri(p)
        sd = (high - low) / (z_high - z_low)
        return cls(low - z_low * sd, sd)

    @property
    def tails(self) -> Tails:
        return Tails(-np.inf, np.inf)

    def _logpdf(self, x: Array) -> Array:
        return -(((x - self.mean) / self.sd) ** 2) / 2 - np.log(self.sd) - LOG_ROOT_TWO_PI

    def _cdf(self, x: Array) -> Array:
        return special.ndtr((x - self.mean) / self.sd)

    def _ppf(self, p: Array) -> Array:
        return self.mean + self.sd * special.ndtri(p)


@dataclass(frozen=True, repr=False)
class LogNormal(Prior):
    """log θ is normal with this mean and standard deviation, so the median is exp(log_mean)."""

    log_mean: float
    log_sd: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_positive("log_sd")

    @classmethod
    def from_quantiles(
        cls, low: float, high: float, probabilities: tuple[float, float] = _CENTRAL_90
    ) -> Self:
        """The log-normal prior with these two quantiles."""
        low, high, _ = _checked_quantiles(low, high, probabilities, positive=True)
        normal = Normal.from_quantiles(np.log(low), np.log(high), probabilities)
        return cls(normal.mean, normal.sd)

    @property
    def tails(self) -> Tails:
        return Tails(0, np.inf, rate_at_infinity=0)

    def _logpdf(self, x: Array) -> Array:
        z = (np.log(x) - self.log_mean) / self.log_sd
        return -(z**2) / 2 - np.log(x) - np.log(self.log_sd) - LOG_ROOT_TWO_PI

    def _cdf(self, x: Array) -> Array:
        return special.ndtr((np.log(x) - self.log_mean) / self.log_sd)

    def _ppf(self, p: Array) -> Array:
        return np.exp(self.log_mean + self.log_sd * special.ndtri(p))


@dataclass(frozen=True, repr=False)
class Uniform(Prior):
    """Flat between `lower` and `upper`, and zero outside whatever the data say."""

    lower: float
    upper: float

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.lower < self.upper, self.lower, f"lower must be below upper ({self.upper:g})")

    @property
    def tails(self) -> Tails:
        return Tails(self.lower, self.upper, power_at_zero=1)

    def _logpdf(self, x: Array) -> Array:
        return 0 * x - np.log(self.upper - self.lower)

    def _cdf(self, x: Array) -> Array:
        return (x - self.lower) / (self.upper - self.lower)

    def _ppf(self, p: Array) -> Array:
        return self.lower + p * (self.upper - self.lower)


@dataclass(frozen=True, repr=False)
class Beta(Prior):
    """Density ∝ (θ − lower)^(a − 1)·(upper − θ)^(b − 1) between `lower` and `upper`."""

    a: float
    b: float
    lower: float = 0.0
    upper: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_positive("a", "b")
        require(self.lower < self.upper, self.lower, f"lower must be below upper ({self.upper:g})")

    @property
    def tails(self) -> Tails:
        elsewhere = 1.0 if self.lower < 0 < self.upper else np.inf
        at_zero = {self.lower: self.a, self.upper: self.b}.get(0, elsewhere)
        return Tails(self.lower, self.upper, power_at_zero=at_zero, power_at_upper=self.b)

    def _logpdf(self, x: Array) -> Array:
        width = self.upper - self.lower
        rising = special.xlogy(self.a - 1, (x - self.lower) / width)
        falling = special.xlogy(self.b - 1, (self.upper - x) / width)
        return rising + falling - special.betaln(self.a, self.b) - np.log(width)

    def _cdf(self, x: Array) -> Array:
        return special.betainc(self.a, self.b, (x - self.lower) / (self.upper - self.lower))

    def _ppf(self, p: Array) -> Array:
        return self.lower + special.betaincinv(self.a, self.b, p) * (self.upper - self.lower)


def _checked_quantiles(
    low: float, high: float, probabilities: Any, positive: bool = False
) -> tuple[float, float, Array]:
    low, high = as_number(low, "low"), as_number(high, "high")
    p = as_floats(probabilities, "probabilities")
    require(low < high, low, f"low must be below high ({high:g})")
    require(low > 0 or not positive, low, "low must be positive")
    if p.shape != (2,) or not 0 < p[0] < p[1] < 1:
        raise ValueError(f"Give two increasing probabilities in (0, 1), not {probabilities}.")
    return low, high, p
