"""The coordinates in which quadrature and the samplers work on a posterior.

Usually each is one parameter's own. Those are poor where the support moves with the parameters,
which puts cliffs in the density, and where very few failures make it a funnel. A family's
coefficients (see `distributions/structure.py`) have neither.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from frechetlab.arrays import Array
from frechetlab.bayes.density import PosteriorSurfaces
from frechetlab.bayes.importance import centre_and_covariance
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import structure_of
from frechetlab.distributions.structure import OnLogs, Params
from frechetlab.likelihood.coordinates import Coordinates, Range
from frechetlab.likelihood.solvers.ascent import Ascent, OneSurface, ascend, feasible
from frechetlab.likelihood.solvers.general import origins_for
from frechetlab.likelihood.surfaces import AnchoredSurfaces, surfaces_of

# With fewer units than this between two bounds, an improper prior leaves a funnel.
_FEW_UNITS = 10
_LARGEST_LOG = 690.0


class Working:
    """`owners` names the parameter that each coordinate alone decides, if there is one."""

    label = ""

    def __init__(
        self, surface: PosteriorSurfaces, density: Callable[[Array], Array], starts: Array
    ) -> None:
        self.surface, self._density, self.starts = surface, density, starts
        self.owners: list[str | None] = list(surface.coordinates)

    def log_density(self, points: Array) -> Array:
        return self._density(points)

    def params(self, points: Array) -> dict[str, Array]:
        return self.surface.coordinates.params(points)

    def point(self, params: Params) -> Array:
        return self.surface.coordinates.point(params)

    def owned(self, axis: int, u: Array) -> Array:
        """The values of the parameter that owns this axis."""
        return list(self.surface.coordinates.values())[axis].value(u)

    @cached_property
    def top(self) -> Ascent:
        """The highest peak, or with none the highest point."""
        surface = OneSurface(self.log_density)
        with np.errstate(all="ignore"):
            tops = ascend(surface, feasible(surface, self.starts))
        return tops.take(np.argmax(tops.value - 1e6 * ~tops.peaked))

    @cached_property
    def bulk(self) -> tuple[Array, Array]:
        """A point amid the posterior, and a covariance: the mode's, if there is a mode."""
        if self.top.peaked:
            return self.top.point, self.top.covariance
        if np.isfinite(self.top.value):
            with np.errstate(all="ignore"):
                centre, covariance = centre_and_covariance(self.log_density, self.top.point)
            if np.diag(covariance).max() < 1e4:
                return centre, covariance
        raise ValueError(
            "The bulk of the posterior was not found: it is too flat, or the prior and the data "
            "are too far apart. Check the prior's units, or make it more informative."
        )


class Anchored(Working):
    label = " in anchored coordinates"

    def __init__(self, plain: Working, likelihood: AnchoredSurfaces, rows: Rows) -> None:
        self.surface, self.structure = plain.surface, likelihood.structure
        self.anchor = likelihood.anchor
        spans, role = plain.surface.coordinates, self.structure.slope_role
        ranges = Coordinates({"slope": Range(0.0, np.inf), "intercept": Range(-np.inf, np.inf)})
        self.owners = [None, None]
        if not self.structure.bend:
            span, self.owners[0] = spans[role.name], role.name
            ends = plain.params(plain.starts[0]) | {role.name: np.array([span.lower, span.upper])}
            with np.errstate(all="ignore"):
                slopes = self.structure.coefficients(ends, self.anchor)["slope"]
            ranges["slope"] = Range(slopes.min(), slopes.max())
        if self.structure.bend in spans:
            ranges["bend"] = spans[self.structure.bend]
            self.owners.append(self.structure.bend)
        self.likelihood = replace(likelihood, coordinates=ranges)
        usual = origins_for(self.likelihood, rows.as_one_replicate())[:, 0]
        self.starts = np.vstack([usual, self.point(plain.params(plain.starts))])

    def log_density(self, points: Array) -> Array:
        ranges = self.likelihood.coordinates
        with np.errstate(all="ignore"):
            slope, intercept, t = self.structure.completed(ranges.params(points), self.anchor)
            params = self.structure.params(slope, intercept, t, self.anchor)
            if isinstance(self.structure, OnLogs):
                name = self.structure.centre_role.name
                params[name] = np.clip(params[name], np.exp(-_LARGEST_LOG), np.exp(_LARGEST_LOG))
            height = self.likelihood(points) + self.surface.log_prior(params)
            height += self.structure.log_volume(params, slope, t, self.anchor)
            height += ranges.log_jacobian(points)
        return np.where(
            self.surface.coordinates.hold(params) & np.isfinite(height), height, -np.inf
        )

    def params(self, points: Array) -> dict[str, Array]:
        coefficients = self.likelihood.coordinates.params(points)
        if isinstance(self.structure, OnLogs):
            # For a scale beyond a float, take the nearest member that is alike over the data.
            room = _LARGEST_LOG - np.abs(np.log(self.anchor.low))
            least = np.abs(coefficients["intercept"]) / room
            coefficients["slope"] = np.maximum(coefficients["slope"], least)
        with np.errstate(all="ignore"):
            params = self.structure.params(
                *self.structure.completed(coefficients, self.anchor), self.anchor
            )
        return {name: params[name] for name in self.surface.coordinates}

    def point(self, params: Params) -> Array:
        with np.errstate(all="ignore"):
            return self.likelihood.point(params)

    def owned(self, axis: int, u: Array) -> Array:
        value = list(self.likelihood.coordinates.values())[axis].value(u)
        if axis:
            return value
        return self.structure.params(value, 0 * u, None, self.anchor)[str(self.owners[0])]


def working_for(plain: Working, rows: Rows) -> Working:
    """The family's coefficients where they help, and where the prior puts no cliff in them."""
    family, fixed, prior = plain.surface.family, plain.surface.fixed, plain.surface.prior
    structure = structure_of(family)
    if not structure or not {structure.slope_role.name, structure.centre_role.name} <= set(prior):
        return plain
    bounded = rows.by_kind.n_two_sided()
    funnel = bounded < _FEW_UNITS and not prior.tails[structure.centre_role.name].proper
    if not (structure.moves_its_ends or (funnel and not structure.bend)):
        return plain
    likelihood = surfaces_of(family, rows, fixed)
    if not (isinstance(likelihood, AnchoredSurfaces) and np.isfinite(rows.least_upper())):
        return plain
    anchored = Anchored(plain, likelihood, rows)
    if not anchored.top.peaked:
        return plain
    steps = 3 * np.linalg.cholesky(anchored.top.covariance).T
    around = anchored.log_density(anchored.top.point + np.vstack([steps, -steps]))
    return anchored if np.isfinite(around).all() else plain
