"""The coordinates in which a sampler moves. Each gives a plain log-density over its points."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from frechetlab.arrays import Array
from frechetlab.bayes.posterior import Posterior
from frechetlab.bayes.slices import slice_peaks
from frechetlab.bayes.working import Working
from frechetlab.likelihood.solvers.ascent import OneSurface, Slices

# Where the ridge is located, in standard deviations of the last coordinate.
_RIDGE_NODES = 2 * np.sinh(np.linspace(-3, 3, 81))


class Unconstrained:
    """The posterior's own coordinates: logarithms of positive parameters, and so on."""

    def __init__(self, posterior: Posterior, working: Working | None = None) -> None:
        own = Working(posterior.surface, posterior.log_density_unconstrained, np.empty(0))
        self.posterior, self.working = posterior, working or own
        self.label = self.working.label

    @property
    def covariance(self) -> Array:
        """Roughly the posterior's."""
        return self.working.bulk[1]

    def log_density(self, points: Array) -> Array:
        return self.working.log_density(points)

    def params(self, points: Array) -> dict[str, Array]:
        return self.working.params(points)

    def point(self, params: Mapping[str, Array]) -> Array:
        return self.working.point(params)

    def by_name(self, points: Any) -> dict[str, Any]:
        return {name: points[..., i] for i, name in enumerate(self.posterior.names)}


class Natural(Unconstrained):
    """The parameters as they are, for running a sampler as a paper prints it."""

    def log_density(self, points: Array) -> Array:
        return self.posterior.surface.at(self.by_name(points))

    def params(self, points: Array) -> dict[str, Array]:
        return self.by_name(points)

    def point(self, params: Mapping[str, Array]) -> Array:
        return np.stack([params[name] for name in self.posterior.names], axis=-1)


class Straightened(Unconstrained):
    """Unconstrained coordinates measured from the ridge that runs along the last of them.

    A third parameter usually trades off against the other two along a curved ridge, on which
    every sampler here crawls. In these coordinates a move of the last parameter carries the
    others along it. The map is a shear, so it adds nothing to the Jacobian.
    """

    def __init__(self, posterior: Posterior) -> None:
        super().__init__(posterior, posterior.working)
        self.label += " along the ridge"
        mode, covariance = self.working.bulk
        self._sd = np.sqrt(covariance[-1, -1])
        nodes = mode[-1] + self._sd * _RIDGE_NODES
        slices = Slices(OneSurface(self.working.log_density), len(mode) - 1, nodes)
        ridge, factors, mass = slice_peaks(slices, mode, covariance)
        matters = mass > mass.max() - 30
        self._nodes, self._ridge = nodes[matters], ridge[matters]
        self._factor = factors[len(nodes) // 2]

    @property
    def covariance(self) -> Array:
        return np.diag([*np.ones(len(self._factor)), self._sd**2])

    def _ridge_at(self, last: Array) -> Array:
        return np.stack([np.interp(last, self._nodes, column) for column in self._ridge.T], axis=-1)

    def _bent(self, points: Array) -> Array:
        others = self._ridge_at(points[..., -1]) + points[..., :-1] @ self._factor.T
        return np.concatenate([others, points[..., -1:]], axis=-1)

    def log_density(self, points: Array) -> Array:
        return super().log_density(self._bent(points))

    def params(self, points: Array) -> dict[str, Array]:
        return super().params(self._bent(points))

    def point(self, params: Mapping[str, Array]) -> Array:
        bent = super().point(params)
        others = (bent[..., :-1] - self._ridge_at(bent[..., -1])) @ np.linalg.inv(self._factor).T
        return np.concatenate([others, bent[..., -1:]], axis=-1)


def default_space(posterior: Posterior, straighten: bool) -> Unconstrained:
    """Two parameters mix well enough with no straightening, and a ridge is traced from a mode."""
    if straighten and len(posterior.names) > 2 and posterior.working.top.peaked:
        return Straightened(posterior)
    return Unconstrained(posterior, posterior.working)
