"""`Maximum`: what is known of one sample's fit, before any interval is worked out."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frechetlab.arrays import Array
from frechetlab.data.sample import Sample
from frechetlab.distributions.base import Distribution, structure_of
from frechetlab.likelihood.coordinates import Coordinates
from frechetlab.likelihood.spacings import Method
from frechetlab.likelihood.surfaces import anchor_of, ties_of


@dataclass(frozen=True, repr=False, eq=False)
class Maximum:
    """`Fit` describes the fields."""

    family: type[Distribution]
    sample: Sample
    params: dict[str, float]
    se: dict[str, float]
    correlation: Array
    loglik: float
    fixed: dict[str, float]
    method: Method
    objective: float
    curvature_se: dict[str, float]
    drop: dict[str, tuple[float, float]]

    @cached_property
    def coordinates(self) -> Coordinates:
        """The unconstrained coordinates of the free parameters."""
        return Coordinates.of(self.family, self.sample, self.fixed)

    @property
    def free(self) -> list[str]:
        """The names of the parameters that were estimated."""
        return [name for name in self.params if name not in self.fixed]

    @property
    def distribution(self) -> Distribution:
        """The member of the family at the estimate."""
        return self.family(**self.params)

    @property
    def cov(self) -> Array:
        """The inverse of the observed information."""
        se = np.array([self.curvature_se[name] for name in self.free])
        return self.correlation * np.outer(se, se)

    def centred(self) -> tuple["Maximum", float]:
        """The same fit to the data less some origin, and that origin.

        Far from 0, a location has too few digits left for a search to work with.
        """
        bounds, sample = self.sample.finite_bounds(), self.sample
        movable = structure_of(self.family) and self.family.domain[0] < 0
        if not (movable and abs(origin := float(bounds[0])) > 1e4 * np.ptp(bounds)):
            return self, 0.0
        params, fixed = (
            {k: x - origin * self.family.parameters[k].in_data_units for k, x in values.items()}
            for values in (self.params, self.fixed)
        )
        moved = Sample(sample.lower - origin, sample.upper - origin, sample.counts)
        return replace(self, sample=moved, params=params, fixed=fixed), origin

    @property
    def spikes(self) -> tuple[bool, bool]:
        """For a family with a structure, whether it is unbounded at each end of its bend."""
        structure = structure_of(self.family)
        if not structure or self.method != "likelihood":
            return False, False
        ties = ties_of(self.sample, anchor_of(structure, self.sample, self.fixed))
        return structure.unbounded(ties, self.fixed)

    @property
    def is_local(self) -> bool:
        """Whether the likelihood is unbounded, so that this is a local maximum only."""
        if structure_of(self.family) or self.method != "likelihood":
            return any(self.spikes)
        return bool(self.family.unbounded_where and self.sample.n_exact and len(self.free) > 1)
