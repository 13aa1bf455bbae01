"""Prediction intervals for values that have not been seen.

Each target is the j-th nearest of m units that lie beyond an edge. Their tail probabilities, as
fractions of the edge's, are uniform, so the target's fraction is Beta(m − j + 1, j).

A posterior averages that law over the parameters. For a fit, plugging in the estimate would give
intervals that are too short, so a bootstrap finds the fractions, as judged by a refitted model,
that really cut off each tail. That is exact for the Fréchet and Weibull under Type-II plans.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincinv

from frechetlab.arrays import Array, Rng, as_column, as_count, as_counts, as_level, require
from frechetlab.bayes.approximation import Approximation
from frechetlab.data.like import plan_like
from frechetlab.data.rows import Rows
from frechetlab.data.sample import Sample
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.fitting import Fit
from frechetlab.likelihood.intervals.bootstrap import require_enough_replicates
from frechetlab.likelihood.many import best_members
from frechetlab.logspace import log1mexp
from frechetlab.prediction.band import Band, Result, sample_of
from frechetlab.prediction.predictive import solve_increasing


@dataclass(frozen=True)
class _Target:
    """`side` is +1 beyond a right-censoring edge, −1 beyond a left one, and 0 for a new unit."""

    side: int
    nearest: int
    among: int

    @property
    def beta(self) -> tuple[int, int]:
        return self.among - self.nearest + 1, self.nearest

    def edge(self, rows: Rows) -> Array:
        if self.side == 0:
            return np.asarray(-np.inf)
        return rows.greatest_lower() if self.side > 0 else rows.least_upper()

    def log_fraction(self, d: Distribution, edge: Array, x: ArrayLike) -> Array:
        tail = d.logcdf if self.side < 0 else d.logsf
        with np.errstate(invalid="ignore"):
            return np.fmin(tail(x) - tail(edge), 0)

    def value(self, d: Distribution, edge: Array, log_fraction: Array) -> Array:
        tail = np.asarray((d.logcdf if self.side < 0 else d.logsf)(edge) + log_fraction)
        return d._invert(*[tail, log1mexp(tail)][:: 1 if self.side < 0 else -1])


def next_value(
    result: Result, level: float = 0.95, *, replicates: int = 1999, rng: Rng = None
) -> Band:
    """The predictive median of one new observation, and an interval for it."""
    return _predict(
        result,
        [_Target(0, 1, 1)],
        np.array([sample_of(result).n + 1]),
        "unit",
        level,
        replicates,
        rng,
    )


def censored_order_statistics(
    result: Result,
    ranks: ArrayLike | None = None,
    level: float = 0.95,
    *,
    replicates: int = 1999,
    rng: Rng = None,
) -> Band:
    """Predict the hidden x(k) of a Type-I, Type-II or doubly Type-II sample; by default all.

    `replicates` and `rng` are for the bootstrap, and so only for a fit.
    """
    sample = sample_of(result)
    below, above = _hidden_counts(sample)
    hidden = np.r_[1 : below + 1, sample.n - above + 1 : sample.n + 1]
    chosen = (
        hidden
        if ranks is None
        else as_counts(as_column(np.atleast_1d(ranks), "ranks"), "A rank", 1)
    )
    require(np.isin(chosen, hidden), chosen, "Each rank must be that of a censored unit")
    targets = [
        _Target(-1, below + 1 - k, below) if k <= below else _Target(1, k - sample.n + above, above)
        for k in chosen.tolist()
    ]
    return _predict(result, targets, chosen.astype(float), "rank", level, replicates, rng)


def _hidden_counts(sample: Sample) -> tuple[int, int]:
    _, left, right, _ = sample.by_kind
    if not left.total() + right.total():
        raise ValueError("No value is left- or right-censored, so there is none to predict.")
    if (left.upper > sample.least_upper()).any() or (right.lower < sample.greatest_lower()).any():
        raise ValueError(
            "Units were censored at different times, so their ranks are unknown. For one such "
            "unit, derive S(x)/S(censoring time) from a posterior."
        )
    return int(left.total()), int(right.total())


def _predict(
    result: Result,
    targets: list[_Target],
    at: Array,
    label: str,
    level: float,
    replicates: int,
    rng: Rng,
) -> Band:
    level = as_level(level)
    p = np.array([0.5, (1 - level) / 2, (1 + level) / 2])
    if isinstance(result, Approximation):
        values, notes = [_averaged(result, target, p) for target in targets], result.notes
    else:
        require_enough_replicates(as_count(replicates, "replicates"), replicates, level)
        values = _calibrated(result, targets, p, replicates, np.random.default_rng(rng))
        notes = [f"Calibrated on {replicates:,} simulated samples."]
    median, *ends = np.array(values).T
    title = f"Predictive medians, with {100 * level:g}% prediction intervals"
    return Band(at, median, np.min(ends, axis=0), np.max(ends, axis=0), title, label, notes)


def _averaged(result: Approximation, target: _Target, p: Array) -> Array:
    (members, weights), edge = result.weighted_members(), target.edge(result.posterior.sample)
    direction = 1 if target.side < 0 else -1

    def quantile(beyond: float) -> float:
        def excess(x: float) -> float:
            fraction = np.exp(target.log_fraction(members, edge, x))
            return direction * (weights @ betainc(*target.beta, fraction) - beyond)

        each = target.value(members, edge, np.log(betaincinv(*target.beta, beyond)))
        return solve_increasing(excess, each)

    return np.array([quantile(beyond) for beyond in p])


def _calibrated(
    fit: Fit, targets: list[_Target], p: Array, replicates: int, rng: np.random.Generator
) -> list[Array]:
    truth = fit.distribution
    batch = plan_like(fit.sample).simulate_many(truth, replicates, rng)
    refitted, usable = best_members(fit, batch)
    if not usable.all() and (~usable).mean() > p[1]:
        raise ValueError(
            f"{(~usable).sum()} of {replicates} simulated samples could not be fitted, which is "
            "more than a tail holds. Predict from a posterior instead."
        )
    values = []
    for target in targets:
        edges = target.edge(batch.take(np.flatnonzero(usable)))
        hidden = target.value(truth, edges, np.log(rng.beta(*target.beta, usable.sum())))
        judged = np.maximum(target.log_fraction(refitted, edges, hidden), -1e300)
        values.append(
            target.value(truth, target.edge(fit.sample), np.quantile(judged, p, method="weibull"))
        )
    return values
