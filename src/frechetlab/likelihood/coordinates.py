"""Unconstrained coordinates: each parameter's range stretched over the whole real line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from frechetlab.arrays import Array, FloatOrArray, Integers
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution


@dataclass(frozen=True)
class Range:
    """An increasing map from the real line onto (lower, upper).

    It is a logarithm with one finite end and a logit with two. With none it only removes
    `centre` and `unit`. Each field is a number, or an array with one for each replicate.
    """

    lower: FloatOrArray
    upper: FloatOrArray
    centre: FloatOrArray = 0.0
    unit: FloatOrArray = 1.0

    @cached_property
    def _finite_ends(self) -> tuple[bool, bool]:
        return bool(np.isfinite(self.lower).any()), bool(np.isfinite(self.upper).any())

    def value(self, u: Array) -> Array:
        """The parameter at coordinate `u`."""
        with np.errstate(over="ignore"):
            match self._finite_ends:
                case True, True:
                    return self.lower + (self.upper - self.lower) * expit(u)
                case True, False:
                    return self.lower + np.exp(u)
                case False, True:
                    return self.upper - np.exp(-u)
        return self.centre + self.unit * u

    def coordinate(self, value: ArrayLike) -> Array:
        """The inverse of `value`; NaN outside the range."""
        with np.errstate(divide="ignore", invalid="ignore"):
            above, below = np.subtract(value, self.lower), np.subtract(self.upper, value)
            match self._finite_ends:
                case True, True:
                    return np.log(above) - np.log(below)
                case True, False:
                    return np.log(above)
                case False, True:
                    return -np.log(below)
        return np.subtract(value, self.centre) / self.unit

    def log_slope(self, u: Array) -> Array:
        """log(d value / d u), the Jacobian term of a density."""
        match self._finite_ends:
            case True, True:
                tail = -np.abs(u)
                return np.log(self.upper - self.lower) + tail - 2 * np.log1p(np.exp(tail))
            case True, False:
                return u
            case False, True:
                return -u
        return np.log(self.unit) + np.zeros_like(u)

    def holds(self, value: ArrayLike) -> Any:
        """Whether a value lies strictly inside; a far coordinate can round onto an end."""
        return (value > self.lower) & (value < self.upper)

    def take(self, replicates: Integers | int) -> "Range":
        values = (self.lower, self.upper, self.centre, self.unit)
        return Range(*(value[replicates] if np.ndim(value) else value for value in values))


class Coordinates(dict[str, Range]):
    """A range for each free parameter. A point holds their coordinates along its last axis."""

    @classmethod
    def of(
        cls, family: type[Distribution], rows: Rows, fixed: Mapping[str, Any] | None = None
    ) -> "Coordinates":
        """The coordinates of the parameters that are not `fixed`, on the scale of the data."""
        ranges = cls()
        for name, parameter in family.parameters.items():
            if name not in (fixed or {}):
                scaling = _centre_and_spread(rows) if parameter.in_data_units else ()
                upper = rows.least_upper() if parameter.below_data else parameter.upper
                ranges[name] = Range(parameter.lower, upper, *scaling)
        return ranges

    @classmethod
    def join(cls, parts: Sequence["Coordinates"], lengths: Sequence[int]) -> "Coordinates":
        """The coordinates of several batches of the given lengths, end to end."""

        def joined(name: str, field: str) -> Array:
            values = (getattr(part[name], field) for part in parts)
            return np.concatenate(list(map(np.full, lengths, values)))

        names = [field.name for field in fields(Range)]
        return cls({name: Range(*(joined(name, field) for field in names)) for name in parts[0]})

    def params(self, points: Array) -> dict[str, Array]:
        """The parameters at these points, by name."""
        return {name: span.value(points[..., i]) for i, (name, span) in enumerate(self.items())}

    def point(self, params: Mapping[str, ArrayLike]) -> Array:
        """The inverse of `params`."""
        columns = (span.coordinate(params[name]) for name, span in self.items())
        return np.stack(np.broadcast_arrays(*columns), axis=-1)

    def log_jacobian(self, points: Array) -> FloatOrArray:
        """What a density of the parameters gains as a density of the coordinates."""
        return sum(span.log_slope(points[..., i]) for i, span in enumerate(self.values()))

    def log_slopes(self, points: Array) -> Array:
        """Each parameter's Jacobian term, along the last axis."""
        columns = [span.log_slope(points[..., i]) for i, span in enumerate(self.values())]
        return np.stack(columns, axis=-1)

    def nearest_point(self, params: Mapping[str, ArrayLike]) -> Array:
        """Like `point`, with a value that is out of range replaced by a middling one."""
        return np.nan_to_num(self.point(params), nan=0.0, posinf=0.0, neginf=0.0)

    def hold(self, params: Mapping[str, Array]) -> Any:
        """Whether every parameter lies strictly inside its range."""
        inside = True
        for name, span in self.items():
            inside = inside & span.holds(params[name])
        return inside

    def take(self, replicates: Integers | int) -> "Coordinates":
        return Coordinates({name: span.take(replicates) for name, span in self.items()})


def typical_values(rows: Rows) -> Array:
    """A finite stand-in for each row, good enough for a first guess; NaN where there is none."""
    lower = np.where(np.isfinite(rows.lower), rows.lower, rows.upper)
    upper = np.where(np.isfinite(rows.upper), rows.upper, rows.lower)
    with np.errstate(invalid="ignore"):
        return np.where(rows.counts > 0, lower / 2 + upper / 2, np.nan)


def _centre_and_spread(rows: Rows) -> tuple[Array, Array]:
    x = typical_values(rows)
    centre = np.nanmedian(x, axis=-1)
    spread = np.nanmean(np.abs(x - np.expand_dims(centre, -1)), axis=-1)
    return centre, np.where(spread > 0, spread, np.where(centre == 0, 1.0, np.abs(centre)))
