"""What a family declares about itself, so that it is fitted with exact derivatives.

The family is one in which  w = slope·y − intercept  has a standard law, where y is x on some
axis. The log-likelihood is then concave in (slope, intercept) under any censoring. A third
parameter may bend the axis, by an amount t. These three *coefficients* are measured from the
data's own ends, so they are free of units, and at every value of them the data are possible.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from frechetlab.arrays import Array, FloatOrArray
from frechetlab.distributions.laws import Law
from frechetlab.logspace import log_ratio

COEFFICIENTS = ("slope", "intercept", "bend")
Params = Mapping[str, FloatOrArray]


class Anchor(NamedTuple):
    """Some unit lies at or below `low`, and some at or above `high`. Each is by replicate."""

    low: Array
    high: Array
    fixed: Params

    def take(self, index: Any) -> "Anchor":
        """Index each array: by replicates, or by `np.s_[..., None]` to line up with rows."""
        fixed = {name: value[index] for name, value in self.fixed.items()}
        return Anchor(self.low[index], self.high[index], fixed)


class Ties(NamedTuple):
    """Numbers of units: exactly at an anchor's two ends, censored from there outward, and above
    its low end."""

    low: Array
    high: Array
    censored_low: Array
    censored_high: Array
    above: Array

    def take(self, index: Any) -> "Ties":
        return Ties(*(counts[index] for counts in self))


class Role(NamedTuple):
    """A parameter's name, and the power of it, 1 or −1, that plays some part."""

    name: str
    power: int

    @classmethod
    def of(cls, text: str) -> "Role":
        return cls(text.removeprefix("1/"), -1 if text.startswith("1/") else 1)

    def raised(self, value: Array) -> Array:
        return value if self.power > 0 else 1 / value

    def toward(self, end: int) -> str:
        """The parameter's limit, as its part falls to 0 (end 0) or grows without bound (end 1)."""
        return f"{self.name} → {'0∞'[end if self.power > 0 else 1 - end]}"


@dataclass(frozen=True)
class Structure:
    """`slope` and `centre` name parameters, as in "shape" or "1/rate". With no `slope` it is 1.

    `simpler` lists families to suggest where this one has no maximum.
    """

    law: Law
    slope: str
    centre: str
    simpler: tuple[type, ...] = ()

    # The parameter that bends the axis, if there is one.
    bend: ClassVar[str] = ""
    # Whether an end of the support depends on several parameters at once.
    moves_its_ends: ClassVar[bool] = False
    # The coefficient, if any, below whose `floor` the likelihood is unbounded as t → −∞.
    floored: ClassVar[str] = ""
    # As t → −∞ and ∞, the end (0 or 1) of its range toward which each parameter runs.
    limits: ClassVar[tuple[dict[str, int], dict[str, int]]] = ({}, {})

    @cached_property
    def slope_role(self) -> Role:
        return Role.of(self.slope)

    @cached_property
    def centre_role(self) -> Role:
        return Role.of(self.centre)

    def anchor(self, low: Array, high: Array, fixed: Params) -> Anchor:
        return Anchor(low, high, fixed)

    def axis(self, x: Array, t: Any, anchor: Anchor) -> Array:
        """y, which is infinite outside the support."""
        raise NotImplementedError

    def log_stretch(self, x: Array, y: Array, t: Any, anchor: Anchor) -> Array:
        """log dy/dx."""
        raise NotImplementedError

    def held(self, anchor: Anchor) -> dict[str, Array] | None:
        """The coefficients that the fixed parameters set; None if they tie several together."""
        raise NotImplementedError

    def params(self, slope: Array, intercept: Array, t: Any, anchor: Anchor) -> dict[str, Array]:
        raise NotImplementedError

    def coefficients(self, params: Params, anchor: Anchor) -> dict[str, Array]:
        """The `searched` coefficients at these parameters."""
        raise NotImplementedError

    def log_volume(self, params: Params, slope: Array, t: Any, anchor: Anchor) -> Array:
        """log |∂ parameters / ∂ searched coefficients|, with the slope and the centre both free."""
        raise NotImplementedError

    def searched(self, anchor: Anchor) -> list[str]:
        """The coefficients that a search must move; none if they are no help."""
        held = self.held(anchor) or {}
        return [name for name in COEFFICIENTS[: 2 + bool(self.bend)] if name not in held]

    def completed(self, searched: Params, anchor: Anchor) -> tuple[Array, Array, Any]:
        """The slope, the intercept and t, from the `searched` coefficients."""
        every = {**searched, **(self.held(anchor) or {})}
        return every["slope"], every["intercept"], every.get("bend")

    def centre_toward(self, end: int) -> str:
        return self.centre_role.toward(end)

    # Only for a structure with a bend.

    def bending(self, x: Array, y: Array, t: Array, anchor: Anchor) -> tuple[Array, ...]:
        """The first and second derivatives in t of y, and then of `log_stretch`."""
        raise NotImplementedError

    def grid(self, bounds: Array, anchor: Anchor) -> Array:
        """Values of t, (point, replicate), from one limit to the other. Unused `bounds` are NaN."""
        raise NotImplementedError

    def searched_bend(self, slope: Array, t: Array) -> Array:
        return t

    def first_bend(self, x: Array, counts: Array, anchor: Anchor) -> Array | None:
        """A t from which a climb may replace the scan, if the curve seldom has two peaks."""
        return None

    def unbounded(self, ties: Ties, fixed: Params) -> tuple[Any, Any]:
        """Whether the likelihood is unbounded as t → −∞, and as t → ∞."""
        return False, False

    def floor(self, ties: Ties) -> Array:
        """−∞ or 0, the end of the coefficient's range, where there is no spike."""
        raise NotImplementedError

    def least_slope(self, t: Array, floor: Array) -> Array:
        """The slope at the `floor`."""
        raise NotImplementedError

    def best_end(self, t: Array, heights: Array) -> int:
        """The end, 0 or 1, toward which a curve with no peak rises."""
        return int(heights[-1] > heights[0] - 1e-3)

    def why_no_peak(self, end: int, anchor: Anchor) -> str:
        raise NotImplementedError

    def tied_at(self, end: int, ties: Ties) -> Array:
        """The exact values that the support closes in on, as t runs to this end."""
        return ties.low


