"""Laplace's approximation: a normal at the mode, and Tierney and Kadane's ratio for means."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from frechetlab.arrays import Array
from frechetlab.bayes.approximation import Approximation
from frechetlab.bayes.importance import reweighted
from frechetlab.bayes.marginal import Marginal
from frechetlab.bayes.posterior import Posterior, require_posterior
from frechetlab.errors import ReliabilityWarning
from frechetlab.likelihood.coordinates import Coordinates
from frechetlab.likelihood.solvers.ascent import Ascent, OneSurface, ascend

_STANDARD_NORMAL_GRID = np.linspace(-9, 9, 9001)
_LOG2_POINTS = 14
# Errors in a probability at which the result carries a note, and at which it warns.
_NOTED_ERROR, _LARGEST_ERROR = 0.1, 0.25


def log_integral(top: Ascent, coordinates: Coordinates, natural: bool) -> Array:
    """Laplace's estimate of log ∫ exp(surface), over the coordinates or the natural parameters."""
    with np.errstate(invalid="ignore"):
        log_volume = np.linalg.slogdet(2 * np.pi * top.covariance)[1] / 2
    # At a peak the curvature changes coordinates by the Jacobian alone.
    stretch = coordinates.log_jacobian(top.point) if natural else 0.0
    return np.where(top.peaked, top.value + log_volume + stretch, np.nan)


