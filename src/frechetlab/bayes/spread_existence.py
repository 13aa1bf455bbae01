"""Which integrals exist for any location–scale family, and for the GEV.

Write a for the slope, which is one over the spread, and k for the number of units with two
finite bounds. As a → 0 the likelihood is of order a^k, over a range of centres of width 1/a. As
a → ∞ it falls exponentially, unless one value agrees with every row.
"""

from collections.abc import Mapping

import numpy as np

from frechetlab.bayes.existence import CURE, FINITE, UNKNOWN, Existence, Verdict
from frechetlab.bayes.tails import Tails
from frechetlab.data.rows import Rows
from frechetlab.distributions.structure import Anchor, OnLogs, Structure
from frechetlab.likelihood.surfaces import ties_of


class SpreadExistence(Existence):
    """A fixed parameter has a point range."""

    def __init__(self, tails: Mapping[str, Tails], rows: Rows, structure: Structure) -> None:
        super().__init__(tails)
        self.rows, self.structure, self.on_logs = rows, structure, isinstance(structure, OnLogs)
        self.slope, self.centre = structure.slope_role, structure.centre_role
        self.anchor = Anchor(np.asarray(rows.least_upper()), np.asarray(rows.greatest_lower()), {})
        self.bounded = rows.by_kind.n_two_sided()
        spread, centre = tails.get(self.slope.name, Tails(1, 1)), tails[self.centre.name]
        ends = (spread.power_at_zero, spread.power_at_infinity)[:: self.slope.power]
        reaches_zero = (spread.lower, 1 / spread.upper)[self.slope.power < 0] == 0
        # Only a prior that falls faster than any exponential can tame the widest spreads.
        tamed = spread.shuns_zero if self.slope.power > 0 else spread.rate_at_infinity == np.inf
        self.is_wide = reaches_zero and not tamed
        # E[a^p] is finite for p between −`at_zero` and `at_infinity`.
        self.at_zero = self.bounded + ends[0] - (not centre.proper)
        low, high, _ = self.anchor
        growth = rows.by_kind.exact.total() - 1 if low == high else 0
        self.at_infinity = np.inf if low < high else ends[1] - growth

    def mass(self) -> Verdict:
        centre, (low, high, _) = self.tails[self.centre.name], self.anchor
        if self.on_logs:
            sides = (centre.power_at_zero, centre.power_at_infinity)[:: self.centre.power]
        elif centre.power_at_zero <= 0:
            cause = f"its prior has infinite mass at {self.centre.name} 0, where the likelihood "
            return Verdict(False, f"{cause}does not vanish. Use Flat() or a proper prior.")
        else:
            sides = (centre.power_at_infinity, centre.power_at_infinity)
        if (sides[0] <= 0 and np.isinf(high)) or (sides[1] <= 0 and np.isinf(low)):
            return Verdict(False, f"every value is censored on the same side. {CURE}")
        if self.at_zero <= 0:
            return Verdict(
                False,
                f"under this prior it needs at least {int(self.bounded - self.at_zero) + 1} values "
                f"that are exact or between two bounds, and the sample has {self.bounded}. {CURE}",
            )
        if self.at_infinity <= 0:
            if centre.lower > (0 if self.on_logs else -np.inf) or centre.upper < np.inf:
                return UNKNOWN
            cause = f"the single value {low:g} agrees with every observation, so nothing stops the "
            cure = "It needs two distinct values: collect more, or fix that parameter."
            return Verdict(False, f"{cause}{self.slope.toward(1)}. {cure}")
        if self.on_logs and min(sides) < 0 and self.slope.name:  # flat in the scale itself
            cause = "wide spreads allow enormous scales, where the scale's prior has infinite mass."
            cure = "Use Reciprocal() or a proper prior for the scale."
            return Verdict(False, f"{cause} {cure}") if self.is_wide else UNKNOWN
        return self._with_a_bend() if self.structure.bend else FINITE

    def _with_a_bend(self) -> Verdict:
        """Ties at an end make a spike that has infinite mass under a shape far enough from 0."""
        shape, ties = self.tails[self.structure.bend], ties_of(self.rows, self.anchor)
        highest = ties.above / (ties.low - 1) if ties.low > 1 else np.inf
        lowest = -(ties.high + ties.censored_high) / (ties.high - 1) if ties.high > 1 else -np.inf
        if shape.upper > highest or shape.lower < lowest:
            tied, end, where = (
                (ties.low, "minimum", f"above {highest:.3g}")
                if shape.upper > highest
                else (ties.high, "maximum", f"below {lowest:.3g}")
            )
            cause = (
                f"{tied} exact values are tied at the {end}, which puts a spike of infinite mass "
                f"at shapes {where}. Enter rounded values as intervals, with sample.widened(step) "
                "(--rounded STEP), or keep the shape's prior from those values."
            )
            # A prior with no bound reaches the spike, but perhaps only far beyond the posterior.
            certain = highest < shape.upper < np.inf and not self.tails[self.slope.name].proper
            return Verdict(False if certain else None, cause)
        spread = self.anchor.low < self.anchor.high or (ties.low < 2 and super().mass().finite)
        return FINITE if shape.proper and spread else UNKNOWN

    def power(self, name: str, p: float) -> Verdict:
        if (by_prior := super().power(name, p)).finite or not self.mass().finite:
            return by_prior if name != self.slope.name or self.at_infinity == np.inf else UNKNOWN
        if name == self.structure.bend:
            return UNKNOWN
        if self.structure.bend and (
            p < 0 or self.tails[self.structure.bend].lower * p < -self.bounded
        ):
            return UNKNOWN
        wide = Verdict(False, "the data cannot rule out an enormous spread")
        if name == self.slope.name:
            if p * self.slope.power >= self.at_infinity:
                return Verdict(False, "the data cannot rule out a tiny spread")
            return FINITE if p * self.slope.power > -self.at_zero else wide
        if self.structure.bend and self.bounded - 1 <= p < self.at_zero:
            return UNKNOWN  # a heavy tail lets the location lie far below the data
        if not self.on_logs:
            return FINITE if 0 < p < self.at_zero else UNKNOWN if self.tails[name].proper else wide
        if self.is_wide:
            return UNKNOWN if self.tails[name].proper else wide
        # With no slope the family is the exponential, and this is a moment of a gamma.
        known = not self.slope.name and -self.bounded < p and np.isfinite(self.anchor.high)
        return FINITE if known else UNKNOWN
