"""Loss functions, and the estimate that minimises each one's posterior expectation.

Call a loss as ``loss(estimate, truth)``. `best` works on plain draws along the last axis.

>>> round(Linex(0.7).best([1.0, 2.0, 6.0]), 3)
1.965
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, FloatOrArray, as_floats, as_number, plain, require
from frechetlab.bayes.existence import FINITE, Existence, Verdict


@dataclass(frozen=True)
class Loss:
    """The cost of reporting `estimate` when the parameter is `truth`."""

    def __call__(self, estimate: ArrayLike, truth: ArrayLike) -> FloatOrArray:
        with np.errstate(over="ignore"):
            return plain(self._cost(as_floats(estimate, "estimate"), as_floats(truth, "truth")))

    def best(self, draws: ArrayLike, weights: ArrayLike | None = None) -> FloatOrArray:
        """The estimate with the least average loss over these draws, even if it has no limit."""
        x = np.atleast_1d(as_floats(draws, "draws"))
        if not x.size:
            raise ValueError("draws is empty: at least one is needed.")
        w = np.broadcast_to(1.0 if weights is None else as_floats(weights, "weights"), x.shape)
        require((w >= 0) & w.any(), w, "weights must be non-negative and not all 0")
        return plain(self._best(x, w / w.sum(axis=-1, keepdims=True)))

    def exists(self, existence: Existence, name: str) -> Verdict:
        """Whether the posterior expectation behind the estimate is finite."""
        raise NotImplementedError

    def log_tilt(self, x: Array) -> Array:
        """The log of the weight that the estimate puts on each value, beyond its probability."""
        return np.zeros_like(x)

    @property
    def limit(self) -> float:
        """Where the estimate heads as draws accumulate, if it does not exist."""
        return np.inf

    def _cost(self, estimate: Array, truth: Array) -> Array:
        raise NotImplementedError

    def _best(self, x: Array, weights: Array) -> Array:
        raise NotImplementedError


@dataclass(frozen=True)
class Squared(Loss):
    """(estimate − θ)², minimised by the posterior mean."""

    def exists(self, existence: Existence, name: str) -> Verdict:
        return existence.power(name, 1)

    def _cost(self, estimate: Array, truth: Array) -> Array:
        return (estimate - truth) ** 2

    def _best(self, x: Array, weights: Array) -> Array:
        return np.vecdot(x, weights)


@dataclass(frozen=True)
class Absolute(Loss):
    """|estimate − θ|, minimised by the posterior median, which always exists."""

    def exists(self, existence: Existence, name: str) -> Verdict:
        return FINITE

    def _cost(self, estimate: Array, truth: Array) -> Array:
        return np.abs(estimate - truth)

    def _best(self, x: Array, weights: Array) -> Array:
        if np.ptp(weights) == 0:
            return np.median(x, axis=-1)
        return np.quantile(x, 0.5, axis=-1, weights=weights, method="inverted_cdf")


@dataclass(frozen=True)
class Linex(Loss):
    """exp(cΔ) − cΔ − 1 for Δ = estimate − θ, minimised by −log E[exp(−cθ)] / c.

    A positive `c` punishes overestimates, and so lowers the estimate. It has units of 1/θ.
    """

    c: float

    def __post_init__(self) -> None:
        require(as_number(self.c, "c") != 0, self.c, "c must not be 0 (that limit is Squared())")

    def exists(self, existence: Existence, name: str) -> Verdict:
        return existence.exponential(name, -self.c)

    def log_tilt(self, x: Array) -> Array:
        return -self.c * x

    @property
    def limit(self) -> float:
        return -np.sign(self.c) * np.inf

    def _cost(self, estimate: Array, truth: Array) -> Array:
        return np.expm1(self.c * (estimate - truth)) - self.c * (estimate - truth)

    def _best(self, x: Array, weights: Array) -> Array:
        return -_log_mean_exp(self.log_tilt(x), weights) / self.c


@dataclass(frozen=True)
class GeneralEntropy(Loss):
    """R^power − power·log R − 1 for R = estimate/θ, minimised by E[θ^−power]^(−1/power).

    A positive `power` punishes overestimates; −1 gives the posterior mean. θ must be positive.
    """

    power: float

    def __post_init__(self) -> None:
        require(as_number(self.power, "power") != 0, self.power, "power must not be 0")

    def exists(self, existence: Existence, name: str) -> Verdict:
        return existence.power(name, -self.power)

    def log_tilt(self, x: Array) -> Array:
        require(x > 0, x, "General-entropy loss needs positive values")
        return -self.power * np.log(x)

    @property
    def limit(self) -> float:
        return 0.0 if self.power > 0 else np.inf

    def _cost(self, estimate: Array, truth: Array) -> Array:
        log_power_of_ratio = self.log_tilt(truth) - self.log_tilt(estimate)
        return np.expm1(log_power_of_ratio) - log_power_of_ratio

    def _best(self, x: Array, weights: Array) -> Array:
        return np.exp(-_log_mean_exp(self.log_tilt(x), weights) / self.power)


def _log_mean_exp(a: Array, weights: Array) -> Array:
    # When a is tiny, as it is in small units, log-sum-exp would round the answer to log 1.
    if np.abs(a).max() < 1:
        return np.log1p(np.vecdot(np.expm1(a), weights))
    top = np.where(weights > 0, a, -np.inf).max(axis=-1)
    with np.errstate(invalid="ignore"):
        terms = np.exp(np.minimum(a - top[..., None], 0))
    return np.where(np.isinf(top), top, top + np.log(np.vecdot(terms, weights)))
