"""Reliability, hazard, quantiles and return levels, with limits that stay in range.

For a fit, `method` is "profile" (the default) or "wald", the delta method on an unbounded scale.
For a posterior, the estimate is the median and the limits are equal-tailed.
"""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from frechetlab.arrays import Array, as_finite_column, as_level, require
from frechetlab.bayes.approximation import Approximation
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.fitting import Fit
from frechetlab.likelihood.intervals.profile import profile_extremes
from frechetlab.likelihood.intervals.wald import delta_method
from frechetlab.logspace import log_minus_log
from frechetlab.prediction.band import Band, Result, sample_of

BandMethod: TypeAlias = Literal["profile", "wald"] | None
# A function of the distribution for each element of `at`.
Curve: TypeAlias = Callable[[Distribution, Array], Array]
# How far from its estimate a profile is followed: in a logarithm, and on the line.
_LOG_REACH, _LINE_REACH = 600.0, 1e250
_NO_LIMIT = "the data set no limit on one side, so the interval runs to the range's end."
_NOT_FOUND = (
    "a profile was still above the cut where it could be followed no further, so that limit is "
    "given as the range's end."
)


class _Limits(NamedTuple):
    """Three rows, of the estimate and its lower and upper limits; and remarks on those."""

    rows: Array
    notes: list[str]


def reliability(
    result: Result, x: ArrayLike, level: float = 0.95, method: BandMethod = None
) -> Band:
    """S(x), the fraction of units that outlast each `x`.

    >>> import frechetlab as fl
    >>> band = reliability(fl.fit(fl.Weibull, fl.datasets.fans().sample), [8000])
    >>> band.lower.round(2), band.estimate.round(2), band.upper.round(2)
    (array([0.61]), array([0.75]), array([0.86]))
    """
    at = _points(x, "x")

    def log_cumulative_hazard(d: Distribution, x: Array) -> Array:
        return log_minus_log(d.logsf(x), d.logcdf(x))

    limits = _limits(result, log_cumulative_hazard, lambda g: np.exp(-np.exp(g)), at, level, method)
    return _band(result, "Reliability", "x", at, limits, level, method, at)


def hazard(result: Result, x: ArrayLike, level: float = 0.95, method: BandMethod = None) -> Band:
    """h(x), the rate of failure among the units that have lasted until each `x`."""
    at = _points(x, "x")

    def log_hazard(d: Distribution, x: Array) -> Array:
        return d._masked(d._loghazard, x, -np.inf, np.inf)

    limits = _limits(result, log_hazard, np.exp, at, level, method)
    return _band(result, "Hazard", "x", at, limits, level, method, at)


def quantiles(result: Result, p: ArrayLike, level: float = 0.95, method: BandMethod = None) -> Band:
    """The value by which a fraction `p` of units have failed."""
    at = _points(p, "p")
    require((at > 0) & (at < 1), at, "p must lie between 0 and 1")
    limits = _value_limits(result, lambda d, p: d.ppf(p), at, level, method)
    return _band(result, "Quantiles", "p", at, limits, level, method, limits.rows[0])


def return_levels(
    result: Result, periods: ArrayLike, level: float = 0.95, method: BandMethod = None
) -> Band:
    """The value exceeded on average once in `periods` observations (years, for annual maxima)."""
    at = _points(periods, "periods")
    require(at > 1, at, "A return period must exceed 1")
    limits = _value_limits(result, lambda d, period: d.isf(1 / period), at, level, method)
    return _band(result, "Return levels", "period", at, limits, level, method, limits.rows[0])


def _points(values: ArrayLike, name: str) -> Array:
    return as_finite_column(np.atleast_1d(values), name)


def _value_limits(
    result: Result, value: Curve, at: Array, level: float, method: BandMethod
) -> _Limits:
    sample_of(result)
    if result.distribution.domain[0] < 0:
        return _limits(result, value, lambda g: g, at, level, method, on_line=True)
    return _limits(result, lambda d, at: np.log(value(d, at)), np.exp, at, level, method)


def _limits(
    result: Result,
    g: Curve,
    back: Callable[[Array], Array],
    at: Array,
    level: float,
    method: BandMethod,
    on_line: bool = False,
) -> _Limits:
    """`on_line` says that g is a value of x. Otherwise it is a logarithm."""
    sample_of(result)
    level = as_level(level)
    if isinstance(result, Approximation):
        if method:
            raise ValueError(f"method={method!r} is for a fit. A posterior gives credible limits.")
        p, members = [0.5, (1 - level) / 2, (1 + level) / 2], result.distribution
        with np.errstate(all="ignore"):
            columns = [result.marginal_of(back(g(members, x))).quantile(p) for x in at]
        return _Limits(np.transpose(columns), [])
    if method not in (None, "profile", "wald"):
        raise ValueError(f"method must be 'profile' or 'wald', but got {method!r}.")
    with np.errstate(over="ignore", invalid="ignore"):
        rows, notes = _confidence_limits(result, g, at, level, method, on_line)
        # Below every member's support there is no doubt at all.
        rows = back(np.where(np.isinf(rows[0]) & (at <= result.family.domain[0]), rows[0], rows))
    return _Limits(np.array([rows[0], rows[1:].min(axis=0), rows[1:].max(axis=0)]), notes)


def _confidence_limits(
    fit: Fit, g: Curve, at: Array, level: float, method: BandMethod, on_line: bool
) -> _Limits:
    """On g's own scale."""
    centred, origin = fit.centred()

    def of_params(params: Mapping[str, Array], at: Array) -> Array:
        return g(fit.family.unchecked(params), at if on_line else at - origin)

    (estimate, se), notes = delta_method(centred, of_params, at), []
    ends = estimate + ndtri((1 + level) / 2) * se * np.array([[-1], [1]])
    if method != "wald":
        reach, in_doubt = _LINE_REACH if on_line else _LOG_REACH, np.isfinite(se) & (se > 0)
        found = profile_extremes(centred, of_params, at, level, reach)
        ends = np.where(in_doubt, np.where(found.crossed, found.value, [[-np.inf], [np.inf]]), ends)
        for which, remark in ((found.end, _NO_LIMIT), (~found.end, _NOT_FOUND)):
            if (places := at[(in_doubt & ~found.crossed & which).any(axis=0)]).size:
                more = f" and {places.size - 1} more" * (places.size > 1)
                notes.append(f"At {places[0]:g}{more}, {remark}")
    return _Limits(np.array([estimate, *ends]) + origin * on_line, notes)


def _band(
    result: Result,
    what: str,
    at_label: str,
    at: Array,
    limits: _Limits,
    level: float,
    method: BandMethod,
    values: Array,
) -> Band:
    kind = "credible" if isinstance(result, Approximation) else (method or "profile").title()
    notes = [] if isinstance(result, Fit) and method != "wald" else list(result.notes)
    notes += limits.notes
    bounds = sample_of(result).finite_bounds()
    if bounds.size and np.any(values > bounds.max()):
        notes.append(
            f"Beyond {bounds.max():g} there are no data: the answer rests on the family's tail, "
            "and the limits do not allow for that tail being wrong."
        )
    if np.isnan(limits.rows).any():
        notes.append("Limits are NaN at points outside the fitted support. A posterior gives them.")
    title = f"{what}, with {100 * level:g}% {kind.replace('Profile', 'profile')} limits"
    return Band(at, limits.rows[0], limits.rows[1], limits.rows[2], title, at_label, notes)
