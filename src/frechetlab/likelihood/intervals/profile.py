"""Profile likelihoods, and the limits cut from them for parameters and for functions of them."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import chdtri

from frechetlab.arrays import Array
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import is_location_scale
from frechetlab.distributions.structure import Params
from frechetlab.intervals import Intervals
from frechetlab.likelihood import notes
from frechetlab.likelihood.intervals.branches import branches_of
from frechetlab.likelihood.intervals.tether import Reached, Tethers, draw_out
from frechetlab.likelihood.intervals.wald import Quantity, delta_method, in_coordinates
from frechetlab.likelihood.maximum import Maximum
from frechetlab.likelihood.solvers.choose import solve
from frechetlab.likelihood.solvers.general import first_guesses
from frechetlab.likelihood.spacings import objective, rows_for
from frechetlab.likelihood.surfaces import (
    LikelihoodSurfaces,
    surfaces_of,
)

# How far to follow a logarithm: nearly to a float's end if the likelihood is concave. Any other
# may level off toward a limit of the family, and far along that there is only rounding.
_CONCAVE_REACH, _REACH = 680.0, 15.0


def profile_loglik(fit: Maximum, name: str, values: Array) -> Array:
    """The fit's objective at each of `values`, maximised over the rest; NaN if a search failed."""
    fixed: Params = {**fit.fixed, name: values}
    rows = fit.sample.as_one_replicate()
    if len(fixed) == len(fit.family.parameters):
        return objective(fit.family.unchecked(fixed), rows, fit.method)
    guesses = first_guesses(fit.family, rows.opened_at(fit.family.domain[0]))
    starts = {k: np.r_[value, guesses[k][:, 0]] for k, value in fit.params.items()}
    each = rows.take(np.zeros(values.size, np.int64))
    return solve(fit.family, each, fixed, fit.method, starts).highest


def profile_intervals(fit: Maximum, level: float) -> Intervals:
    """Where each profile first falls z²/2 below the peak, or the range's end if it never does."""
    centred, origin = fit.centred()
    spans, region = dict(centred.coordinates), _Region.of(centred, level)
    if floor := region.surfaces.floor:
        spans[floor[0]] = replace(spans[floor[0]], lower=floor[1])

    def g(params: Params, which: Any) -> Array:
        return np.choose(which, [span.coordinate(params[name]) for name, span in spans.items()])

    estimate, sd = np.transpose(
        [in_coordinates(span, centred.params[k], fit.curvature_se[k]) for k, span in spans.items()]
    )
    logs = np.array([np.isfinite([span.lower, span.upper]).any() for span in spans.values()])
    reach = np.where(logs, _CONCAVE_REACH if is_location_scale(fit.family) else _REACH, 1e100)
    found = region.extremes(g, np.arange(len(spans)), estimate, np.fmin(sd, 1), reach)

    limits, remarks = {}, []
    for i, (name, span) in enumerate(fit.coordinates.items()):
        shift = origin * fit.family.parameters[name].in_data_units
        values = spans[name].value(found.value[:, i]) + shift
        limits[name] = tuple(np.where(found.crossed[:, i], values, [span.lower, span.upper]))
        for side in np.flatnonzero(~found.crossed[:, i]).tolist():
            remarks.append(notes.no_limit(name, side, None if found.end[side, i] else values[side]))
    remarks += notes.on_spikes(fit, limits, floor) + notes.on_second_regions(fit, limits, level)
    return Intervals(
        limits, level, f"profile-{fit.method} intervals", remarks + notes.on_local(fit)
    )


def profile_extremes(fit: Maximum, g: Quantity, at: Array, level: float, reach: float) -> Reached:
    """The least and greatest g among the parameters that a likelihood-ratio test accepts."""
    return _Region.of(fit, level).extremes(
        g, at, *delta_method(fit, g, at), np.full(at.size, reach)
    )


class _Region(NamedTuple):
    """Where the surface is within `fall` of its height at the `top`."""

    fit: Maximum
    rows: Rows
    surfaces: LikelihoodSurfaces
    top: float
    fall: float

    @classmethod
    def of(cls, fit: Maximum, level: float) -> "_Region":
        opened = fit.sample.opened_at(fit.family.domain[0]).as_one_replicate()
        rows, weight = rows_for(fit.method, opened)
        surfaces, fall = surfaces_of(fit.family, rows.take(0), fit.fixed), chdtri(1, 1 - level) / 2
        return cls(fit, rows, surfaces, weight * fit.objective, weight * fall)

    def extremes(self, g: Quantity, at: Any, estimate: Array, unit: Array, reach: Array) -> Reached:
        """Each field has the lower limits in one row and the upper in the next."""
        at, estimate, reach, blank = (np.tile(x, 2) for x in (at, estimate, reach, 0 * reach))
        tethers = Tethers(self.surfaces, g, at, estimate, np.r_[-unit, unit], blank, blank.copy())
        cut = self.top - self.fall
        with np.errstate(all="ignore"):
            peak = self.surfaces.point(self.fit.params)
            branches = branches_of(self.fit, self.surfaces, self.rows, cut)
            found: Any = draw_out(tethers, peak, cut, self.fall, reach, branches)
        return Reached(*(field.reshape(2, -1) for field in found))
