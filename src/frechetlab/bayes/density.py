"""The posterior's log-density in unconstrained coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from frechetlab.arrays import Array
from frechetlab.bayes.joint_prior import JointPrior
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.coordinates import Coordinates
from frechetlab.likelihood.surfaces import LikelihoodSurfaces


@dataclass(frozen=True)
class PosteriorSurfaces(LikelihoodSurfaces):
    """For one sample or a batch. With `jacobian` it is the density of the coordinates."""

    prior: JointPrior
    jacobian: bool = True

    @classmethod
    def of(
        cls, family: type[Distribution], rows: Rows, prior: JointPrior, fixed: Mapping[str, float]
    ) -> "PosteriorSurfaces":
        """Each coordinate covers just the range that both the data and the prior allow."""
        coordinates = Coordinates.of(family, rows, fixed)
        for name, span in coordinates.items():
            lower, upper = prior.tails[name].lower, np.minimum(span.upper, prior.tails[name].upper)
            coordinates[name] = replace(span, lower=lower, upper=upper)
        return cls(family, rows.opened_at(family.domain[0]).by_kind, coordinates, fixed, prior)

    def at(self, params: Mapping[str, Array]) -> Array:
        """log likelihood + log prior, at the parameters themselves."""
        with np.errstate(all="ignore"):
            total = super().at(params) + self.log_prior(params)  # −∞ outside each support
        return np.where(np.isfinite(total), total, -np.inf)

    def log_prior(self, params: Mapping[str, Array]) -> Array:
        """For parameters that are in range."""
        logs = (prior._logpdf(params[name]) for name, prior in self.prior.items())
        return sum(logs, np.asarray(-self.prior.log_mass))

    def __call__(self, points: Array) -> Array:
        height = super().__call__(points)
        return height + self.coordinates.log_jacobian(points) if self.jacobian else height
