"""The one log-likelihood, for every family and every kind of censoring."""

from collections.abc import Callable
from math import prod

import numpy as np

from frechetlab.arrays import Array, FloatOrArray, plain
from frechetlab.data.rows import Rows, RowsByKind
from frechetlab.data.sample import Sample, require_sample
from frechetlab.distributions.base import Distribution, structure_of

# Bounds the memory that a large grid of parameters needs on a large sample.
_TERMS_AT_ONCE = 1_000_000
# Fewer are quicker, so long as each sum still has some length.
_TERMS_IN_CACHE = 100_000


def log_likelihood(distribution: Distribution, sample: Sample) -> FloatOrArray:
    """Σ count · log P(row), with log f(x) for an exact value and no combinatorial constant.

    Array parameters give an array of the same shape. Data that the distribution cannot
    produce give −∞.

    >>> import frechetlab as fl
    >>> sample = fl.Sample.right_censored([1.0, 2.0], observed=[True, False])
    >>> log_likelihood(fl.Weibull(shape=1, scale=[1, 2]), sample).round(4)
    array([-3.    , -2.1931])
    """
    if not isinstance(distribution, Distribution):
        raise ValueError(f"Expected a distribution with its parameters; got {distribution!r}.")
    require_sample(sample)
    return plain(sum_over_rows(distribution, sample.by_kind))


def sum_over_rows(distribution: Distribution, rows: RowsByKind) -> Array:
    """The log-likelihood. Replicates of the rows line up with the parameters' last axis."""
    each = distribution.with_last_axis()
    # The rows were checked when they were made, so the formulas are called directly.
    terms: list[tuple[Rows, Callable[[Array, Array], Array]]] = [
        (rows.exact, lambda x, _: each._masked(each._logpdf, x, -np.inf, -np.inf)),
        (rows.left, lambda _, upper: each._masked(each._logcdf, upper, -np.inf, 0.0)),
        (rows.right, lambda lower, _: each._masked(each._logsf, lower, 0.0, -np.inf)),
        (rows.interval, each.log_between),
    ]
    shape, quick = distribution.batch_shape, structure_of(type(distribution))
    total = np.zeros(shape)
    members = max(1, prod(shape))
    width = max(1, min(_TERMS_AT_ONCE // members, max(64, _TERMS_IN_CACHE // members)))
    with np.errstate(all="ignore"):
        for kind, term in terms:
            for start in range(0, kind.counts.shape[-1], width):
                part = np.s_[..., start : start + width]
                lower, counts = kind.lower[part], kind.weights[part]
                added = None
                if quick and kind is rows.exact:
                    added = each._summed_logpdf(lower, counts)
                # The short formulas give NaN outside the support and where they overflow.
                if added is None or np.isnan(added).any():
                    logs = term(lower, kind.upper[part])
                    added = np.vecdot(np.where(counts > 0, logs, 0.0), counts)
                total = total + added
    return total
