"""Rows of (lower, upper, count), and their split into the four kinds of observation."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from frechetlab.arrays import Array, Integers, Mask


@dataclass(frozen=True, eq=False, repr=False)
class Rows:
    """`counts` units lie in (lower, upper], or exactly at the bound where the two are equal.

    Rows run along the last axis. A first axis, if there is one, runs over replicates, and
    rows with a count of 0 pad them to one length.
    """

    lower: Array
    upper: Array
    counts: Integers

    @cached_property
    def by_kind(self) -> "RowsByKind":
        """The rows of each kind. A row (−∞, ∞) says nothing, and is in none."""
        has_lower, has_upper, exact = (
            self.lower > -np.inf,
            self.upper < np.inf,
            self.lower == self.upper,
        )
        kinds = exact, has_upper > has_lower, has_lower > has_upper, (has_lower & has_upper) > exact
        return RowsByKind(*map(self.where, kinds))

    @cached_property
    def weights(self) -> Array:
        """The counts as floats, which sum against floats several times faster."""
        return self.counts.astype(float)

    def where(self, keep: Mask) -> "Rows":
        """The chosen rows, with as little padding as the replicates allow."""
        if not np.count_nonzero(keep):
            return Rows(self.lower[..., :0], self.upper[..., :0], self.counts[..., :0])
        keep = keep & (self.counts > 0)
        if keep.size == keep.shape[-1] or not keep.any():
            chosen = keep.reshape(-1, keep.shape[-1])[0].nonzero()[0]
            return Rows(*(x.take(chosen, -1) for x in (self.lower, self.upper, self.counts)))
        lengths = np.count_nonzero(keep, axis=-1)
        filled = np.arange(lengths.max()) < lengths[:, None]
        return padded(filled, self.lower[keep], self.upper[keep], self.counts[keep])

    def take(self, replicates: Integers | slice | int) -> "Rows":
        """The chosen replicates. Rows with no replicate axis serve for all of them."""
        if self.counts.ndim == 1:
            return self
        return Rows(self.lower[replicates], self.upper[replicates], self.counts[replicates])

    def as_one_replicate(self) -> "Rows":
        """One sample's rows, with a replicate axis of length 1."""
        return Rows(self.lower[None], self.upper[None], self.counts[None])

    def total(self) -> Integers:
        """The number of units in each replicate."""
        return self.counts.sum(axis=-1)

    def least_upper(self) -> Array:
        """Some unit is known to lie at or below this value."""
        return self.upper.min(axis=-1, where=self.counts > 0, initial=np.inf)

    def greatest_lower(self) -> Array:
        """Some unit is known to lie at or above this value."""
        return self.lower.max(axis=-1, where=self.counts > 0, initial=-np.inf)

    def opened_at(self, floor: float) -> "Rows":
        """The same rows with a lower bound at `floor` written as −∞: nothing lies below it."""
        if floor == -np.inf or not np.count_nonzero(at_floor := self.lower == floor):
            return Rows(self.lower, self.upper, self.counts)
        at_floor &= self.upper > floor
        return Rows(np.where(at_floor, -np.inf, self.lower), self.upper, self.counts)


class RowsByKind(NamedTuple):
    """The rows of a sample, sorted by what each contributes to a likelihood."""

    exact: Rows
    left: Rows
    right: Rows
    interval: Rows

    def take(self, replicates: Integers) -> Self:
        return type(self)(*(rows.take(replicates) for rows in self))

    def n_two_sided(self) -> int:
        """The number of one sample's units that are exact or between two bounds."""
        return int(self.exact.total() + self.interval.total())

    def has_ties(self) -> bool:
        """Whether two of one sample's exact values are equal."""
        return bool(np.unique(self.exact.lower).size < self.exact.total())


def padded(filled: Mask, lower: Array, upper: Array, counts: Integers) -> Rows:
    """Lay flat rows into the `filled` places of a rectangle. The rest count for nothing."""
    rows = Rows(np.ones(filled.shape), np.ones(filled.shape), np.zeros(filled.shape, np.int64))
    rows.lower[filled], rows.upper[filled], rows.counts[filled] = lower, upper, counts
    # A copy of the replicate's first row is possible wherever that row is, as 1 may not be.
    for bound in (rows.lower, rows.upper):
        np.copyto(bound, bound[:, :1].copy(), where=~filled)
    return rows
