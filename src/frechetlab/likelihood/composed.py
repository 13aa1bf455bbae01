"""Closed forms for the composed Fréchet–exponential: derivatives, and all that concerns b.

With u = x·(1 − exp(−rate·x)) and w = log b − a·log u, the CDF is exp(−exp(w)).
"""

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, FloatOrArray, plain
from frechetlab.data.sample import Sample, require_sample
from frechetlab.distributions.composed_exponential import (
    ComposedFrechetExponential,
    bend,
)
from frechetlab.likelihood.solvers.bent import Bent
from frechetlab.likelihood.solvers.refusals import impossible
from frechetlab.likelihood.solvers.terms import Columns
from frechetlab.likelihood.surfaces import anchor_of


def score(distribution: ComposedFrechetExponential, sample: Sample) -> Array:
    """The gradient of the log-likelihood in (a, b, rate), under any censoring."""
    return _derivatives(distribution, sample)[0]


def information(distribution: ComposedFrechetExponential, sample: Sample) -> Array:
    """The observed information, minus the Hessian in (a, b, rate), under any censoring."""
    return -_derivatives(distribution, sample)[1]


def b_statistics(sample: Sample, a: ArrayLike, rate: ArrayLike) -> tuple[int, FloatOrArray]:
    """(d, V) such that the likelihood is b^d·exp(−b·V) times a factor free of b.

    That form holds for exact and left-censored values only.
    """
    _require_positive(sample)
    kinds = sample.opened_at(0).by_kind
    if kinds.right.total() or kinds.interval.total():
        raise ValueError(
            "b has a closed form only when no value is right- or interval-censored. "
            "Use fit(..., fixed={'a': ..., 'rate': ...}), or a sampler's own update."
        )
    each, rows = (
        ComposedFrechetExponential(a, 1, rate).with_last_axis(),
        sample.where(sample.upper < np.inf),
    )
    return sample.n_exact, plain(bend(rows.upper, each.rate) ** -each.a @ rows.counts)


def best_b(sample: Sample, a: ArrayLike, rate: ArrayLike) -> FloatOrArray:
    """The b that maximises the likelihood at this a and rate: d / Σ u^−a.

    >>> import frechetlab as fl
    >>> round(best_b(fl.datasets.repair_times().sample, a=1.13478, rate=3.376), 3)
    1.443
    """
    exact, power_sum = b_statistics(sample, a, rate)
    if not exact:
        raise ValueError("Every value is left-censored, so the likelihood rises as b → 0.")
    return exact / power_sum


def _require_positive(sample: Sample) -> None:
    require_sample(sample)
    for error in impossible(ComposedFrechetExponential, sample.as_one_replicate(), {}).values():
        raise error


def _derivatives(d: ComposedFrechetExponential, sample: Sample) -> tuple[Array, Array]:
    if not isinstance(d, ComposedFrechetExponential) or d.batch_shape:
        raise ValueError(f"Expected one ComposedFrechetExponential with its parameters; got {d!r}.")
    _require_positive(sample)
    # Measured from a held b, the coefficients are the logarithms of the three parameters.
    rows, values = sample.opened_at(0).as_one_replicate(), np.array([d.a, d.b, d.rate])
    bent = Bent(d.structure, Columns.of(rows.by_kind), anchor_of(d.structure, rows, {"b": d.b}))
    with np.errstate(all="ignore"):
        _, gradient, hessian = bent.derivatives(np.log(values))
    return gradient / values, (hessian - np.diag(gradient)) / np.outer(values, values)
