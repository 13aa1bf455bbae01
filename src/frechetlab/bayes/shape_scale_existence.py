"""Which integrals exist for the Fréchet, the Weibull and the three-parameter Fréchet.

Write α for the shape, σ for the scale, and k for the number of units with two finite bounds.

* α → 0. The likelihood is of order α^k over a range of log σ of width 1/α.
* α → ∞. It falls like exp(−Gα), where G measures how far the rows are from agreeing on one
  value. If they do agree, G is 0 and a power of α is left.
* σ → 0 or ∞. On one side it falls like σ^(∓α·m), for the m units that the scale is leaving
  behind. On the other it falls faster than any power, but too slowly as α → 0 for any moment.
* location → the smallest value, a gap g below j exact values. With α near 1/log(1/g) the
  likelihood is of order g^−j, up to powers of log g.
* location → −∞, with σ in proportion. It is of order σ^−k. If α keeps pace too, it tends to a
  Gumbel likelihood and does not fall at all.
"""

from collections.abc import Mapping

import numpy as np

from frechetlab.bayes.existence import CURE, FINITE, UNKNOWN, Existence, Verdict
from frechetlab.bayes.tails import Tails
from frechetlab.data.rows import Rows
from frechetlab.logspace import log_ratio


class ShapeScaleExistence(Existence):
    """`sign` is −1 for the Fréchet and +1 for the Weibull. A fixed parameter has a point range."""

    def __init__(self, tails: Mapping[str, Tails], rows: Rows, sign: int) -> None:
        super().__init__(tails)
        self.rows, self.sign = rows, sign
        self.shape, self.scale = tails["shape"], tails["scale"]
        self.location = tails.get("location", Tails(0, 0))
        self.ceiling = float(rows.least_upper())
        exact = rows.by_kind.exact
        self.n_exact = int(exact.total())
        # An interval that the location can enter is, from there, only left-censored.
        interval = rows.by_kind.interval
        clear = interval.lower >= self._highest_location()
        self.n_bounded = self.n_exact + int(interval.counts[clear].sum())
        reaches_data = self.location.lower < self.ceiling <= self.location.upper
        self.n_at_spike = int(exact.counts[exact.lower == self.ceiling].sum()) * reaches_data
        # A prior that ends on the spike, and is not level there, changes the spike's order.
        self.n_at_edge = 0
        if self.location.upper == self.ceiling and self.location.power_at_upper != 1:
            self.n_at_edge, self.n_at_spike = self.n_at_spike, 0
        self.n_two_sided = rows.by_kind.n_two_sided()
        # Along the ridge to the Gumbel limit, a heavy-tailed location drags the others with it.
        self.wanders = self.location.lower == -np.inf and self.location.power_at_infinity < np.inf

    def mass(self) -> Verdict:
        for cause in self._causes_of_infinite_mass():
            return Verdict(False, cause)
        # A prior that shuns tiny shapes may or may not outweigh the spike that ties make.
        if (self.n_at_spike > 1 and self.shape.lower == 0) or self.n_at_edge:
            return UNKNOWN
        # An improper tail of the location is worked out only for data that fix a spread.
        spread = self.n_two_sided > 1 and self.rows.greatest_lower() > self.ceiling
        if self.location.power_at_infinity <= 0 and not spread:
            return UNKNOWN
        return self._flat_scale_mass()

    def _flat_scale_mass(self) -> Verdict:
        """A prior that is flat in σ asks of the likelihood what the mean of σ does under 1/σ."""
        return self._scale_power(0, side=1) if self.scale.power_at_infinity < 0 else FINITE

    def _causes_of_infinite_mass(self) -> list[str]:
        causes = []
        if self.location.power_at_zero <= 0:
            causes.append(
                "its prior has infinite mass at location 0, where the likelihood does not "
                "vanish. Use a proper prior for the location."
            )
        ends = {-1: self.scale.power_at_zero, 1: self.scale.power_at_infinity}
        if any(power <= 0 and not self._units_left_behind(side) for side, power in ends.items()):
            causes.append(f"every value is censored on the same side. {CURE}")
        if self._flat_scale_mass().finite is False:
            causes.append(
                "small shapes allow enormous scales, where the scale's prior has infinite mass. "
                "Use Reciprocal() or a proper prior for the scale, or keep the shape away from 0."
            )
        if self._location_escapes():
            causes.append(
                "the likelihood does not fall fast enough as the location → −∞ and the scale "
                "grows with it. Use a lighter-tailed prior for the location or the scale."
            )
        if self.n_at_edge > self.location.power_at_upper and self._allows_tiny_shapes():
            causes.append(
                f"the location's prior ends at the minimum, {self.ceiling:g}, with too much "
                "weight there. End it below the minimum."
            )
        if self.n_at_spike > 1 and self._ties_diverge():
            causes.append(
                f"{self.n_at_spike} exact values are tied at the minimum, {self.ceiling:g}, and "
                "the prior lets the location reach it. Enter rounded values as intervals "
                "(Sample.rounded), or end the location's prior below the minimum."
            )
        if self._power_at_zero_shape() <= 0:
            needed = int(np.floor(self.n_bounded - self._power_at_zero_shape())) + 1
            causes.append(
                f"under this prior it needs at least {needed} values that are exact or between "
                f"two bounds inside the support, and the sample has {self.n_bounded}. {CURE}"
            )
        if self._power_at_large_shape() <= 0:
            causes.append(
                f"the single value {self.ceiling:g} agrees with every observation, so nothing "
                f"holds the shape back from ∞. It needs two distinct values. {CURE}"
            )
        return causes

    def power(self, name: str, p: float) -> Verdict:
        if name == "shape":
            if not -self._power_at_zero_shape() < p < self._power_at_large_shape():
                return Verdict(
                    False, f"the data cannot rule out {'large' if p > 0 else 'tiny'} shapes"
                )
        elif name == "scale":
            if not (verdict := self._scale_power(p, 1 if p > 0 else -1)).finite:
                return verdict
        elif p <= -self.location.power_at_zero:
            return Verdict(False, "the prior and the data both allow a location near 0")
        return FINITE if self.mass().finite and not (self.wanders and p > 0) else UNKNOWN

    def _scale_power(self, p: float, side: int) -> Verdict:
        units = self._units_left_behind(side)
        limit = self.scale.power_at_infinity if side > 0 else self.scale.power_at_zero
        falls_fast = side != self.sign and units > 0
        if p < 0 and self.n_at_spike:  # the location can follow a shrinking scale up to the data
            units, limit = units - self.n_at_spike, limit - (self.n_at_spike - 1)
        limit += self.shape.lower * units
        if abs(p) < limit or (falls_fast and self.shape.lower == self.shape.upper):
            return FINITE
        # A floor on the shape makes this side finite, but a low floor leaves it astronomical,
        # and made where no grid or sampler goes.
        if abs(p) == limit or (falls_fast and (self.shape.lower > 0 or self.shape.shuns_zero)):
            return UNKNOWN
        size = "enormous" if side > 0 else "tiny"
        return Verdict(False, f"small shapes allow {size} scales under this prior")

    def exponential(self, name: str, t: float) -> Verdict:
        if name == "location" and t > 0:
            return FINITE
        if name == "location" or (self.wanders and t > 0):
            return super().exponential(name, t)
        if t < self.tails[name].rate_at_infinity or t < 0:
            return FINITE
        if name == "shape":
            limit = self._shape_decay_rate() + self.shape.rate_at_infinity
            if t < limit:
                return FINITE
            cause = f"the shape's tail falls only like exp(−{limit:.3g}·shape)"
            return Verdict(False, cause) if t > limit and not self._scale_is_confined() else UNKNOWN
        # The Fréchet likelihood falls like exp(−c·σ^α), which beats exp(tσ) only if α > 1.
        if self.sign < 0 and self.shape.lower >= 1 and self._units_left_behind(1):
            return FINITE if self.shape.lower > 1 and np.isfinite(self.location.lower) else UNKNOWN
        if t == self.scale.rate_at_infinity:
            return UNKNOWN
        return Verdict(False, "the scale's tail is heavier than exponential under this prior")

    def _units_left_behind(self, side: int) -> int:
        """The units that become improbable as the scale → ∞ (side 1) or → 0 (side −1)."""
        rows = self.rows
        bounded = rows.upper < np.inf if side > 0 else rows.lower > self._highest_location()
        return int(rows.counts[bounded | (rows.lower == rows.upper)].sum())

    def _highest_location(self) -> float:
        return min(self.location.upper, self.ceiling)

    def _power_at_zero_shape(self) -> float:
        """E[α^−c] is finite for c below this."""
        lost_to_width = (not self.scale.proper) + (self.n_at_spike > 0)
        return self.n_bounded + self.shape.power_at_zero - lost_to_width

    def _power_at_large_shape(self) -> float:
        """E[α^p] is finite for p below this."""
        lowest = self.rows.greatest_lower()
        if lowest > self.ceiling or self._scale_is_confined():
            return np.inf
        growth = self.n_exact - 1 if lowest == self.ceiling else 0
        return self.shape.power_at_infinity - growth

    def _scale_is_confined(self) -> bool:
        """Whether the prior keeps the scale from the value that a very large shape needs."""
        low, high = sorted([float(self.rows.greatest_lower()), self.ceiling])
        if self.rows.greatest_lower() > self.ceiling:
            low = high = low if self.sign < 0 else high
        too_small = self.scale.upper < low - self._highest_location()
        return too_small or self.scale.lower > high - self.location.lower

    def _shape_decay_rate(self) -> float:
        rows, origin = self.rows, self.location.lower
        if origin == -np.inf or rows.greatest_lower() <= self.ceiling:
            return 0.0
        if self.sign < 0:
            gaps = log_ratio(np.maximum(rows.lower, self.ceiling) - origin, self.ceiling - origin)
        else:
            gaps = log_ratio(rows.greatest_lower(), np.minimum(rows.upper, rows.greatest_lower()))
        return float(rows.counts @ gaps)

    def _location_escapes(self) -> bool:
        """Whether the mass is infinite toward location −∞, at one shape or along the ridge."""
        if self.location.lower > -np.inf:
            return False
        held_by = min(self.n_two_sided, self.shape.power_at_infinity + 1)
        return held_by + self.scale.power_at_infinity + self.location.power_at_infinity <= 0

    def _allows_tiny_shapes(self) -> bool:
        return self.shape.lower == 0 and not self.shape.shuns_zero

    def _ties_diverge(self) -> bool:
        if self._allows_tiny_shapes():
            return True
        # With the shape held off 0, the spike needs σ to shrink with the gap.
        others = self._units_left_behind(-1) - self.n_at_spike
        return self.shape.lower * others + self.scale.power_at_zero <= self.n_at_spike - 1
