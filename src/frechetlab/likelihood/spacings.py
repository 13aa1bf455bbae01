"""The product of spacings, written as the likelihood of a sample of intervals.

The exact values cut the line into spacings. Each has a weight equal to the gap between the
mid-ranks of its two ends, which is 1 without ties; −∞ and ∞ count as the first and last ranks.
Censored rows keep their likelihood terms. Only probabilities appear, never a density, so the
product is bounded even with ties.
"""

from typing import Literal, TypeAlias

import numpy as np

from frechetlab.arrays import Array
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.loglik import sum_over_rows

Method: TypeAlias = Literal["likelihood", "spacings"]

# Mid-ranks can be halves and counts cannot, so every count is multiplied by this.
WEIGHT = 2


def rows_for(method: Method, rows: Rows) -> tuple[Rows, int]:
    """Rows whose log-likelihood is a multiple of the method's objective, and the multiple."""
    if method not in ("likelihood", "spacings"):
        raise ValueError(f"method must be 'likelihood' or 'spacings', but got {method!r}.")
    return (spacing_rows(rows), WEIGHT) if method == "spacings" else (rows, 1)


def objective(distribution: Distribution, rows: Rows, method: Method) -> Array:
    """What `method` maximises, for each replicate."""
    rows, weight = rows_for(method, rows)
    return sum_over_rows(distribution, rows.by_kind) / weight


def spacing_rows(rows: Rows) -> Rows:
    """Rows whose log-likelihood is `WEIGHT` times the log product of spacings, for a batch."""
    exact, censored = rows.by_kind.exact, rows.where(rows.lower < rows.upper)
    values = np.where(exact.counts > 0, exact.lower, np.inf)
    order, ends = np.argsort(values), ((0, 0), (1, 1))
    x = np.pad(np.take_along_axis(values, order, 1), ends, constant_values=(-np.inf, np.inf))
    counts = np.pad(np.take_along_axis(exact.counts, order, 1), ends, constant_values=1)

    rank = counts.cumsum(axis=1)
    changes = np.pad(x[:, 1:] > x[:, :-1], ends, constant_values=True)
    first = np.maximum.accumulate(np.where(changes[:, :-1], rank - counts + 1, 0), axis=1)
    last = np.where(changes[:, 1:], rank, rank[:, -1:])
    last = np.minimum.accumulate(last[:, ::-1], axis=1)[:, ::-1]
    return Rows(
        np.hstack([x[:, :-1], censored.lower]),
        np.hstack([x[:, 1:], censored.upper]),
        np.hstack([np.diff(first + last), WEIGHT * censored.counts]),
    )
