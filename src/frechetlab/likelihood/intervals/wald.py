"""Wald intervals, formed in unconstrained coordinates so that they stay in range."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.special import ndtri

from frechetlab.arrays import Array, FloatOrArray
from frechetlab.distributions.structure import Params
from frechetlab.likelihood.coordinates import Range
from frechetlab.likelihood.maximum import Maximum

# g(params, at): a function of the parameters for each element of `at`, on an unbounded scale.
Quantity: TypeAlias = Callable[[Params, Array], Array]


def in_coordinates(
    span: Range, estimate: FloatOrArray, se: FloatOrArray
) -> tuple[FloatOrArray, FloatOrArray]:
    """An estimate and its standard error, carried into the range's coordinate."""
    u = span.coordinate(estimate)
    return u, se * np.exp(-span.log_slope(u))


def wald_limits(
    span: Range, estimate: FloatOrArray, se: FloatOrArray, level: float
) -> tuple[FloatOrArray, FloatOrArray]:
    """For a positive parameter, estimate · exp(±z · se/estimate)."""
    u, sd = in_coordinates(span, estimate, se)
    z = ndtri((1 + level) / 2)
    return span.value(u - z * sd), span.value(u + z * sd)


def delta_method(fit: Maximum, g: Quantity, at: Array) -> tuple[Array, Array]:
    """g at the estimate, and its standard error from the curvature."""
    centre, sd = np.transpose(
        [in_coordinates(fit.coordinates[k], fit.params[k], fit.curvature_se[k]) for k in fit.free]
    )
    variances, axes = np.linalg.eigh(fit.correlation)
    steps = 1e-4 * (sd[:, None] * axes * np.sqrt(np.maximum(variances, 0))).T[:, None]
    with np.errstate(all="ignore"):
        estimate, more, less = (
            g({**fit.coordinates.params(centre + step), **fit.fixed}, at)
            for step in (0, steps, -steps)
        )
        return estimate, np.hypot.reduce(np.abs(more - less) / 2e-4, axis=0)
