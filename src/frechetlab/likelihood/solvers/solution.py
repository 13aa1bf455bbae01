"""What a solver returns for a batch of replicates."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from frechetlab.arrays import Array, Integers
from frechetlab.distributions.structure import Params
from frechetlab.likelihood.solvers import refusals
from frechetlab.likelihood.solvers.newton import Top

# A limit that fits within this much log-likelihood of the peak is as good as the peak.
FLAT_DROP = 0.1
_NUDGE = 1e-4  # in standard errors


@dataclass
class Solution:
    """Arrays with replicates first and the free parameters, in order, after them.

    A replicate in `failures` has no estimate, and its `value` is where the search ended.
    `highest` is the supremum that a profile needs, which a limit may hold; NaN if it is not known.
    `drop` is how far each profile falls toward the two ends of its range; `inf` if it plainly does.
    """

    estimates: Array
    se: Array
    correlation: Array
    value: Array
    highest: Array
    drop: Array
    failures: dict[int, ValueError]

    @classmethod
    def at(cls, top: Top, params: Callable[[Array], Params], free: list[str]) -> "Solution":
        """Carry each top into the parameters, and its axes too, by the delta method."""
        size, point, nudge = len(top.axes), top.point[:, None], np.array(_NUDGE)
        for _ in range(2):
            steps = (top.axes * nudge).swapaxes(0, 1)
            found = params(np.concatenate([point, point + steps, point - steps], axis=1))
            values = np.array([found[name] for name in free])
            moves = (values[:, 1 : size + 1] - values[:, size + 1 :]) / (2 * nudge)
            se = np.hypot.reduce(np.abs(moves), axis=1)
            # A value far from 0 has too few digits to show so small a move.
            if not np.count_nonzero(coarse := np.abs(values[:, 0]) > 1e6 * se):
                break
            nudge = np.where(coarse.any(axis=0), 0.03, nudge)
        moves /= se[:, None]
        correlation = np.einsum("ikp,jkp->pij", moves, moves)
        drop = np.full((*se.T.shape, 2), np.inf)
        solution = cls(values[:, 0].T, se.T, correlation, top.value, top.value.copy(), drop, {})
        if np.count_nonzero(lost := np.isnan(correlation[:, 0])):
            for i in np.flatnonzero(top.peaked & lost.any(axis=1)).tolist():
                solution.failures[i] = refusals.beyond_floats(free, se[:, i])
        return solution

    @classmethod
    def blank(cls, replicates: int, size: int, failures: dict[int, ValueError]) -> "Solution":
        shapes = (size,), (size,), (size, size), (), ()
        estimates, se, correlation, value, highest = (
            np.full((replicates, *shape), np.nan) for shape in shapes
        )
        drop = np.full((replicates, size, 2), np.inf)
        return cls(estimates, se, correlation, value, highest, drop, failures)

    def honest_se(self) -> Array:
        """The standard errors, with `inf` where the likelihood is flat whatever its curvature."""
        return np.where(self.drop.min(axis=-1) < FLAT_DROP, np.inf, self.se)

    def fill(self, replicates: Integers, part: "Solution") -> None:
        """Write in the solution for some of the replicates."""
        for name in ("estimates", "se", "correlation", "value", "highest", "drop"):
            getattr(self, name)[replicates] = getattr(part, name)
        self.failures.update({int(replicates[i]): error for i, error in part.failures.items()})
