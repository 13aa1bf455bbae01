"""`fit`: the estimate for one sample, and what follows from it."""

import math
import warnings
from collections.abc import Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, FloatOrArray, Rng, as_level, plain
from frechetlab.data.sample import Sample, require_sample
from frechetlab.distributions.base import Distribution, require_family
from frechetlab.errors import NoMaximumError, ReliabilityWarning
from frechetlab.intervals import Intervals
from frechetlab.likelihood import notes, remedies
from frechetlab.likelihood.intervals.bootstrap import bootstrap_limits, refit
from frechetlab.likelihood.intervals.profile import profile_intervals, profile_loglik
from frechetlab.likelihood.intervals.wald import wald_limits
from frechetlab.likelihood.loglik import log_likelihood
from frechetlab.likelihood.many import Fits
from frechetlab.likelihood.maximum import Maximum
from frechetlab.likelihood.solvers.choose import checked_fixed, require_parameter, solve
from frechetlab.likelihood.spacings import Method
from frechetlab.table import Table, Tabular

_METHOD_NAMES = {"likelihood": "maximum likelihood", "spacings": "maximum product of spacings"}


class Fit(Maximum, Tabular):
    """A fitted family. Standard errors come from the observed information.

    `params` and `se` hold every parameter; one that was `fixed` has a standard error of 0.
    Where a limit of the family fits as well as the peak, the likelihood is flat and `se` is
    `inf`; `curvature_se` keeps what the curvature alone would say. `drop` is how far each
    profile falls toward its two ends, where that is in doubt.
    `correlation` and `cov` cover the `free` parameters, in that order. `loglik` has no
    combinatorial constant. `objective` is the maximum that `method` reached: `loglik` itself,
    or the log product of spacings, whose curvature and profile then stand in for the likelihood's.
    """

    @property
    def aic(self) -> float:
        """−2 loglik + 2k, for k free parameters."""
        return -2 * self.loglik + 2 * len(self.free)

    @property
    def aicc(self) -> float:
        """AIC + 2k(k + 1)/(n − k − 1), which is `inf` unless n > k + 1."""
        k, n = len(self.free), self.sample.n
        return self.aic + 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else math.inf

    @property
    def bic(self) -> float:
        """−2 loglik + k log n, where n counts censored units too."""
        return -2 * self.loglik + len(self.free) * math.log(self.sample.n)

    @property
    def limit_notes(self) -> list[str]:
        """Whether the maximum is only local, and which limits of the family fit as well."""
        return notes.on_limits(self)

    @property
    def notes(self) -> list[str]:
        """What a reader of the estimates should know."""
        return self.limit_notes + notes.on_loose_estimates(self)

    def profile(self, name: str, values: ArrayLike) -> FloatOrArray:
        """The objective with `name` held at each of `values` and the rest refitted.

        Where the search for the rest did not settle, the value is NaN, with a warning.
        """
        require_parameter(self.family, name)
        values = self.family.parameters[name].check(name, values)
        if not values.size:
            raise ValueError("values is empty: at least one is needed.")
        heights = profile_loglik(self, name, values.ravel()).reshape(values.shape)
        if (lost := values[np.isnan(heights)]).size:
            message = f"The profile is not known at {name} = {lost[0]:g}: no search there settled."
            warnings.warn(message, ReliabilityWarning, stacklevel=2)
        return plain(heights)

    def bootstrap(self, replicates: int = 1999, rng: Rng = None) -> Fits:
        """Fits to new samples like this one.

        If the sample knows its censoring plan, the plan is rerun on the fitted distribution.
        Otherwise the units are resampled with replacement, censoring and all.
        """
        return refit(self, replicates, rng)

    def interval(
        self,
        method: Literal["profile", "wald", "bootstrap"] = "profile",
        level: float = 0.95,
        *,
        replicates: int = 1999,
        rng: Rng = None,
    ) -> Intervals:
        """A confidence interval for each free parameter, inside that parameter's range.

        "wald" is symmetric in the logarithm of a positive parameter. "profile" holds the values
        that a likelihood-ratio test accepts. "bootstrap" is studentised on the Wald scale, and
        alone uses `replicates` and `rng`.
        """
        level = as_level(level)
        if method == "wald":
            limits = {
                name: wald_limits(span, self.params[name], self.se[name], level)
                for name, span in self.coordinates.items()
            }
            return Intervals(limits, level, "Wald intervals", self.notes)
        if method == "profile":
            return profile_intervals(self, level)
        if method == "bootstrap":
            return self._bootstrap_intervals(level, self.bootstrap(replicates, rng))
        raise ValueError(f"method must be 'profile', 'wald' or 'bootstrap', but got {method!r}.")

    def _bootstrap_intervals(self, level: float, refits: Fits) -> Intervals:
        limits = {name: bootstrap_limits(self, refits, name, level) for name in self.free}
        source = "reruns of the censoring plan" if self.sample.plan else "resamples of the units"
        remarks = [f"From {len(refits):,} {source}."]
        if refits.failures:
            remarks.append(f"{len(refits.failures):,} of them had no estimate and are left out.")
        if len(refits.failures) > len(refits) * (1 - level) / 2:
            remarks.append("That is more than a tail holds, so prefer the profile intervals.")
            warnings.warn(" ".join(remarks), ReliabilityWarning, stacklevel=3)
        return Intervals(limits, level, "studentised bootstrap intervals", remarks)

    def summary(self) -> Table:
        """Estimates and standard errors."""
        rows = {
            name: {
                "estimate": value,
                "SE": {0: "fixed", math.inf: "flat"}.get(self.se[name], self.se[name]),
            }
            for name, value in self.params.items()
        }
        remarks = [
            f"{self.sample.describe()}. Log-likelihood {self.loglik:.3f}, AIC {self.aic:.2f}.",
            *self.notes,
        ]
        return Table(rows, f"{self.family.__name__}, by {_METHOD_NAMES[self.method]}", remarks)


