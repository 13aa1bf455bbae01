"""Laplace's approximation as an estimator, for a study."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from frechetlab.arrays import Array, Integers, as_level
from frechetlab.bayes.density import PosteriorSurfaces
from frechetlab.bayes.laplace import log_integral
from frechetlab.bayes.losses import Squared
from frechetlab.data.batch import SampleBatch
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.solvers.ascent import ascend
from frechetlab.studies.estimates import Estimates
from frechetlab.studies.maximum_likelihood import failure_tallies
from frechetlab.studies.posteriors import Posteriors

LogFactor = Callable[[Mapping[str, Array]], Any]


@dataclass(frozen=True)
class _Tilted:
    """Posteriors times exp(factor) for each of `log_factors`."""

    surfaces: PosteriorSurfaces
    log_factors: tuple[LogFactor, ...]

    def __call__(self, points: Array) -> Array:
        params = self.surfaces.coordinates.params(points)
        height = self.surfaces.at(params) + sum(factor(params) for factor in self.log_factors)
        return np.where(np.isfinite(height), height, -np.inf)

    def take(self, which: Integers) -> "_Tilted":
        return _Tilted(self.surfaces.take(which), self.log_factors)


@dataclass(frozen=True)
class LaplaceEstimator:
    """The posterior "mode" in the natural parameters, with its curvature's SD and interval.

    With `tierney_kadane` it also reports the "Tierney–Kadane" mean of each positive parameter.
    `log_factor(params)` is added to the log-posterior, to see what a further factor would do.
    """

    prior: Mapping[str, Any] | None = None
    level: float = 0.95
    tierney_kadane: bool = True
    log_factor: LogFactor | None = None
    fixed: Mapping[str, float] | None = None

    def __post_init__(self) -> None:
        as_level(self.level)

    def __call__(
        self, batch: SampleBatch, truth: Distribution, rng: Any = None
    ) -> dict[str, Estimates]:
        posteriors = Posteriors.of(type(truth), batch, self.prior, self.fixed)
        coordinates = posteriors.surfaces.coordinates
        tilted = _Tilted(posteriors.surfaces, (self.log_factor,) if self.log_factor else ())
        with np.errstate(all="ignore"):
            top = ascend(tilted, posteriors.point(truth.params))
            ok = top.peaked & posteriors.ok
            mode = coordinates.params(np.where(ok[:, None], top.point, np.nan))
            variance = np.diagonal(top.covariance, axis1=1, axis2=2)
            spread = np.sqrt(variance) * np.exp(coordinates.log_slopes(top.point))
        sd, q = dict(zip(coordinates, spread.T, strict=True)), ndtri((1 + self.level) / 2)
        limits = {name: (x - q * sd[name], x + q * sd[name]) for name, x in mode.items()}
        tallies = failure_tallies(posteriors.failures, len(batch))
        if (lost := posteriors.ok & ~top.peaked).any():
            tallies["no mode"] = lost
        found = {"mode": Estimates(mode, sd, limits, tallies)}
        if self.tierney_kadane:
            means, base = {}, log_integral(top, coordinates, natural=True)
            for name in (name for name, span in coordinates.items() if span.lower >= 0):
                times = replace(tilted, log_factors=(*tilted.log_factors, _log_of(name)))
                with np.errstate(all="ignore"):
                    moved = ascend(times, np.where(ok[:, None], top.point, np.nan))
                    means[name] = np.exp(log_integral(moved, coordinates, natural=True) - base)
            notes = [
                f"The posterior mean of the {name} is infinite; Tierney–Kadane does not see that."
                for name in posteriors.without_limit(Squared())
            ]
            found["Tierney–Kadane"] = Estimates(means, notes=notes)
        return found


def _log_of(name: str) -> LogFactor:
    return lambda params: np.log(params[name])
