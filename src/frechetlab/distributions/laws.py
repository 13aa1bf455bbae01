"""Standard laws: the fixed, log-concave distributions behind the location–scale families."""

from functools import cached_property
from typing import TypeAlias

import numpy as np

from frechetlab.arrays import Array
from frechetlab.logspace import log1mexpexp, log_minus_log

# A logarithm, and its first and second derivatives in w.
Slopes: TypeAlias = tuple[Array, Array, Array]


class Law:
    """A law writes `logpdf`, `score`, `logsf` and `quantile`; and `logcdf`, unless it is symmetric.

    Its log-density must be concave.
    """

    # 1 if exp(W) is exponential, and −1 if exp(−W) is. More is known of the posteriors then.
    sign = 0

    def logpdf(self, w: Array) -> Array:
        raise NotImplementedError

    def score(self, w: Array) -> tuple[Array, Array]:
        """The first and second derivatives of `logpdf`."""
        raise NotImplementedError

    def logsf(self, w: Array) -> Array:
        raise NotImplementedError

    def logcdf(self, w: Array) -> Array:
        return self.logsf(-w)

    def quantile(self, logcdf: Array, logsf: Array) -> Array:
        raise NotImplementedError

    # The rest follow. A law replaces one where a shorter form keeps more digits.

    def log_hazard(self, w: Array) -> Array:
        return self.logpdf(w) - self.logsf(w)

    def log_reversed_hazard(self, w: Array) -> Array:
        return self.logpdf(w) - self.logcdf(w)

    def at(self, w: Array) -> Slopes:
        return self.logpdf(w), *self.score(w)

    def above(self, w: Array) -> Slopes:
        first = -np.exp(self.log_hazard(w))
        return self.logsf(w), first, first * (self.score(w)[0] - first)

    def below(self, w: Array) -> Slopes:
        first = np.exp(self.log_reversed_hazard(w))
        return self.logcdf(w), first, first * (self.score(w)[0] - first)

    @cached_property
    def typical(self) -> Array:
        """Evenly spread quantiles."""
        p = np.linspace(0.005, 0.995, 101)
        return self.quantile(np.log(p), np.log1p(-p))

    def offset(self, v: Array, counts: Array, above: Array, below: Array) -> Array | None:
        """What to take from each `v` to fit it best, if that is known. So many are censored."""
        return None


class SmallestExtreme(Law):
    """exp(W) is exponential with mean 1."""

    sign = 1

    def logpdf(self, w: Array) -> Array:
        return w - np.exp(w)

    def logsf(self, w: Array) -> Array:
        return -np.exp(w)

    def logcdf(self, w: Array) -> Array:
        return log1mexpexp(w)

    def quantile(self, logcdf: Array, logsf: Array) -> Array:
        return log_minus_log(logsf, logcdf)

    def log_hazard(self, w: Array) -> Array:
        return w

    def log_reversed_hazard(self, w: Array) -> Array:
        return np.where(w < -36, 0.0, super().log_reversed_hazard(w))

    def at(self, w: Array) -> Slopes:
        minus_z = -np.exp(w)
        return w + minus_z, 1 + minus_z, minus_z

    def above(self, w: Array) -> Slopes:
        minus_z = -np.exp(w)
        return minus_z, minus_z, minus_z

    def below(self, w: Array) -> Slopes:
        # Outside this range log F is w or 0, to a float's precision.
        floored = np.maximum(w, -40.0)
        z = np.exp(np.minimum(floored, 6.5))
        odds = 1 / np.expm1(z)
        first = z * odds
        return w - floored - np.log1p(odds), first, first * (1 - z - first)

    def offset(self, v: Array, counts: Array, above: Array, below: Array) -> Array:
        # This is the best offset when the only censoring is from above.
        top = v.max(axis=-1)
        events = np.maximum(counts.sum(axis=-1) - above, 0.5)
        return top + np.log(np.vecdot(np.exp(v - top[..., None]), counts) / events)


class Mirrored(Law):
    """The law of −W."""

    def __init__(self, law: Law) -> None:
        self.law, self.sign = law, -law.sign

    def logpdf(self, w: Array) -> Array:
        return self.law.logpdf(-w)

    def logsf(self, w: Array) -> Array:
        return self.law.logcdf(-w)

    def logcdf(self, w: Array) -> Array:
        return self.law.logsf(-w)

    def quantile(self, logcdf: Array, logsf: Array) -> Array:
        return -self.law.quantile(logsf, logcdf)

    def log_hazard(self, w: Array) -> Array:
        return self.law.log_reversed_hazard(-w)

    def log_reversed_hazard(self, w: Array) -> Array:
        return self.law.log_hazard(-w)

    def at(self, w: Array) -> Slopes:
        return _turned(*self.law.at(-w))

    def above(self, w: Array) -> Slopes:
        return _turned(*self.law.below(-w))

    def below(self, w: Array) -> Slopes:
        return _turned(*self.law.above(-w))

    def offset(self, v: Array, counts: Array, above: Array, below: Array) -> Array | None:
        mirrored = self.law.offset(-v, counts, below, above)
        return None if mirrored is None else -mirrored


def _turned(value: Array, first: Array, second: Array) -> Slopes:
    return value, -first, second


SMALLEST_EXTREME = SmallestExtreme()
LARGEST_EXTREME = Mirrored(SMALLEST_EXTREME)
