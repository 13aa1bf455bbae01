"""The extended Fréchet families that the composed paper compares with its own.

In each, G and Ḡ = 1 − G are the CDF and survival function of Frechet(shape, scale). That paper
writes a for the shape and b for the scale; its other symbols are given with each family.
"""

import itertools
from functools import cache
from typing import ClassVar

import numpy as np

from frechetlab.arrays import Array
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.frechet import Frechet
from frechetlab.distributions.generators import (
    Logs,
    alpha_power,
    cdf_power,
    survival_power,
    transmuted,
)
from frechetlab.distributions.parameter import Parameter


class ExtendedFrechet(Distribution):
    """A Fréchet passed through `_bend`. A search starts from every mix of the `tried` values."""

    shape = Parameter()
    scale = Parameter()
    tried: ClassVar[dict[str, tuple[float, ...]]]

    def _bend(self, frechet: Logs) -> Logs:
        raise NotImplementedError

    def _logs(self, x: Array) -> Logs:
        return self._bend(Logs.of(Frechet.unchecked(vars(self)), x))

    def _logpdf(self, x: Array) -> Array:
        return self._logs(x).pdf

    def _logcdf(self, x: Array) -> Array:
        return self._logs(x).cdf

    def _logsf(self, x: Array) -> Array:
        return self._logs(x).sf

    def _loghazard(self, x: Array) -> Array:
        return self._logs(x).hazard

    def _log_reversed_hazard(self, x: Array) -> Array:
        return self._logs(x).reversed_hazard

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        return cls.guesses(x)[0]

    @classmethod
    def guesses(cls, x: Array) -> list[dict[str, float]]:
        # X is scale·Y^(1/shape), where Y has both equal to 1, so two quantiles fix them.
        low, high = np.log(np.quantile(x, [0.1, 0.9]))
        guesses = []
        for extra, (standard_low, standard_high) in cls._standard_log_quantiles():
            shape = (standard_high - standard_low) / (high - low or 1.0)
            guesses.append({"shape": shape, "scale": np.exp(low - standard_low / shape), **extra})
        return guesses

    @classmethod
    @cache
    def _standard_log_quantiles(cls) -> list[tuple[dict[str, float], Array]]:
        mixes = itertools.product(*cls.tried.values())
        extras = [dict(zip(cls.tried, mix, strict=True)) for mix in mixes]
        return [(extra, np.log(cls(1, 1, **extra).ppf([0.1, 0.9]))) for extra in extras]


class ExponentiatedFrechet(ExtendedFrechet):
    """F = 1 − Ḡ^power. The paper's α is `power`.

    >>> round(ExponentiatedFrechet(shape=2, scale=1, power=3).tail_index(), 6)
    6.0
    """

    power = Parameter()
    tried: ClassVar = {"power": (1.0, 0.1, 10.0)}

    def _bend(self, frechet: Logs) -> Logs:
        return survival_power(frechet, self.power)


class ExponentiatedGeneralisedFrechet(ExtendedFrechet):
    """F = (1 − Ḡ^power)^outer_power. The paper's α is `power` and its β is `outer_power`."""

    power = Parameter()
    outer_power = Parameter()
    tried: ClassVar = {"power": (1.0, 0.03, 10.0), "outer_power": (1.0, 0.05, 5.0)}
    unbounded_where = "the shape → ∞, with the scale at the smallest value and outer_power below 1"
    _any_peak_will_do = False

    def _bend(self, frechet: Logs) -> Logs:
        return cdf_power(survival_power(frechet, self.power), self.outer_power)


class TransmutedExponentiatedFrechet(ExtendedFrechet):
    """F = (1 − Ḡ^power)(1 + weight·Ḡ^power). The paper's β is `power` and its α is `weight`."""

    power = Parameter()
    weight = Parameter(lower=-1, upper=1)
    tried: ClassVar = {"power": (1.0, 0.03, 10.0), "weight": (0.0, -0.8, 0.8)}

    def _bend(self, frechet: Logs) -> Logs:
        return transmuted(survival_power(frechet, self.power), self.weight)


class ToppLeoneFrechet(ExtendedFrechet):
    """F = (1 − Ḡ²)^power. The paper's α is `power`."""

    power = Parameter()
    tried: ClassVar = {"power": (1.0, 0.05, 0.25, 10.0)}

    def _bend(self, frechet: Logs) -> Logs:
        return cdf_power(survival_power(frechet, 2.0), self.power)


class AlphaPowerFrechet(ExtendedFrechet):
    """F = G·base^(G − 1). The paper's α is `base`; below 1/e the density would go negative."""

    base = Parameter(lower=float(np.exp(-1)))
    tried: ClassVar = {"base": (1.0, 0.4, 10.0, 1000.0)}

    def _bend(self, frechet: Logs) -> Logs:
        return alpha_power(frechet, self.base)