@dataclass(frozen=True)
class OnLine(Structure):
    """A location and a scale on x itself. y runs from 0 to 1 across the data."""

    slope: str = "1/scale"
    centre: str = "location"

    def anchor(self, low: Array, high: Array, fixed: Params) -> Anchor:
        if (location := fixed.get(self.centre)) is not None:
            low, high = np.minimum(low, location), np.maximum(high, location)
        return Anchor(low, high, fixed)

    def _origin_and_unit(self, anchor: Anchor) -> tuple[Array, Array]:
        unit = anchor.fixed.get(self.slope_role.name, anchor.high - anchor.low)
        return anchor.fixed.get(self.centre, anchor.low), np.where(unit > 0, unit, 1.0)

    def axis(self, x: Array, t: Any, anchor: Anchor) -> Array:
        origin, unit = self._origin_and_unit(anchor)
        return (x - origin) / unit

    def log_stretch(self, x: Array, y: Array, t: Any, anchor: Anchor) -> Array:
        return np.zeros(y.shape) - np.log(self._origin_and_unit(anchor)[1])

    def held(self, anchor: Anchor) -> dict[str, Array] | None:
        values = {self.slope_role.name: ("slope", 1.0), self.centre: ("intercept", 0.0)}
        return {values[k][0]: np.full_like(anchor.low, values[k][1]) for k in anchor.fixed}

    def params(self, slope: Array, intercept: Array, t: Any, anchor: Anchor) -> dict[str, Array]:
        origin, unit = self._origin_and_unit(anchor)
        scale = unit / slope
        return {self.centre: origin + scale * intercept, self.slope_role.name: scale}

    def coefficients(self, params: Params, anchor: Anchor) -> dict[str, Array]:
        (origin, unit), scale = self._origin_and_unit(anchor), params[self.slope_role.name]
        return {"slope": unit / scale, "intercept": (params[self.centre] - origin) / scale}

    def log_volume(self, params: Params, slope: Array, t: Any, anchor: Anchor) -> Array:
        return 2 * np.log(params[self.slope_role.name]) - np.log(slope)

    def centre_toward(self, end: int) -> str:
        return f"{self.centre} → {('−∞', '∞')[end]}"


@dataclass(frozen=True)
class OnLogs(Structure):
    """A location and a scale on log u, where u is x unless a subclass bends it."""

    slope: str = "shape"
    centre: str = "scale"

    def bent(self, x: Array, t: Any, anchor: Anchor) -> Array:
        """u."""
        return x

    def bend_at(self, value: Array, anchor: Anchor) -> Array:
        """t, at this value of the parameter that bends."""
        raise NotImplementedError

    def reference(self, t: Any, anchor: Anchor) -> Array:
        """The u at which y is 0."""
        if self.centre_role.name in anchor.fixed:
            return self.centre_role.raised(anchor.fixed[self.centre_role.name])
        return self.bent(anchor.low, t, anchor)

    def axis(self, x: Array, t: Any, anchor: Anchor) -> Array:
        return log_ratio(self.bent(x, t, anchor), self.reference(t, anchor))

    def log_stretch(self, x: Array, y: Array, t: Any, anchor: Anchor) -> Array:
        return -np.log(self.reference(t, anchor)) - y

    def held(self, anchor: Anchor) -> dict[str, Array] | None:
        held, slope = {}, self.slope_role
        if slope.name in anchor.fixed or not slope.name:
            held["slope"] = slope.raised(anchor.fixed.get(slope.name, np.ones_like(anchor.low)))
        if self.centre_role.name in anchor.fixed:
            held["intercept"] = np.zeros_like(anchor.low)
        if self.bend in anchor.fixed:
            held["bend"] = self.bend_at(anchor.fixed[self.bend], anchor)
        return held

    def params(self, slope: Array, intercept: Array, t: Any, anchor: Anchor) -> dict[str, Array]:
        centre = self.centre_role.raised(self.reference(t, anchor) * np.exp(intercept / slope))
        return {self.slope_role.name: self.slope_role.raised(slope), self.centre_role.name: centre}

    def coefficients(self, params: Params, anchor: Anchor) -> dict[str, Array]:
        slope = self.slope_role.raised(params.get(self.slope_role.name, 1.0))
        t: Any = self.bend_at(params[self.bend], anchor) if self.bend else None
        centre = self.centre_role.raised(params[self.centre_role.name])
        intercept = slope * log_ratio(centre, self.reference(t, anchor))
        return {"slope": slope, "intercept": intercept, "bend": t}

    def log_volume(self, params: Params, slope: Array, t: Any, anchor: Anchor) -> Array:
        logs = (np.log(params[role.name]) for role in (self.slope_role, self.centre_role))
        return sum(logs) - 2 * np.log(slope)
