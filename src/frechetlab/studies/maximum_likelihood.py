"""The maximum-likelihood estimator, for a study."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.special import ndtri

from frechetlab.arrays import Mask, as_level
from frechetlab.data.batch import SampleBatch
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.many import fit_many
from frechetlab.likelihood.spacings import Method
from frechetlab.studies.estimates import Estimates


@dataclass(frozen=True)
class MaximumLikelihood:
    """`fit_many` with Wald intervals, tallying each reason for which there was no estimate.

    `wald` is "in range", as in `Fit.interval`, or "plain": estimate ± q·SE with the curvature's
    SE, even where the likelihood is flat. `family` fits another family than the truth's.
    """

    wald: Literal["in range", "plain"] = "in range"
    level: float = 0.95
    method: Method = "likelihood"
    fixed: Mapping[str, float] | None = None
    family: type[Distribution] | None = None

    def __post_init__(self) -> None:
        as_level(self.level)
        if self.wald not in ("in range", "plain"):
            raise ValueError(f"wald must be 'in range' or 'plain', but got {self.wald!r}.")

    def __call__(self, batch: SampleBatch, truth: Distribution, rng: Any = None) -> Estimates:
        fits = fit_many(self.family or type(truth), batch, fixed=self.fixed, method=self.method)
        value = {name: fits.params[name] for name in fits.coordinates}
        tallies = failure_tallies(fits.failures, len(batch))
        if (flat := np.isinf(list(fits.se.values())).any(axis=0)).any():
            tallies["flat likelihood"] = np.asarray(flat)
        if self.wald == "in range":
            return Estimates(value, fits.se, fits.interval(self.level), tallies)
        q, se = ndtri((1 + self.level) / 2), fits.curvature_se
        limits = {name: (x - q * se[name], x + q * se[name]) for name, x in value.items()}
        return Estimates(value, se, limits, tallies)


def failure_tallies(failures: Mapping[int, ValueError], size: int) -> dict[str, Mask]:
    """Group errors by their first sentence, less any number that came from the data."""
    tallies: dict[str, Mask] = {}
    for index, error in sorted(failures.items()):
        sentence = str(error).split(". ")[0].removesuffix(".")
        reason = re.sub(r"(?<![→\d] )(?<![\w.])-?\d+(\.\d+)?(e[-+]\d+)?", "…", sentence)
        tallies.setdefault(reason, np.zeros(size, dtype=bool))[index] = True
    return tallies
