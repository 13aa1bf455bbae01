"""`Posteriors`: one posterior for each replicate of a batch."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from frechetlab.arrays import Array, Mask
from frechetlab.bayes.density import PosteriorSurfaces
from frechetlab.bayes.joint_prior import JointPrior
from frechetlab.bayes.losses import Loss
from frechetlab.bayes.posterior import Posterior
from frechetlab.data.batch import SampleBatch
from frechetlab.distributions.base import Distribution
from frechetlab.likelihood.solvers.ascent import Ascent, ascend
from frechetlab.likelihood.solvers.choose import checked_fixed


@dataclass(frozen=True)
class Posteriors:
    """`failures` holds the replicates that `Posterior` refuses, and `example` is one it accepts."""

    surfaces: PosteriorSurfaces
    size: int
    failures: dict[int, ValueError]
    example: Posterior | None

    @classmethod
    def of(
        cls, family: type[Distribution], batch: SampleBatch, prior: Any, fixed: Any
    ) -> "Posteriors":
        held = checked_fixed(family, fixed)
        joint = JointPrior(family, prior, held)
        failures, example = {}, None
        # Whether a posterior is proper turns on the pattern of its rows, not on their values.
        verdicts: dict[bytes, bool] = {}
        for index, pattern in enumerate(_patterns(batch)):
            if not verdicts.get(pattern.tobytes()):
                try:
                    posterior = Posterior(family, batch[index], prior, fixed=held)
                    example, verdicts[pattern.tobytes()] = example or posterior, pattern[0] > 2
                except ValueError as error:
                    failures[index] = error
        return cls(PosteriorSurfaces.of(family, batch, joint, held), len(batch), failures, example)

    @property
    def ok(self) -> Mask:
        return ~np.isin(np.arange(self.size), list(self.failures))

    def point(self, params: Mapping[str, Any]) -> Array:
        """The coordinates of these parameters, for each replicate."""
        coordinates = self.surfaces.coordinates
        return coordinates.nearest_point({k: np.full(self.size, params[k]) for k in coordinates})

    def peaks(self, truth: Distribution) -> Ascent:
        """Each mode in unconstrained coordinates. The truth only starts the climb."""
        with np.errstate(all="ignore"):
            return ascend(self.surfaces, self.point(truth.params))

    def without_limit(self, loss: Loss) -> list[str]:
        """The parameters whose estimate under this loss is infinite in theory."""
        if self.example is None:
            return []
        existence = self.example.existence
        return [k for k in self.example.names if loss.exists(existence, k).finite is False]


def _patterns(batch: SampleBatch) -> Array:
    """Distinct exact values, exact values, ties at the minimum, and the other kinds of row."""
    exact = batch.by_kind.exact
    x = np.sort(np.where(exact.counts > 0, exact.lower, np.nan))
    distinct = (np.diff(x) > 0).sum(axis=1) + (exact.total() > 0)
    tied = np.vecdot(exact.counts, exact.lower == batch.least_upper()[:, None])
    return np.stack([distinct, tied, *(kind.total() for kind in batch.by_kind)], axis=1)
