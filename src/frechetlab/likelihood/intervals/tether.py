"""How far a quantity can go before its profile likelihood falls to a cut.

Holding a quantity fixed can leave no possible start, so here it is only tethered: the search
climbs the log-likelihood less a spring's energy. Wherever such a climb settles is on the
quantity's profile, and the spring's tension is the profile's slope. The tether is drawn out from
the estimate, by Newton's method, until the height is the cut's.

A point above the cut is proof that the limit lies further out. A point below it counts only if
its climb settled.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from frechetlab.arrays import Array, Integers, Mask
from frechetlab.likelihood.intervals.branches import Branches
from frechetlab.likelihood.intervals.wald import Quantity
from frechetlab.likelihood.solvers.ascent import Ascent, ascend, settle_corners
from frechetlab.likelihood.surfaces import LikelihoodSurfaces

_AT_THE_CUT = 1e-3  # in log-likelihood; the slope then gives the rest, to the square of this
_STRIDE, _STIFFNESS = 0.7, 50.0
_SPIKE = 20.0  # this far above the peak, a climb is on its way to infinity


@dataclass(frozen=True)
class Tethers:
    """One for each limit. `unit` is a standard error of g, negative for a lower limit.

    Distances are asinh((g − estimate)/unit), so that equal strides soon reach any size.
    """

    surfaces: LikelihoodSurfaces
    g: Quantity
    at: Array
    estimate: Array
    unit: Array
    target: Array
    stiffness: Array

    def take(self, which: Integers) -> "Tethers":
        arrays = ("at", "estimate", "unit", "target", "stiffness")
        return replace(self, **{name: getattr(self, name)[which] for name in arrays})

    def distance(self, points: Array) -> Array:
        return np.arcsinh(
            (self.g(self.surfaces.params(points), self.at) - self.estimate) / self.unit
        )

    def energy(self, distance: Array) -> Array:
        return self.stiffness * (distance - self.target) ** 2 / 2

    def __call__(self, points: Array) -> Array:
        height = self.surfaces(points) - self.energy(self.distance(points))
        return np.where(np.isfinite(height), height, -np.inf)


class Reached(NamedTuple):
    """The limit if `crossed`. Otherwise the furthest value seen above the cut, and the search
    either went to the `end` of its reach or could not be followed further."""

    value: Array
    crossed: Mask
    end: Mask


def draw_out(
    tethers: Tethers, peak: Array, cut: float, fall: float, reach: Array, branches: Branches | None
) -> Reached:
    """Find where each profile meets the `cut`, which is `fall` below the `peak`, within `reach`."""
    walk = _Walk(tethers, peak, cut, fall, np.arcsinh(reach / np.abs(tethers.unit)))
    walk.on(np.flatnonzero(np.isfinite(walk.furthest + walk.last.value)))
    for _ in range(3):
        before = walk.inside.copy()
        if not (branches and walk.crossed.any() and (beaten := walk.try_from(branches)).size):
            break
        walk.on(beaten)
        # A branch that gets no further leaves the first limit standing.
        back = beaten[walk.inside[beaten] <= before[beaten]]
        walk.inside[back], walk.crossed[back], walk.end[back] = before[back], True, False
    return Reached(tethers.estimate + tethers.unit * np.sinh(walk.inside), walk.crossed, walk.end)


class _Walk:
    """Each tether's `last` climb, at some `distance`, with `room` above the cut and a `slope`.

    The limit lies between `inside`, where the point `safe` is, and `outside`. A `dip` is a
    distance by which the profile has turned up again. `caution` shortens strides after a failure.
    """

    def __init__(
        self, tethers: Tethers, peak: Array, cut: float, fall: float, furthest: Array
    ) -> None:
        self.tethers, self.cut, self.fall, self.furthest = tethers, cut, fall, furthest
        count, top = len(tethers.at), ascend(tethers.surfaces, peak[None], 2)
        self.last = top.take(np.zeros(count, np.intp))
        self.safe = self.last.point.copy()
        self.distance, self.slope, self.inside = np.zeros((3, count))
        self.room, self.outside = np.full(count, fall), np.full(count, np.inf)
        self.dip, self.caution = np.full(count, np.inf), np.ones(count)
        self.crossed, self.end = np.zeros((2, count), dtype=bool)

    def on(self, going: Integers) -> None:
        for _ in range(60):
            lost = (self.caution < 1e-2) | (self.outside - self.inside < 1e-9)
            if not (going := going[~(self.crossed | self.end | lost)[going]]).size:
                break
            self._aim(going)
            self._record(going, self._climb(self.tethers.take(going), self.last.take(going)))

    def _climb(self, tethers: Tethers, start: Ascent) -> Ascent:
        variances, turns = np.linalg.eigh(np.nan_to_num(start.covariance))
        axes = turns * np.sqrt(np.clip(variances, 1e-24, 1.0))[:, None]
        top = ascend(tethers, start.point, 60, axes, close=1e-6)
        return settle_corners(tethers, top) if tethers.surfaces.has_corners else top

    def _aim(self, i: Integers) -> None:
        distance, slope, inside = self.distance[i], self.slope[i], self.inside[i]
        # The square root of the fall is nearly straight, so Newton's method is used on that.
        root, wanted = np.sqrt(2 * (self.fall - self.room[i])), np.sqrt(2 * self.fall)
        goal = np.where(slope < 0, distance - (wanted - root) * root / slope, np.inf)
        stride = np.where(inside > 0, np.maximum(_STRIDE, inside / 3), 1.0) * self.caution[i]
        goal = np.fmin(goal, np.minimum(inside + stride, self.furthest[i] + 0.1))
        beyond = np.minimum(self.outside[i], self.dip[i])
        bracketed = (goal > inside) & (goal < beyond) & np.isinf(self.dip[i])
        goal = np.where(bracketed, goal, (inside + np.fmin(beyond, inside + 2 * stride)) / 2)
        stiffness = np.maximum(_STIFFNESS, 20 * slope**2 / self.fall) / self.caution[i]
        self.tethers.stiffness[i], self.tethers.target[i] = stiffness, goal - slope / stiffness

    def _record(self, i: Integers, top: Ascent) -> None:
        tethers = self.tethers.take(i)
        distance = tethers.distance(top.point)
        room = top.value + tethers.energy(distance) - self.cut
        slope = tethers.stiffness * (distance - tethers.target)
        # A profile that fell and now rises has a dip in between, which may cross the cut.
        turned = (room > 0) & (slope > 1e-2) & ((self.slope[i] < -1e-2) | (self.dip[i] < np.inf))
        turned &= (
            top.settled & (distance - self.inside[i] > 0.05) & (room < 0.7 * self.fall + slope)
        )
        self.dip[i] = np.where(turned, distance, self.dip[i])
        ahead = (room > 0) & (room < self.fall + _SPIKE) & ~turned & (distance > self.inside[i])
        self.inside[i[ahead]], self.safe[i[ahead]] = distance[ahead], top.point[ahead]
        below = (room <= 0) & top.settled & (distance > self.inside[i])
        self.outside[i[below]] = np.minimum(distance, self.outside[i])[below]
        self.outside[self.outside <= self.inside] = np.inf

        useful = ahead | below
        self.last.put(i[useful], top.take(useful))
        self.last.point[i[~useful]] = self.safe[i[~useful]]
        fell, self.distance[i], self.room[i] = room < self.room[i] - 0.02, distance, room
        self.slope[i] = np.where(useful & top.settled, slope, 0.0)
        passed = self.dip < self.inside + 0.1
        self.dip[passed], self.slope[passed] = np.inf, 0.0
        self.caution[i] *= np.where(useful | turned, 1.0, 0.4)
        # At a sheer drop the cut is met within the distance's last few digits.
        sheer = (slope < -1e7) & (np.abs(room) < self.fall)
        done = top.settled & (slope < -1e-3) & ((np.abs(room) < _AT_THE_CUT) | sheer)
        self.crossed[i], self.inside[i[done]] = done, (distance - room / slope + 1e-5 * sheer)[done]
        # A profile that is still falling is followed beyond the usual reach.
        falling = i[fell & (self.inside[i] > self.furthest[i])]
        self.furthest[falling] = self.inside[falling] + _STRIDE
        self.end[i] = ~done & (self.inside[i] > self.furthest[i])

    def try_from(self, branches: Branches) -> Integers:
        """The limits at which another start leads to a better climb. They take it up.

        The starts include the best placed in each third of the branches, and the walks' own ends.
        """
        i, points = np.flatnonzero(self.crossed), branches.points
        each = np.repeat(points[:, None], i.size, axis=1)
        merits, thirds = self.tethers.take(i)(each), np.array_split(np.arange(len(points)), 3)
        placed = [points[part[merits[part].argmax(axis=0)]] for part in thirds if part.size > 1]
        ends = np.repeat(self.safe[:: 1 + len(self.safe) // 9, None], i.size, axis=1)
        starts = np.array([*each[branches.always], *placed, *ends])
        tethers, points = self.tethers.take(np.tile(i, len(starts))), np.vstack(list(starts))
        # A stiff spring leaves a valley too narrow to walk far along, so a soft one goes first.
        if (stiff := np.flatnonzero(tethers.stiffness > 10 * _STIFFNESS)).size:
            limits = np.tile(self.inside[i], len(starts))[stiff]
            soft = replace(tethers.take(stiff), target=limits, stiffness=0 * limits + _STIFFNESS)
            points[stiff] = ascend(soft, points[stiff], 30, close=1e-3).point
        tops = ascend(tethers, points, 60, close=1e-4)
        # Where there is a spike, a climb that does not settle may be on its way up that.
        counted = tops.settled | (not branches.spiked)
        values = np.where(counted, tops.value, -np.inf).reshape(len(starts), i.size)
        best = tops.take(values.argmax(axis=0) * i.size + np.arange(i.size))
        beaten = values.max(axis=0) > self.tethers.take(i)(self.last.point[i]) + 2 * _AT_THE_CUT
        beaten &= self.tethers.surfaces(best.point) > self.cut
        i, best = i[beaten], best.take(beaten)
        self.inside[i] = np.minimum(
            self.inside[i], self.tethers.take(i).distance(best.point) - 0.01
        )
        self.outside[i], self.slope[i], self.caution[i] = np.inf, 0.0, 1.0
        self._record(i, best)
        return i
