"""The log-likelihood as a function of unconstrained coordinates, for searches and samplers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from frechetlab.arrays import Array, Integers
from frechetlab.data.rows import Rows, RowsByKind
from frechetlab.distributions.base import Distribution, structure_of
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import Anchor, Params, Structure, Ties
from frechetlab.likelihood.coordinates import Coordinates, Range
from frechetlab.likelihood.loglik import sum_over_rows


@dataclass(frozen=True)
class LikelihoodSurfaces:
    """Each replicate's log-likelihood, with a coordinate for each free parameter."""

    family: type[Distribution]
    rows: RowsByKind
    coordinates: Coordinates
    fixed: Params

    def __call__(self, points: Array) -> Array:
        return self.at(self.coordinates.params(points))

    def at(self, params: Mapping[str, Array]) -> Array:
        """The height at the parameters themselves; −∞ outside their ranges."""
        value = sum_over_rows(self._member(params), self.rows)
        return np.where(self.coordinates.hold(params) & np.isfinite(value), value, -np.inf)

    def _member(self, params: Mapping[str, Array]) -> Distribution:
        return self.family.unchecked({**params, **self.fixed})

    @property
    def has_corners(self) -> bool:
        """Whether it is bounded, but creased where an end of the support meets a row's bound."""
        return False

    @property
    def floor(self) -> tuple[str, float] | None:
        """A parameter, and a value above which it is kept because a spike lies below."""
        return None

    def params(self, points: Array) -> dict[str, Array]:
        """The family's parameters at these points."""
        return {**self.coordinates.params(points), **self.fixed}

    def point(self, params: Params) -> Array:
        """The inverse of `params`, with a middling value for one that is out of range."""
        return self.coordinates.nearest_point(params)

    def take(self, which: Integers) -> Self:
        return replace(
            self,
            rows=self.rows.take(which),
            coordinates=self.coordinates.take(which),
            fixed={name: v[which] if np.ndim(v) else v for name, v in self.fixed.items()},
        )


@dataclass(frozen=True)
class AnchoredSurfaces(LikelihoodSurfaces):
    """The same in a structure's coefficients, at all of which the data are possible.

    They also keep the digits of a gap between the support's end and the data that is too small
    for the parameters to hold.
    """

    structure: Structure
    anchor: Anchor

    def _member(self, params: Mapping[str, Array]) -> Distribution:
        slope, intercept, t = self.structure.completed(params, self.anchor)
        member = _Anchored.unchecked(
            {"slope": slope, "intercept": intercept, "t": 0 if t is None else t}
        )
        vars(member).update(form=self.structure, anchor=self.anchor, domain=self.family.domain)
        return member

    @property
    def has_corners(self) -> bool:
        return bool(self.family.unbounded_where) and not self.rows.exact.counts.any()

    @property
    def floor(self) -> tuple[str, float] | None:
        name = self.structure.floored
        value = float(self.coordinates[name].lower) if name in self.coordinates else -np.inf
        if value in (0, -np.inf):  # the range's own end
            return None
        return (self.structure.bend if name == "bend" else self.structure.slope), value

    def params(self, points: Array) -> dict[str, Array]:
        coefficients = self.structure.completed(self.coordinates.params(points), self.anchor)
        return {**self.structure.params(*coefficients, self.anchor), **self.fixed}

    def point(self, params: Params) -> Array:
        whole = {**params, **self.fixed}
        return super().point(self.structure.coefficients(whole, self.anchor))

    def take(self, which: Integers) -> Self:
        if not self.anchor.low.ndim:  # one sample serves for every replicate
            return self
        return replace(super().take(which), anchor=self.anchor.take(which))


class _Anchored(Distribution):
    """A member of a family, by its coefficients."""

    slope, intercept, t = Parameter(), Parameter(-np.inf), Parameter(-np.inf)
    form: Structure
    anchor: Anchor

    def with_last_axis(self) -> Self:
        member = super().with_last_axis()
        vars(member).update(
            form=self.form, anchor=self.anchor.take((..., None)), domain=self.domain
        )
        return member

    def _w(self, x: Array) -> Array:
        return self.slope * self.form.axis(x, self.t, self.anchor) - self.intercept

    def _logpdf(self, x: Array) -> Array:
        y = self.form.axis(x, self.t, self.anchor)
        stretch = np.log(self.slope) + self.form.log_stretch(x, y, self.t, self.anchor)
        return self.form.law.logpdf(self.slope * y - self.intercept) + stretch

    def _logcdf(self, x: Array) -> Array:
        return self.form.law.logcdf(self._w(x))

    def _logsf(self, x: Array) -> Array:
        return self.form.law.logsf(self._w(x))


def anchor_of(structure: Structure, rows: Rows, fixed: Params) -> Anchor:
    low, high = np.asarray(rows.least_upper()), np.asarray(rows.greatest_lower())
    return structure.anchor(low, high, {k: np.full_like(low, v) for k, v in fixed.items()})


def ties_of(rows: Rows, anchor: Anchor) -> Ties:
    low, high = anchor.low[..., None], anchor.high[..., None]
    exact = rows.lower == rows.upper
    at_ends = rows.upper == low, rows.lower == high
    kinds = [*(exact & at for at in at_ends), *(~exact & at for at in at_ends), rows.lower > low]
    return Ties(*(np.vecdot(rows.counts, kind) for kind in kinds))


def surfaces_of(family: type[Distribution], rows: Rows, fixed: Params) -> LikelihoodSurfaces:
    """In the best coordinates that the family offers, and above its floor if it has one."""
    if structure := structure_of(family):
        anchor = anchor_of(structure, rows, fixed)
        if names := structure.searched(anchor):
            lowest: dict[str, Any] = {"slope": 0.0}
            if structure.floored and structure.bend not in fixed:
                floor = structure.floor(ties_of(rows, anchor))
                # A range's end must be finite for every replicate, or for none.
                lowest[structure.floored] = (
                    np.maximum(floor, -50) if np.isfinite(floor).any() else floor
                )
            ranges = Coordinates({k: Range(lowest.get(k, -np.inf), np.inf) for k in names})
            return AnchoredSurfaces(family, rows.by_kind, ranges, fixed, structure, anchor)
    return LikelihoodSurfaces(family, rows.by_kind, Coordinates.of(family, rows, fixed), fixed)
