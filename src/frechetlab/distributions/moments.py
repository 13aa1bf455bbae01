"""Moments for a family that has no formula for them."""

from typing import Protocol, Self

import numpy as np
from scipy.special import log_expit, logsumexp

from frechetlab.arrays import Array, FloatOrArray
from frechetlab.logspace import log1mexp

# Nodes in the log-odds of the probability, out to tails of exp(−10⁹).
_STEP = 1 / 12
_T = _STEP * np.arange(-80, 258)
_LOG_ODDS = np.sinh(_T)
_LOG_CDF, _LOG_SF = log_expit(_LOG_ODDS), log_expit(-_LOG_ODDS)
_LOG_WEIGHTS = _LOG_CDF + _LOG_SF + np.log(_STEP * np.cosh(_T))
_LARGEST = 1e250
# Values of −log S. A family that gives only its CDF has no digits beyond the last.
_DEPTHS = 700 / 2.0 ** np.arange(14, -1, -1)


class Invertible(Protocol):
    """The little of a distribution that its moments need."""

    @property
    def domain(self) -> tuple[float, float]: ...
    def with_last_axis(self) -> Self: ...
    def tail_index(self) -> FloatOrArray: ...
    def _invert(self, logcdf: Array, logsf: Array) -> FloatOrArray: ...


def measured_tail_index(distribution: Invertible) -> Array:
    """The α in S(x) ~ x^−α, read off far beyond the median; ∞ if the slope keeps steepening."""
    x = distribution.with_last_axis()._invert(log1mexp(-_DEPTHS), -_DEPTHS)
    deepest = np.maximum((x < _LARGEST).sum(axis=-1, keepdims=True) - 2, 1)
    with np.errstate(all="ignore"):
        slopes = np.diff(_DEPTHS) / np.diff(np.log(np.abs(x)))
    near, far = (np.take_along_axis(slopes, deepest - back, -1)[..., 0] for back in (1, 0))
    # A tail that outruns the floats is heavy even if its slope has had no room to settle.
    is_power = (far > 0) & ((far < 1.02 * near) | (x[..., -1] >= _LARGEST))
    return np.where(is_power, far, np.inf)


def integrated_moment(distribution: Invertible, order: float, centre: Array | float = 0.0) -> Array:
    """E[(X − centre)^order] as an integral over the quantile function."""
    if order < 0 or (distribution.domain[0] < 0 and order != int(order)):
        raise ValueError(f"This family has no formula for a moment of order {order:g}.")
    index = np.asarray(distribution.tail_index())
    x = distribution.with_last_axis()._invert(_LOG_CDF, _LOG_SF) - np.expand_dims(centre, -1)
    # Past what floats can hold, a power tail is a straight line in logarithms.
    exact = (x < _LARGEST) & ((_DEPTHS[-1] > -_LOG_SF) | np.isinf(index)[..., None])
    last = np.maximum(exact.sum(axis=-1, keepdims=True) - 1, 0)
    log_x = np.log(np.abs(x))
    continued = np.take_along_axis(log_x, last, -1) + (_LOG_SF[last] - _LOG_SF) / index[..., None]
    log_terms = _LOG_WEIGHTS + (order * np.where(exact, log_x, continued) if order else 0 * last)
    log_total, sign = logsumexp(log_terms, -1, np.sign(x) ** order, return_sign=True)
    return np.where(order < index * (1 - 1e-9), sign * np.exp(log_total), np.inf)
