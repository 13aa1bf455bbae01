"""Whether a posterior, or an expectation under it, is finite.

A sampler cannot tell: the average of its draws is always a number. So the question is settled
here from the tails of the prior and the likelihood. For a family with no such analysis, only
what follows from the prior alone is claimed.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from frechetlab.bayes.tails import Tails


class Verdict(NamedTuple):
    """`finite` is None where the answer is not known. `cause` explains a False, or a doubt."""

    finite: bool | None
    cause: str = ""


FINITE, UNKNOWN = Verdict(True), Verdict(None)
CURE = "Collect more data, or use a proper prior."


class Existence:
    """For any family, given the tails of each prior. Ties `may_spike` the likelihood.

    `levels_off` maps a parameter to the end, 0 or ∞, at which the likelihood has a positive limit.
    """

    def __init__(
        self,
        tails: Mapping[str, Tails],
        may_spike: bool = False,
        levels_off: Mapping[str, float] | None = None,
    ) -> None:
        self.tails, self.may_spike, self.levels_off = tails, may_spike, levels_off or {}

    def mass(self) -> Verdict:
        """Whether the posterior is proper."""
        for name, end in self.levels_off.items():
            tails = self.tails[name]
            if (tails.power_at_infinity if end else tails.power_at_zero) <= 0:
                return Verdict(
                    False,
                    f"the likelihood does not fall as {name} → {'∞' if end else 0}, where its "
                    f"prior has infinite mass. Use a proper prior for the {name}.",
                )
        proper = all(tails.proper for tails in self.tails.values())
        return FINITE if proper and not self.may_spike else UNKNOWN

    def power(self, name: str, p: float) -> Verdict:
        """Whether E[|θ|^p] is finite."""
        tails = self.tails[name]
        return self._if_proper(-tails.power_at_zero < p < tails.power_at_infinity)

    def exponential(self, name: str, t: float) -> Verdict:
        """Whether E[exp(tθ)] is finite."""
        tails = self.tails[name]
        if np.isfinite(tails.upper if t > 0 else tails.lower):
            return FINITE
        return self._if_proper(abs(t) < tails.rate_at_infinity)

    def _if_proper(self, finite_under_prior: bool) -> Verdict:
        return FINITE if finite_under_prior and self.mass().finite else UNKNOWN
