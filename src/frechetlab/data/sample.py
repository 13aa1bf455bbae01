"""`Sample`: one set of observations, under any kind of censoring."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import (
    Array,
    Mask,
    as_column,
    as_count,
    as_counts,
    as_finite_column,
    frozen,
    repeated,
    require,
)
from frechetlab.data import plans
from frechetlab.data.rounding import as_step, bins_around, on_grid
from frechetlab.data.rows import Rows
from frechetlab.frames import data_frame
from frechetlab.table import Table, Tabular

_ROWS_SHOWN = 24


@dataclass(frozen=True, eq=False, repr=False)
class Sample(Rows, Tabular):
    """Observations as rows of (lower, upper, count). Build one with a constructor below.

    A row says that `count` units lie in (lower, upper]. Equal bounds mean an exact value,
    lower = −∞ is left censoring and upper = ∞ is right censoring. `plan` is the censoring
    plan, where the constructor implies one; the bootstrap uses it to repeat the experiment.

    >>> sample = Sample.doubly_type_ii([1.2, 1.3, 1.7], n=10, r=2)
    >>> sample.describe()
    '10 units: 3 exact, 1 left-censored, 6 right-censored'
    """

    plan: plans.Plan | None = None
    # The rows whose lower bound was given as 0, and is held as −∞.
    _opened: Mask | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        lower, upper = as_column(self.lower, "lower"), as_column(self.upper, "upper")
        counts = as_counts(as_column(self.counts, "counts"), "Each count")
        _require_one_length(lower=lower, upper=upper, counts=counts)
        require(lower < np.inf, lower, "A lower bound must be finite or -inf")
        require(upper > -np.inf, upper, "An upper bound must be finite or inf")
        if (lower > upper).any():
            row = int(np.argmax(lower > upper))
            raise ValueError(
                f"The interval at index {row} is reversed: "
                f"lower {lower[row]} exceeds upper {upper[row]}."
            )
        if not counts.any():
            raise ValueError("The sample is empty: every count is 0.")
        for name, column in (("lower", lower), ("upper", upper), ("counts", counts)):
            object.__setattr__(self, name, frozen(column[counts > 0]))
        if self._opened is not None:
            object.__setattr__(self, "_opened", frozen(self._opened[counts > 0]))

    @classmethod
    def _of_units(cls, lower: Array, upper: Array, plan: plans.Plan | None = None) -> "Sample":
        """One unit a row, from bounds that are already checked."""
        counts = np.ones(lower.size, np.int64)
        if cls is not Sample:
            return cls(lower, upper, counts, plan)
        self = object.__new__(cls)
        vars(self).update(
            lower=frozen(lower), upper=frozen(upper), counts=frozen(counts), plan=plan
        )
        return self

    @classmethod
    def complete(cls, values: ArrayLike) -> "Sample":
        """Every value was seen exactly."""
        x = as_finite_column(values, "values")
        return cls._of_units(x, x, plans.Complete(x.size))

    @classmethod
    def right_censored(cls, times: ArrayLike, observed: ArrayLike) -> "Sample":
        """`observed` is True where the event was seen, False where it lies beyond the time."""
        x, seen = _with_flags(times, observed)
        return cls._of_units(x, np.where(seen, x, np.inf))

    @classmethod
    def left_censored(cls, values: ArrayLike, observed: ArrayLike) -> "Sample":
        """`observed` is True where the value was seen, False where it is only an upper limit."""
        x, seen = _with_flags(values, observed)
        return cls._of_units(np.where(seen, x, -np.inf), x)

    @classmethod
    def intervals(
        cls, lower: ArrayLike, upper: ArrayLike, counts: ArrayLike | None = None
    ) -> "Sample":
        """Units known to lie in (lower, upper]; equal bounds are an exact value.

        An upper bound of `inf` is right censoring. A lower bound of `-inf` is left censoring,
        and so is 0, unless some other bound is negative and 0 is just a point on the scale.
        `closed_at_zero` makes such rows start at 0 again.
        """
        low, high = as_column(lower, "lower"), as_column(upper, "upper")
        rows = cls(low, high, np.ones(low.size, np.int64) if counts is None else np.asarray(counts))
        if (rows.finite_bounds() < 0).any():
            return rows
        from_zero = (rows.lower == 0) & (rows.upper > 0) & (rows.upper < np.inf)
        low = np.where(from_zero, -np.inf, rows.lower)
        return cls(low, rows.upper, rows.counts, _opened=from_zero if from_zero.any() else None)

    @classmethod
    def rounded(cls, values: ArrayLike, step: float) -> "Sample":
        """Each value was rounded to the nearest `step`, so it stands for an interval that wide."""
        x, step = as_finite_column(values, "values"), as_step(step)
        require(on_grid(x, step), x, f"Each value must be a multiple of the step {step:g}")
        return cls.from_rows(cls.complete(x).widened(step))

    @classmethod
    def type_i(cls, values: ArrayLike, n: int, cutoff: float) -> "Sample":
        """Of `n` units, these `values` came by the time `cutoff`, when the test was stopped."""
        plan = plans.TypeI(n, cutoff)
        x = as_finite_column(values, "values", may_be_empty=True)
        require(x <= plan.cutoff, x, f"No value can be seen after the cutoff {plan.cutoff}")
        _require_room(x, plan.n)
        return cls.from_rows(plan.around(x, np.ones(x.size, bool)), plan)

    @classmethod
    def type_ii(cls, values: ArrayLike, n: int) -> "Sample":
        """Of `n` units, these `values` are the smallest; the test stopped at the last of them."""
        x = as_finite_column(values, "values")
        _require_room(x, as_count(n, "n"))
        plan = plans.TypeII(n, x.size)
        return cls.from_rows(plan.around(np.sort(x)), plan)

    @classmethod
    def doubly_type_ii(cls, values: ArrayLike, n: int, r: int, s: int | None = None) -> "Sample":
        """Of `n` units, `values` are the order statistics x(r), …, x(s), counted from 1.

        The number of values fixes `s`; if it is given, it is checked.
        """
        x = as_finite_column(values, "values")
        last = as_count(r, "r") + x.size - 1
        if s is not None and as_count(s, "s") != last:
            raise ValueError(f"{x.size} values from rank r = {r} end at s = {last}, not s = {s}.")
        plan = plans.DoublyTypeII(n, r, last)
        return cls.from_rows(plan.around(np.sort(x)), plan)

    @classmethod
    def progressive_type_ii(cls, values: ArrayLike, removals: ArrayLike) -> "Sample":
        """At the i-th of the increasing `values`, `removals[i]` working units were withdrawn."""
        x = as_finite_column(values, "values")
        plan = plans.ProgressiveTypeII(removals)
        _require_one_length(values=x, removals=plan.removals)
        rule = "values must be in increasing order, to match the removals"
        require(x >= np.maximum.accumulate(x), x, rule)
        return cls.from_rows(plan.around(x), plan)

    @classmethod
    def from_rows(cls, rows: Rows, plan: plans.Plan | None = None) -> "Sample":
        """A checked sample from one replicate's rows."""
        return cls(rows.lower, rows.upper, rows.counts, plan)

    @property
    def n(self) -> int:
        """The number of units, censored or not."""
        return int(self.total())

    @property
    def n_exact(self) -> int:
        """The number of units whose value was seen."""
        return int(self.by_kind.exact.total())

    @property
    def n_censored(self) -> int:
        """The number of units known only to lie in a range."""
        return self.n - self.n_exact

    @property
    def exact(self) -> Array:
        """The values that were seen, one for each unit."""
        return repeated(self.by_kind.exact.lower, self.by_kind.exact.counts)

    @property
    def bins_from_zero(self) -> int:
        """The number of units in rows whose lower bound of 0 was read as left censoring."""
        return 0 if self._opened is None else int(self.counts[self._opened].sum())

    def finite_bounds(self) -> Array:
        """Every finite bound, an exact value counting as two."""
        bounds = np.concatenate([self.lower, self.upper])
        return bounds[np.isfinite(bounds)]

    def rescaled(self, factor: float) -> "Sample":
        """The same observations in other units: every bound times `factor`."""
        require(0 < factor < np.inf, factor, "factor must be positive and finite")
        plan = None if self.plan is None else self.plan.rescaled(factor)
        return Sample(
            self.lower * factor, self.upper * factor, self.counts, plan, _opened=self._opened
        )

    def closed_at_zero(self) -> Self:
        """The sample with the rows of `bins_from_zero` starting at 0, not at −∞.

        That matters to a family that allows negative values, such as the Gumbel.
        """
        if self._opened is None:
            return self
        return replace(self, lower=np.where(self._opened, 0.0, self.lower), _opened=None)

    def widened(self, step: float) -> Self:
        """The sample with each exact value x as the interval (x − step/2, x + step/2].

        Those rows come first, in order and with ties merged, as in `rounded`. The rest follow.

        >>> Sample.right_censored([2, 2, 5], [True, True, False]).widened(1).describe()
        '3 units: 1 right-censored, 2 interval-censored'
        """
        exact, rest, step = self.by_kind.exact, self.lower != self.upper, as_step(step)
        signed = bool((self.finite_bounds() < -1e-6 * step).any())  # beyond a computed 0's error
        bins = bins_around(exact.lower, exact.counts, step, signed)
        opened = self._opened
        return replace(
            self,
            lower=np.r_[bins.lower, self.lower[rest]],
            upper=np.r_[bins.upper, self.upper[rest]],
            counts=np.r_[bins.counts, self.counts[rest]],
            plan=None,
            _opened=None
            if opened is None
            else np.r_[np.zeros(bins.counts.size, bool), opened[rest]],
        )

    def describe(self) -> str:
        """How many units there are of each kind, in words."""
        totals = [int(rows.total()) for rows in self.by_kind]
        labels = ["exact", "left-censored", "right-censored", "interval-censored", "unbounded"]
        parts = zip([*totals, self.n - sum(totals)], labels, strict=True)
        kinds = ", ".join(f"{total:,} {label}" for total, label in parts if total)
        return f"{self.n:,} unit{'s' * (self.n != 1)}: {kinds}"

    def summary(self) -> Table:
        """The distinct rows in increasing order; the two ends only, if there are many."""
        bounds, row = np.unique(np.c_[self.lower, self.upper], axis=0, return_inverse=True)
        counts = np.bincount(row.ravel(), self.counts)
        shown: dict[Any, dict[str, Any]] = {}
        for i in range(len(bounds)):
            if min(i, len(bounds) - 1 - i) < _ROWS_SHOWN // 2:
                lower, upper = (f"{bound:.10g}" for bound in bounds[i])
                shown[i + 1] = {"lower": lower, "upper": upper, "count": int(counts[i])}
            else:
                shown["…"] = {}
        return Table(shown, self.describe(), corner="row")

    def to_pandas(self) -> Any:
        """A DataFrame of every row, in order: lower, upper and count."""
        return data_frame({"lower": self.lower, "upper": self.upper, "count": self.counts})


def require_sample(sample: Any) -> None:
    """Raise unless `sample` is a Sample: bare numbers do not say whether they are censored."""
    if not isinstance(sample, Sample):
        raise ValueError(
            f"Expected a Sample, but got {type(sample).__name__}. "
            "For uncensored values, use fl.Sample.complete(values)."
        )


def _with_flags(values: ArrayLike, observed: ArrayLike) -> tuple[Array, Mask]:
    x = as_finite_column(values, "values")
    if type(observed) is np.ndarray and observed.dtype == bool and observed.shape == x.shape:
        return x, observed
    flags = as_column(observed, "observed")
    _require_one_length(values=x, observed=flags)
    require((flags == 0) | (flags == 1), flags, "observed must be True/False or 1/0 (1 = seen)")
    return x, flags == 1


def _require_room(values: Array, n: int) -> None:
    if values.size > n:
        raise ValueError(f"There are {values.size} values but only n = {n} units.")


def _require_one_length(**columns: Any) -> None:
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise ValueError(f"The lengths must match, but {lengths}.")
