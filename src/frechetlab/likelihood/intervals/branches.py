"""Where else a profile may be higher. Unless the likelihood is concave, it can have branches."""

from typing import NamedTuple

import numpy as np

from frechetlab.arrays import Array, Mask
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import is_location_scale
from frechetlab.likelihood.maximum import Maximum
from frechetlab.likelihood.solvers.bent import Bent
from frechetlab.likelihood.solvers.general import origins_for
from frechetlab.likelihood.solvers.terms import Columns
from frechetlab.likelihood.surfaces import AnchoredSurfaces, LikelihoodSurfaces, ties_of

# With more exact values than this, no second branch comes near the first.
_ONE_BRANCH = 2000
# Nor does one with this many units, if the likelihood accepts only so short a stretch of t.
_MANY_UNITS, _SHORT_STRETCH = 50, 2.5


class Branches(NamedTuple):
    """Points to try, of which some should `always` be. `spiked` if the likelihood is unbounded."""

    points: Array
    always: Mask
    spiked: bool


def branches_of(
    fit: Maximum, surfaces: LikelihoodSurfaces, rows: Rows, cut: float
) -> Branches | None:
    """Where a search would begin; and, where there is a scan, its points that are above the cut."""
    if is_location_scale(fit.family) or fit.sample.n_exact > _ONE_BRANCH:
        return None
    points = origins_for(surfaces, rows)[:, 0]
    searched = Branches(points, np.ones(len(points), dtype=bool), fit.is_local)
    if (
        not isinstance(surfaces, AnchoredSurfaces)
        or surfaces.structure.held(surfaces.anchor) is None
    ):
        return searched
    if "bend" not in surfaces.coordinates:
        return None
    structure = surfaces.structure
    bent = Bent(structure, Columns.of(rows.by_kind), surfaces.anchor.take(None))
    curve = bent.curve(bent.grid(), ties_of(rows, bent.anchor))
    heights = curve.heights[:, 0]
    log_slope, intercept, t = curve.points[:, heights > cut, 0]
    if not t.size or (np.ptp(t) < _SHORT_STRETCH and fit.sample.n >= _MANY_UNITS):
        return None
    slope = np.exp(log_slope + 1e-3)  # just off any floor
    scanned = surfaces.coordinates.nearest_point(
        {"slope": slope, "intercept": intercept, "bend": structure.searched_bend(slope, t)}
    )
    before, after = np.r_[-np.inf, heights[:-1]], np.r_[heights[1:], -np.inf]
    ends, peaks = np.minimum(before, after) <= cut, heights > np.maximum(before, after) + 1e-6
    always = (ends | peaks)[heights > cut]
    if structure.moves_its_ends:
        scanned, always = np.r_[scanned, searched.points], np.r_[always, searched.always]
    return Branches(scanned, always, fit.is_local)
