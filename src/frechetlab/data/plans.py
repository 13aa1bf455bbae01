"""Censoring plans: rules that say how much of each lifetime an experiment records.

>>> import frechetlab as fl
>>> plan = fl.plans.DoublyTypeII(n=20, r=2, s=15)
>>> plan.simulate(fl.Frechet(shape=2, scale=1), rng=1).describe()
'20 units: 14 exact, 1 left-censored, 5 right-censored'
"""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import (
    Array,
    Mask,
    Rng,
    as_column,
    as_count,
    as_counts,
    as_finite_column,
    as_number,
    frozen,
    require,
)
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution


class Plan:
    """A rule for observing `n` units."""

    # A sample holds its plan, so plans come first and batch.py fills this in.
    _batch_type: ClassVar[type]

    def __init__(self, n: int) -> None:
        self.n = as_count(n, "n")

    def __repr__(self) -> str:
        settings = (
            f"{name}={value.tolist() if isinstance(value, np.ndarray) else value}"
            for name, value in vars(self).items()
        )
        return f"{type(self).__name__}({', '.join(settings)})"

    def apply(self, values: ArrayLike, rng: Rng = None) -> Any:
        """The `Sample` that the plan would have recorded of these `n` complete values."""
        x = as_finite_column(values, "values")
        if x.size != self.n:
            raise ValueError(f"The plan is for n = {self.n} units, but got {x.size} values.")
        return self._batch(self._censor(x[None], np.random.default_rng(rng)))[0]

    def simulate(self, distribution: Distribution, rng: Rng = None) -> Any:
        """The `Sample` from one run of the experiment, on lifetimes drawn from `distribution`."""
        return self.simulate_many(distribution, 1, rng)[0]

    def simulate_many(self, distribution: Distribution, replicates: int, rng: Rng = None) -> Any:
        """A `SampleBatch` of many runs. Parameters may hold one value for each replicate."""
        replicates = as_count(replicates, "replicates")
        if not isinstance(distribution, Distribution):
            raise ValueError(f"Expected a distribution with its parameters; got {distribution!r}.")
        if distribution.batch_shape not in [(), (replicates,)]:
            raise ValueError(
                f"Parameters of shape {distribution.batch_shape} do not match "
                f"{replicates} replicate(s): give single values, or one for each."
            )
        rows = self._simulate(distribution.with_last_axis(), replicates, np.random.default_rng(rng))
        if np.any((rows.lower == np.inf) & (rows.counts > 0)):
            raise ValueError(f"{distribution} drew a value too large for a float.")
        return self._batch(rows)

    def rescaled(self, factor: float) -> "Plan | None":
        """The plan in other units, or None if it cannot be written in them."""
        return self

    def _simulate(self, lifetime: Distribution, replicates: int, rng: np.random.Generator) -> Rows:
        return self._censor(lifetime.rvs((replicates, self.n), rng), rng)

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        """The rows recorded from lifetimes of shape (replicates, n)."""
        raise NotImplementedError

    def _batch(self, rows: Rows) -> Any:
        return self._batch_type(rows.lower, rows.upper, rows.counts, self)


class Complete(Plan):
    """Every one of `n` values is seen."""

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        return _join((x, x, 1))


class TypeI(Plan):
    """The test stops at the time `cutoff`; the number of failures is random."""

    def __init__(self, n: int, cutoff: float) -> None:
        super().__init__(n)
        self.cutoff = as_number(cutoff, "cutoff")

    def around(self, x: Array, seen: Mask) -> Rows:
        """The values that were seen, and one row for the survivors."""
        survivors = self.n - seen.sum(axis=-1, keepdims=True)
        x = np.minimum(x, self.cutoff)
        return _join((x, x, seen), (self.cutoff, np.inf, survivors))

    def rescaled(self, factor: float) -> Plan:
        return TypeI(self.n, self.cutoff * factor)

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        return self.around(x, x <= self.cutoff)


class DoublyTypeII(Plan):
    """Only the order statistics x(r), …, x(s) of `n` are seen."""

    def __init__(self, n: int, r: int, s: int) -> None:
        super().__init__(n)
        self.r, self.s = as_count(r, "r"), as_count(s, "s")
        if not self.r <= self.s <= self.n:
            raise ValueError(f"The ranks need 1 ≤ r ≤ s ≤ n, but r = {r}, s = {s} and n = {n}.")

    def around(self, x: Array) -> Rows:
        """The sorted values x(r), …, x(s), and a row for the units on each side."""
        below, above = (-np.inf, x[..., :1], self.r - 1), (x[..., -1:], np.inf, self.n - self.s)
        return _join(below, (x, x, 1), above)

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        return self.around(np.sort(x)[:, self.r - 1 : self.s])


