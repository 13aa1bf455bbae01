"""The posterior by numerical integration: no randomness, and the yardstick for the other routes.

Each parameter in turn is put on a grid. At each of its values the others are integrated on a
second grid, centred and turned to fit their conditional peak, so curved ridges and funnels cost
no accuracy. Both grids use the trapezoidal rule and spread out like sinh toward their ends.

In anchored coordinates (see `working.py`) at most one parameter has an axis to itself. The others'
distributions are read from the points of one finer grid, which is staggered from slice to slice.
"""

import itertools
import warnings
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from frechetlab.arrays import Array
from frechetlab.bayes.approximation import Approximation
from frechetlab.bayes.marginal import Marginal
from frechetlab.bayes.posterior import Posterior, require_posterior
from frechetlab.bayes.slices import slice_peaks
from frechetlab.bayes.working import Working
from frechetlab.errors import ReliabilityWarning
from frechetlab.likelihood.solvers.ascent import OneSurface, Slices

_TARGET_ERROR, _LARGEST_ERROR = 2e-4, 5e-3
_REFINEMENTS = (1.0, 0.6, 0.35)
_STAGGERED_TARGET = 3e-3
_STAGGER = np.array([0.618034, 0.414214])  # their multiples fill a square evenly
_OUTER_END = 14.0
_FINE_POINTS = 8001


class _Grid(NamedTuple):
    """`inner_steps` is by the number of inner axes; `negligible` is a fall in log-density."""

    outer_step: float
    inner_steps: tuple[float, ...]
    inner_end: float
    negligible: float


_PLAIN, _STAGGERED = (
    _Grid(0.15, (1.0, 0.15, 0.4), 8.0, 60.0),
    _Grid(0.035, (1.0, 0.03, 0.25), 6.0, 25.0),
)


class Quadrature(Approximation):
    """`log_evidence` is log ∫ likelihood × prior, which means something only for proper priors.

    `error` estimates the error in any probability, by comparing grids.
    """

    log_evidence: float
    error: float

    @property
    def notes(self) -> list[str]:
        if self.error <= _LARGEST_ERROR:
            return super().notes
        return [
            *super().notes,
            f"The grid is too coarse: probabilities may be off by {self.error:.1g}.",
        ]


def quadrature(posterior: Posterior) -> Quadrature:
    """Integrate a posterior with up to three free parameters. Warns if the grid cannot settle.

    >>> import frechetlab as fl
    >>> sample = fl.plans.DoublyTypeII(20, 2, 15).apply(fl.datasets.relief_times().values)
    >>> quadrature(fl.Posterior(fl.Frechet, sample)).quantile("shape", [0.025, 0.5, 0.975]).round(2)
    array([2.48, 4.03, 5.92])
    """
    require_posterior(posterior)
    size = len(posterior.names)
    if size > 3:
        raise ValueError(f"Quadrature takes up to 3 parameters, not {size}. Use run_emcee.")
    for working in posterior._for_grids:
        if (result := _integrate(posterior, working)).error < _TARGET_ERROR:
            break
    if not result.error <= _LARGEST_ERROR:
        warnings.warn(
            f"{result.notes[-1]} Compare with run_emcee.", ReliabilityWarning, stacklevel=2
        )
    return result


def _integrate(posterior: Posterior, working: Working) -> Quadrature:
    axes = [axis for axis, owner in enumerate(working.owners) if owner] or [0]
    from_points = [name for name in posterior.names if name not in working.owners]
    for fineness in _REFINEMENTS:
        sweeps = [_sweep(working, axis, fineness, bool(from_points)) for axis in axes]
        first = sweeps[0]
        weights = np.exp(first.log_weights - first.log_total)
        keep = weights > 1e-16
        params, weights = working.params(first.points[keep]), weights[keep] / weights[keep].sum()
        odd = np.nonzero(keep)[1] % 2
        error = max(
            np.ptp([s.log_total for s in sweeps]),
            *(s.error for s in sweeps),
            *(_disagreement(params[name], weights, odd) for name in from_points),
        )
        if error < (_STAGGERED_TARGET if from_points else _TARGET_ERROR):
            break
    owners = (working.owners[axis] for axis in axes)
    marginals = {
        k: sweep.marginal for k, sweep in zip(owners, sweeps, strict=True) if k and sweep.marginal
    }
    result = Quadrature(posterior, "quadrature", params, weights, marginals)
    result.log_evidence, result.error = first.log_total, min(float(error), 1.0)
    return result