class Laplace(Approximation):
    """A normal with mean `centre` and covariance `cov`, in the chosen coordinates.

    `mode` is that centre as parameters. `log_evidence` estimates log ∫ likelihood × prior.
    `error` is roughly the most by which a parameter's CDF is off.
    """

    def __init__(self, posterior: Posterior, natural: bool) -> None:
        from scipy.stats import qmc

        self._natural, coordinates = natural, posterior.coordinates
        self._surface = replace(posterior.surface, jacobian=not natural)
        self._top = top = ascend(OneSurface(self._surface), posterior.peak[0][None])
        if not top.peaked[0]:
            raise ValueError(
                "In the natural parameters this posterior is highest at the edge of their range, "
                "so it has no mode to expand around. Use coordinates='unconstrained'."
            )
        self.mode = {name: float(value) for name, value in coordinates.params(top.point[0]).items()}
        self.log_evidence = float(log_integral(top, coordinates, natural)[0])
        self.centre = np.array(list(self.mode.values())) if natural else top.point[0]
        self._slopes = np.exp(coordinates.log_slopes(top.point[0]) * natural)
        factor = self._slopes[:, None] * np.linalg.cholesky(top.covariance[0])

        # Evenly spread points serve for derived quantities; the parameters get exact margins.
        cube = qmc.Sobol(len(factor), scramble=False).random_base2(_LOG2_POINTS)
        points = self._params(self.centre + ndtri(cube + 2.0 ** -(_LOG2_POINTS + 1)) @ factor.T)
        inside = coordinates.hold(points)
        self._mass_outside = 1 - inside.mean()
        sd = self._slopes * np.sqrt(np.diag(top.covariance[0]))
        super().__init__(
            posterior,
            f"Laplace's approximation in {'natural' if natural else 'unconstrained'} coordinates",
            {name: values[inside] for name, values in points.items()},
            np.full(inside.sum(), 1 / inside.sum()),
            {
                name: Marginal.of(
                    x, np.exp(-(_STANDARD_NORMAL_GRID**2) / 2) * coordinates[name].holds(x)
                )
                for name, x in self._params(
                    self.centre + _STANDARD_NORMAL_GRID[:, None] * sd
                ).items()
            },
        )

    @cached_property
    def error(self) -> float:
        """Against the true density, by importance sampling."""
        working, rows = self.posterior.working, self.posterior.sample.counts.size
        count = int(np.clip(np.log2(2e6 / rows), 7, 12))
        with np.errstate(all="ignore"):
            points, weights, normal = reweighted(working.log_density, *working.bulk, count)
            if count < 10:  # so few points are too rough, but their own error is the normal's too
                return max(
                    float(np.abs(np.cumsum((weights - normal)[np.argsort(u)])).max())
                    for u in points.T
                )
            true = {name: Marginal.of(x, weights) for name, x in working.params(points).items()}
        p = np.linspace(0.01, 0.99, 50)
        return max(
            float(np.abs(self.cdf(k, each.quantile(p)) - p).max()) for k, each in true.items()
        )

    def _params(self, points: Array) -> dict[str, Array]:
        coordinates = self._surface.coordinates
        if self._natural:
            return dict(zip(coordinates, points.T, strict=True))
        return coordinates.params(points)

    @property
    def cov(self) -> Array:
        """The inverse of the curvature at the mode."""
        return self._top.covariance[0] * np.outer(self._slopes, self._slopes)

    @property
    def notes(self) -> list[str]:
        notes = super().notes
        if self._mass_outside >= 1e-3:
            share = f"{self._mass_outside:.1%}"
            notes.append(f"The normal puts {share} of its mass out of range; that is cut off.")
        if self.error > _NOTED_ERROR:
            notes.append(
                f"The posterior is far from this normal: probabilities are off by about "
                f"{self.error:.1g}. Use run_emcee{' or quadrature' * (len(self.mode) <= 3)}."
            )
        return notes

    def tierney_kadane(self, function: Callable[[Any], ArrayLike]) -> float:
        """E[g] as the ratio of two Laplace integrals, for a positive g of the distribution.

        For example ``tierney_kadane(lambda d: d.shape)``. It looks only near the mode, so it
        returns a number even where the true expectation is infinite.
        """
        coordinates = self.posterior.coordinates

        def log_g(points: Array) -> Array:
            with np.errstate(divide="ignore", invalid="ignore"):
                return np.log(function(self.posterior.distribution(coordinates.params(points))))

        if not np.isfinite(log_g(self._top.point)).all():
            raise ValueError("Tierney–Kadane needs a function that is positive at the mode.")
        ratio = self._log_ratio(log_g)
        if np.isnan(ratio):
            raise ValueError("The posterior times this function has no mode to expand around.")
        return float(np.exp(ratio))

    def _log_ratio(self, log_g: Callable[[Array], Array]) -> float:
        def tilted(points: Array) -> Array:
            with np.errstate(invalid="ignore"):
                height = self._surface(points) + log_g(points)
            return np.where(np.isfinite(height), height, -np.inf)

        top = ascend(OneSurface(tilted), self._top.point)
        return log_integral(top, self.posterior.coordinates, self._natural)[0] - self.log_evidence

    def _tierney_kadane_mean(self, name: str) -> float:
        span, axis = self.posterior.coordinates[name], self.posterior.names.index(name)
        if span.lower >= 0:
            return float(np.exp(self._log_ratio(lambda u: np.log(span.value(u[..., axis])))))
        # For a parameter that can be negative: the slope at 0 of its log generating function.
        t = 0.1 / np.ptp(self.quantile(name, [0.16, 0.84]))

        def log_generating(t: float) -> float:
            return self._log_ratio(lambda u: t * (span.value(u[..., axis]) - self.mode[name]))

        return self.mode[name] + (log_generating(t) - log_generating(-t)) / (2 * t)

    def _extra_columns(self, name: str) -> dict[str, Any]:
        if name not in self.mode:
            return {}
        exists = self.posterior.existence.power(name, 1).finite is not False
        with np.errstate(divide="ignore"):
            mean = self._tierney_kadane_mean(name) if exists else np.inf
        return {"mode": self.mode[name], "T–K mean": "no mode" if np.isnan(mean) else mean}


def laplace(
    posterior: Posterior,
    coordinates: Literal["unconstrained", "natural"] = "unconstrained",
    *,
    warn: bool = True,
) -> Laplace:
    """Approximate a posterior by a normal at its mode.

    The answer depends on the `coordinates`. The default takes logarithms of positive parameters,
    which keeps them in range; "natural" uses the parameters as they are. A normal that is
    far off says so in its notes, and one that is very far off warns, unless `warn=False`.

    >>> import frechetlab as fl
    >>> sample = fl.plans.DoublyTypeII(20, 2, 15).apply(fl.datasets.relief_times().values)
    >>> normal = laplace(fl.Posterior(fl.Frechet, sample), "natural")
    >>> round(normal.mode["shape"], 3), round(normal.tierney_kadane(lambda d: d.shape), 3)
    (4.155, 4.079)
    """
    require_posterior(posterior)
    if coordinates not in ("unconstrained", "natural"):
        raise ValueError(f"coordinates must be 'unconstrained' or 'natural', not {coordinates!r}.")
    result = Laplace(posterior, natural=coordinates == "natural")
    if warn and result.error > _LARGEST_ERROR:
        warnings.warn(result.notes[-1], ReliabilityWarning, stacklevel=2)
    return result
