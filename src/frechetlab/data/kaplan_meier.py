"""The Kaplan–Meier estimate of the survival function."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from frechetlab.arrays import Array, FloatOrArray, Integers, as_floats, as_level, plain
from frechetlab.data.sample import Sample, require_sample
from frechetlab.frames import data_frame
from frechetlab.table import Table, Tabular


@dataclass(frozen=True, repr=False)
class KaplanMeier(Tabular):
    """At each of `times`, `events` of the `at_risk` units failed.

    Those failures came after `since`, which equals the time itself for exact values.
    `end` is the last time at which a unit was under observation.
    """

    times: Array
    since: Array
    at_risk: Integers
    events: Integers
    end: float

    @property
    def survival(self) -> Array:
        """The estimate of S at each of `times`."""
        return np.cumprod(1 - self.events / self.at_risk, dtype=np.float64)

    @property
    def se(self) -> Array:
        """Greenwood's standard error. It is NaN where the estimate has reached 0."""
        with np.errstate(divide="ignore", invalid="ignore"):
            steps = self.events / self.at_risk / (self.at_risk - self.events)
            return self.survival * np.sqrt(np.cumsum(steps))

    def band(self, level: float = 0.95) -> tuple[Array, Array]:
        """Pointwise limits at each of `times`, built on log(−log S) to stay inside [0, 1]."""
        survival = self.survival
        with np.errstate(divide="ignore", invalid="ignore"):
            half_width = ndtri((1 + as_level(level)) / 2) * self.se / (-survival * np.log(survival))
            return survival ** np.exp(half_width), survival ** np.exp(-half_width)

    def sf(self, x: ArrayLike) -> FloatOrArray:
        """The estimate of S(x). It is NaN where the data do not fix it.

        That is inside a censoring interval, and beyond the last time if units outlived it.
        """
        x = as_floats(x, "x")
        step = np.searchsorted(self.times, x, side="right")
        survival = np.r_[1.0, self.survival][step]
        unknown = (x > np.r_[self.since, np.inf][step]) | ((x > self.end) & (survival > 0))
        return plain(np.where(unknown, np.nan, survival))

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """1 − sf(x)."""
        return 1 - self.sf(x)

    def summary(self) -> Table:
        """The life table."""
        columns = zip(self.times, self.at_risk, self.events, self.survival, self.se, strict=True)
        rows = {
            f"{time:.10g}": {"at risk": at_risk, "events": events, "survival": survival, "SE": se}
            for time, at_risk, events, survival, se in columns
        }
        return Table(rows, "Kaplan–Meier estimate", corner="time")

    def to_pandas(self) -> Any:
        """The life table as a DataFrame, indexed by time."""
        counts = {"at risk": self.at_risk, "events": self.events}
        return data_frame(counts | {"survival": self.survival, "SE": self.se}, self.times, "time")


def kaplan_meier(sample: Sample) -> KaplanMeier:
    """Estimate the survival function with no model. A unit censored at a time is at risk at it.

    Left- and interval-censored rows are allowed as long as the order of events is known, as it
    is in doubly Type-II samples and with common inspection times.

    >>> sample = Sample.right_censored([1, 2, 3, 4], observed=[True, False, True, False])
    >>> kaplan_meier(sample).survival
    array([0.75 , 0.375])
    """
    require_sample(sample)
    failed = sample.where(sample.upper < np.inf)
    withdrawn = sample.by_kind.right
    _require_known_order(sample, failed.lower, failed.upper)

    times, step = np.unique(failed.upper, return_inverse=True)
    events = np.bincount(step, failed.counts, times.size).astype(np.int64)
    since = times.copy()
    np.minimum.at(since, step, failed.lower)
    steps_survived = np.searchsorted(times, withdrawn.lower, side="right")
    leaving = np.bincount(steps_survived, withdrawn.counts, times.size + 1)[1:].astype(np.int64)
    at_risk = np.cumsum((events + leaving)[::-1])[::-1]
    end = float(sample.finite_bounds().max(initial=-np.inf))
    return KaplanMeier(times, since, at_risk, events, end)


def _require_known_order(sample: Sample, lower: Array, upper: Array) -> None:
    bounds = np.unique(sample.finite_bounds())
    overlaps = np.searchsorted(bounds, upper, "left") > np.searchsorted(bounds, lower, "right")
    if overlaps.any():
        row = int(np.argmax(overlaps))
        raise ValueError(
            "Kaplan–Meier needs to know the order of events, but other observations fall inside "
            f"the censoring interval ({lower[row]:g}, {upper[row]:g}]. A fitted model has no such "
            "limit: use fl.fit."
        )