class TypeII(DoublyTypeII):
    """The test stops at the `s`-th failure of `n`; its length is random."""

    def __init__(self, n: int, s: int) -> None:
        super().__init__(n, 1, s)

    def __repr__(self) -> str:
        return f"TypeII(n={self.n}, s={self.s})"


class ProgressiveTypeII(Plan):
    """At the i-th failure, `removals[i]` of the working units are withdrawn at random."""

    def __init__(self, removals: ArrayLike) -> None:
        counts = as_counts(as_column(removals, "removals"), "Each of the removals")
        super().__init__(counts.size + int(counts.sum()))
        self.removals = frozen(counts)

    def around(self, x: Array) -> Rows:
        """The failure times, and a row for the units withdrawn at each."""
        return _join((x, x, 1), (x, np.inf, self.removals))

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        working, failures = np.sort(x), []
        for withdrawn in self.removals:
            failures.append(working[:, 0])
            working = np.sort(rng.permuted(working[:, 1:], axis=1)[:, withdrawn:])
        return self.around(np.stack(failures, axis=-1))

    def _simulate(self, lifetime: Distribution, replicates: int, rng: np.random.Generator) -> Rows:
        # −log S(X) is exponential, so the wait for the first of k is exponential with rate k.
        at_risk = np.cumsum(self.removals[::-1] + 1)[::-1]
        waits = rng.exponential(size=(replicates, at_risk.size)) / at_risk
        return self.around(lifetime.isf(np.exp(-waits.cumsum(axis=1))))


class _Limited(Plan):
    def __init__(self, n: int, limit: ArrayLike | Distribution) -> None:
        super().__init__(n)
        if not isinstance(limit, Distribution):
            limit = frozen(as_finite_column(np.atleast_1d(limit), "limit"))
            if limit.size not in (1, self.n):
                raise ValueError(f"Give one limit, or one for each of {n} units, not {limit.size}.")
        self.limit = limit

    def rescaled(self, factor: float) -> Plan | None:
        if isinstance(self.limit, Distribution):
            return None
        return type(self)(self.n, self.limit * factor)

    def _limits(self, x: Array, rng: np.random.Generator) -> Array:
        return self.limit.rvs(x.shape, rng) if isinstance(self.limit, Distribution) else self.limit


class RightCensored(_Limited):
    """Each unit is watched up to its `limit`: a number, one for each unit, or a distribution."""

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        limit = self._limits(x, rng)
        return _join((np.minimum(x, limit), np.where(x <= limit, x, np.inf), 1))


class LeftCensored(_Limited):
    """Values are seen only above a `limit`: a number, one for each unit, or a distribution."""

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        limit = self._limits(x, rng)
        return _join((np.where(x > limit, x, -np.inf), np.maximum(x, limit), 1))


class Inspections(Plan):
    """All units are checked at the same increasing `times`, so each failure gives an interval."""

    def __init__(self, n: int, times: ArrayLike) -> None:
        super().__init__(n)
        self.times = frozen(as_finite_column(times, "times"))
        increasing = np.diff(self.times, prepend=-np.inf) > 0
        require(increasing, self.times, "Inspection times must be in increasing order")

    def rescaled(self, factor: float) -> Plan:
        return Inspections(self.n, self.times * factor)

    def _censor(self, x: Array, rng: np.random.Generator) -> Rows:
        failed = np.stack([(x <= time).sum(axis=-1) for time in self.times], axis=-1)
        counts = np.diff(failed, prepend=0, append=self.n)
        return _join((np.r_[-np.inf, self.times], np.r_[self.times, np.inf], counts))


def _join(*blocks: tuple[Any, Any, Any]) -> Rows:
    """Put blocks of (lower, upper, counts) side by side, broadcasting within each."""
    columns = zip(*(np.broadcast_arrays(*block) for block in blocks), strict=True)
    lower, upper, counts = (np.concatenate(column, axis=-1) for column in columns)
    return Rows(lower, upper, counts.astype(np.int64, copy=False))