def fit(
    family: type[Distribution],
    sample: Sample,
    *,
    fixed: Mapping[str, float] | None = None,
    method: Method = "likelihood",
) -> Fit:
    """Estimate the family's parameters by maximum likelihood, holding any `fixed` ones.

    `method="spacings"` maximises the product of spacings instead, which stays bounded where the
    likelihood does not. Raises `NoMaximumError` if there is no finite maximum, or for an
    unbounded likelihood no local one. The error lists remedies that work on this sample.

    >>> import frechetlab as fl
    >>> fit(fl.Frechet, fl.datasets.relief_times().sample)
    Frechet, by maximum likelihood
           estimate       SE
    shape     4.017   0.6972
    scale     1.563  0.09170
    20 units: 20 exact. Log-likelihood -15.409, AIC 34.82.
    """
    require_family(family)
    require_sample(sample)
    held = checked_fixed(family, fixed)
    solution = solve(family, sample.as_one_replicate(), held, method)
    free = [name for name in family.parameters if name not in held]

    def by_name(values: Array, when_fixed: Mapping[str, float]) -> dict[str, float]:
        found = dict(zip(free, values[0].tolist(), strict=True))
        return {name: found.get(name, when_fixed.get(name, 0.0)) for name in family.parameters}

    params, top = by_name(solution.estimates, held), float(solution.value[0])
    if error := solution.failures.get(0):
        if isinstance(error, NoMaximumError):
            error = NoMaximumError(f"{error} {remedies.advice(family, sample, held, method)}")
            if math.isfinite(top) and method == "likelihood":
                error.loglik, error.params = top, params
        raise error
    # The two readings of such a bin differ by the fitted probability of a negative value.
    if (doubts := notes.on_bins_from_zero(family, sample)) and family(**params).cdf(0) > 1e-3:
        warnings.warn(doubts[0], ReliabilityWarning, stacklevel=2)
    return Fit(
        family,
        sample,
        params,
        by_name(solution.honest_se(), {}),
        solution.correlation[0],
        top if method == "likelihood" else log_likelihood(family(**params), sample),
        held,
        method,
        top,
        by_name(solution.se, {}),
        dict(zip(free, map(tuple, solution.drop[0].tolist()), strict=True)),
    )
