"""Logarithms that keep their digits where the plain formula rounds to 0, 1 or infinity."""

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array

LOG_HALF = float(np.log(0.5))
LOG_ROOT_TWO_PI = float(np.log(2 * np.pi) / 2)


def log1mexp(a: Array) -> Array:
    """log(1 − exp(a)) for a ≤ 0: the log of the complementary probability."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(a > LOG_HALF, np.log(-np.expm1(a)), np.log1p(-np.exp(a)))


def log1mexpexp(w: Array) -> Array:
    """log(1 − exp(−exp(w))), also where exp(w) underflows."""
    with np.errstate(over="ignore"):
        z = np.exp(w)
    return np.where(w < -30, w - z / 2, log1mexp(-z))


def log_ratio(x: ArrayLike, reference: ArrayLike) -> Array:
    """log(x / reference). Dividing first cancels the units exactly, unless it overflows."""
    with np.errstate(all="ignore"):
        result = np.log(np.divide(x, reference))
        if not (result.max(initial=0) <= 700 and result.min(initial=0) >= -700):
            return np.where(np.abs(result) > 700, np.log(x) - np.log(reference), result)
    return result


def log_minus_log(log_p: Array, log_complement: Array) -> Array:
    """log(−log p), also where p rounds to 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(log_complement < -36, log_complement, np.log(-log_p))
