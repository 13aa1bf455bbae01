"""How a prior behaves at the ends of its range, which decides what integrals exist."""

from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Tails:
    """The prior lies in (lower, upper), and for θ > 0:

    E[θ^p] is finite for −`power_at_zero` < p < `power_at_infinity`, and
    E[exp(tθ)] is finite for 0 < t < `rate_at_infinity`.
    The last two also bound the left tail of a prior that reaches −∞.
    """

    lower: float
    upper: float
    power_at_zero: float = np.inf
    power_at_infinity: float = np.inf
    rate_at_infinity: float = np.inf
    # True if the density vanishes at 0 faster than any exp(−c/θ).
    shuns_zero: bool = False
    # Below a finite upper end, the density goes like (upper − θ)^(this − 1).
    power_at_upper: float = 1.0

    def within(self, lower: float, upper: float) -> "Tails":
        """The prior cut down to a parameter's range."""
        cut = replace(self, lower=max(lower, self.lower), upper=min(upper, self.upper))
        if self.lower < 0 == cut.lower:
            cut = replace(cut, power_at_zero=1.0)
        if cut.lower > 0:
            cut = replace(cut, power_at_zero=np.inf)
        if np.isfinite([cut.lower, cut.upper]).all():
            cut = replace(cut, power_at_infinity=np.inf, rate_at_infinity=np.inf)
        return cut

    @property
    def proper(self) -> bool:
        return self.power_at_zero > 0 and self.power_at_infinity > 0

    def reaches(self, value: float) -> bool:
        return self.lower <= value <= self.upper