class _Sweep(NamedTuple):
    points: Array
    log_weights: Array
    log_total: float
    marginal: Marginal | None
    error: float


def _disagreement(values: Array, weights: Array, odd: Any) -> float:
    """Half the greatest gap between the CDFs that the odd and the even slices give."""
    return float(np.abs(np.cumsum((weights * (2 * odd - 1))[np.argsort(values)])).max())


def _spread(t: Array) -> Array:
    """Standard deviations from the peak, ever wider apart. The slope is cosh(t/2)."""
    return 2 * np.sinh(t / 2)


def _even(step: float, end: float) -> Array:
    count = 2 * round(end / step / 2)
    return step * np.arange(-count, count + 1, dtype=np.float64)


def _sweep(working: Working, axis: int, fineness: float, staggered: bool) -> _Sweep:
    mode, covariance = working.bulk
    grid = _STAGGERED if staggered else _PLAIN
    sd, outer_step = np.sqrt(covariance[axis, axis]), grid.outer_step * fineness
    t = _even(outer_step, _OUTER_END)
    slices = Slices(OneSurface(working.log_density), axis, mode[axis] + sd * _spread(t))
    centre, factor, height = slice_peaks(slices, mode, covariance)
    matters = np.flatnonzero(height > height.max() - grid.negligible)
    if staggered:  # keep to the mode's own hill: beyond a deep valley there can be only a spike
        deep = np.flatnonzero(~(height > height[t.size // 2] - grid.negligible))
        ends = np.r_[-1, deep[deep < t.size // 2]][-1], np.r_[deep[deep > t.size // 2], t.size][0]
        matters = np.arange(ends[0] + 1, ends[1])
    span = np.arange(max(matters[0] - 1, 0), min(matters[-1] + 2, t.size))
    span = span[np.isfinite(height[span])]
    t, slices, centre, factor = t[span], slices.take(span), centre[span], factor[span]

    others = len(mode) - 1
    inner_step = grid.inner_steps[others] * fineness
    inner = np.array(list(itertools.product(_even(inner_step, grid.inner_end), repeat=others)))
    nodes = inner[:, None] + staggered * inner_step * (np.outer(span, _STAGGER[:others]) % 1 - 0.5)
    inner_points = centre + np.einsum("pij,kpj->kpi", factor, _spread(nodes))
    log_weights = (
        np.concatenate(
            [slices(part) for part in np.array_split(inner_points, 1 + len(inner) // 20)]
        )
        + np.log(inner_step * np.cosh(nodes / 2)).sum(axis=2)
        + np.linalg.slogdet(factor)[1]
        + np.log(outer_step * sd * np.cosh(t / 2))
    )
    log_mass = logsumexp(log_weights, axis=0)
    log_total = float(logsumexp(log_mass))

    # Halving the step roughly squares the trapezoidal rule's error; 1.5 is the cautious power.
    share = np.exp(log_weights - log_total)
    every_other = (np.rint(inner / inner_step) % 2 == 0).all(axis=1)
    inner_error = np.abs(share[every_other].sum(axis=0) * 2**others - share.sum(axis=0)).sum()
    outer_error = abs(2 * share[:, ::2].sum() - 1)
    at_the_ends = share[:, [0, -1]].sum() / outer_step
    error = max(inner_error**1.5, outer_error**1.5, at_the_ends)

    if not working.owners[axis]:
        return _Sweep(slices.whole(inner_points), log_weights, log_total, None, error)
    from scipy.interpolate import CubicSpline

    fine = np.linspace(t[0], t[-1], _FINE_POINTS)
    floored = np.maximum(log_mass - log_total, -1.5 * grid.negligible)
    values = working.owned(axis, mode[axis] + sd * _spread(fine))
    marginal = Marginal.of(values, np.exp(CubicSpline(t, floored)(fine)))
    return _Sweep(slices.whole(inner_points), log_weights, log_total, marginal, error)
