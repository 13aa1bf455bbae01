"""Profile likelihoods, and the limits cut from them for parameters and for functions of them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from frechetlab.arrays import Array
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import is_location_scale
from frechetlab.intervals import Intervals
from frechetlab.likelihood import notes
from frechetlab.likelihood.intervals.tether import OtherStarts, Reached, Tethers, draw_out
from frechetlab.likelihood.intervals.wald import Quantity, delta_method, in_coordinates
from frechetlab.likelihood.maximum import Maximum
from frechetlab.likelihood.solvers.bent import Bent
from frechetlab.likelihood.solvers.choose import solve
from frechetlab.likelihood.solvers.general import first_guesses, origins_for
from frechetlab.likelihood.solvers.terms import Columns
from frechetlab.likelihood.spacings import objective, rows_for
from frechetlab.likelihood.surfaces import (
    AnchoredSurfaces,
    LikelihoodSurfaces,
    surfaces_of,
    ties_of,
)

# How far to follow a logarithm: nearly to a float's end if the likelihood is concave. Any other
# may level off toward a limit of the family, and far along that there is only rounding.
_CONCAVE_REACH, _REACH = 680.0, 15.0
# With more exact values than this, no second branch of a profile comes near the first.
_ONE_BRANCH = 2000
# Nor does one with this many units, if the likelihood accepts only so short a stretch of t.
_MANY_UNITS, _SHORT_STRETCH = 50, 2.5


def profile_loglik(fit: Maximum, name: str, values: Array) -> Array:
    """The fit's objective at each of `values`, maximised over the rest; NaN if a search failed."""
    fixed, rows = {**fit.fixed, name: values}, fit.sample.as_one_replicate()
    if len(fixed) == len(fit.family.parameters):
        return objective(fit.family.unchecked(fixed), rows, fit.method)
    guesses = first_guesses(fit.family, rows.opened_at(fit.family.domain[0]))
    starts = {k: np.r_[value, guesses[k][:, 0]] for k, value in fit.params.items()}
    each = rows.take(np.zeros(values.size, np.int64))
    return solve(fit.family, each, fixed, fit.method, starts).highest


def profile_intervals(fit: Maximum, level: float) -> Intervals:
    """Where each profile first falls z²/2 below the peak, or the range's end if it never does."""
    centred, origin = fit.centred()
    surfaces, spans = _surfaces(centred), dict(centred.coordinates)
    if floor := surfaces.floor:
        spans[floor[0]] = replace(spans[floor[0]], lower=floor[1])

    def g(params: Mapping[str, Array], which: Array) -> Array:
        return np.choose(which, [span.coordinate(params[name]) for name, span in spans.items()])

    estimate, sd = np.transpose(
        [in_coordinates(span, centred.params[k], fit.curvature_se[k]) for k, span in spans.items()]
    )
    logs = np.array([np.isfinite([span.lower, span.upper]).any() for span in spans.values()])
    reach = np.where(logs, _CONCAVE_REACH if is_location_scale(fit.family) else _REACH, 1e100)
    found = _reach(
        centred, surfaces, g, np.arange(len(spans)), estimate, np.fmin(sd, 1.0), reach, level
    )
    limits, remarks = {}, []
    for i, (name, span) in enumerate(fit.coordinates.items()):
        values = (
            spans[name].value(found.value[:, i])
            + origin * fit.family.parameters[name].in_data_units
        )
        limits[name] = tuple(np.where(found.crossed[:, i], values, [span.lower, span.upper]))
        for side in np.flatnonzero(~found.crossed[:, i]).tolist():
            remarks.append(notes.no_limit(name, side, None if found.end[side, i] else values[side]))
    if floor and not found.crossed[0, fit.free.index(floor[0])]:
        remarks.append(notes.above_floor(*floor))
    remarks += notes.on_second_regions(fit, limits, level) + notes.on_local(fit)
    return Intervals(limits, level, f"profile-{fit.method} intervals", remarks)


def profile_extremes(fit: Maximum, g: Quantity, at: Array, level: float, reach: float) -> Reached:
    """The least and greatest g among the parameters that a likelihood-ratio test accepts."""
    estimate, se = delta_method(fit, g, at)
    return _reach(fit, _surfaces(fit), g, at, estimate, se, np.full(at.size, reach), level)


def _surfaces(fit: Maximum) -> LikelihoodSurfaces:
    rows = rows_for(fit.method, fit.sample.opened_at(fit.family.domain[0]).as_one_replicate())[0]
    return surfaces_of(fit.family, rows.take(0), fit.fixed)


def _reach(
    fit: Maximum,
    surfaces: LikelihoodSurfaces,
    g: Quantity,
    at: Array,
    estimate: Array,
    unit: Array,
    reach: Array,
    level: float,
) -> Reached:
    """Each field has the lower limits in one row and the upper in the next."""
    rows, weight = rows_for(
        fit.method, fit.sample.opened_at(fit.family.domain[0]).as_one_replicate()
    )
    fall, blank = weight * ndtri((1 + level) / 2) ** 2 / 2, np.zeros(2 * at.size)
    tethers = Tethers(
        surfaces, g, np.tile(at, 2), np.tile(estimate, 2), np.r_[-unit, unit], blank, blank.copy()
    )
    with np.errstate(all="ignore"):
        peak = surfaces.point(fit.params)
        others = OtherStarts(np.empty((0, peak.size)), np.empty(0, dtype=bool))
        if not is_location_scale(fit.family) and fit.sample.n_exact <= _ONE_BRANCH:
            others = _other_starts(surfaces, rows, surfaces(peak) - fall)
    found = draw_out(tethers, peak, fall, np.tile(reach, 2), others)
    return Reached(*(field.reshape(2, -1) for field in found))


def _other_starts(surfaces: LikelihoodSurfaces, rows: Rows, cut: Array) -> OtherStarts:
    """Where a search would begin; or, where there is a scan, its points that are above the cut."""
    if not (
        isinstance(surfaces, AnchoredSurfaces)
        and "bend" in surfaces.coordinates
        and surfaces.structure.held(surfaces.anchor) is not None
    ):
        points = origins_for(surfaces, rows)[:, 0]
        return OtherStarts(points, np.ones(len(points), dtype=bool))
    bent = Bent(surfaces.structure, Columns.of(rows.by_kind), surfaces.anchor.take(None))
    points, heights, _ = (x[..., 0] for x in bent.curve(bent.grid(), ties_of(rows, bent.anchor)))
    accepted = points[2, heights > cut]
    if accepted.size and np.ptp(accepted) < _SHORT_STRETCH and rows.total()[0] >= _MANY_UNITS:
        cut = np.array(np.inf)
    before, after = np.r_[-np.inf, heights[:-1]], np.r_[heights[1:], -np.inf]
    ends_and_peaks = (np.minimum(before, after) <= cut) | (
        heights > np.maximum(before, after) + 1e-6
    )
    log_slope, intercept, t = points[:, heights > cut]
    slope = np.exp(log_slope + 1e-3)  # just off any floor
    coefficients = {
        "slope": slope,
        "intercept": intercept,
        "bend": bent.structure.searched_bend(slope, t),
    }
    return OtherStarts(
        surfaces.coordinates.nearest_point(coefficients), ends_and_peaks[heights > cut]
    )
