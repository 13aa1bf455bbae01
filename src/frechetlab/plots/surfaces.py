"""Pictures of a log-likelihood."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy.special import chdtri

from frechetlab.arrays import as_finite_column, as_level
from frechetlab.likelihood.fitting import Fit
from frechetlab.likelihood.intervals.wald import wald_limits
from frechetlab.likelihood.loglik import log_likelihood
from frechetlab.plots.style import COLOURS, axes_or_new, label_axes


def likelihood_contours(
    fit: Fit,
    ax: Axes | None = None,
    *,
    levels: Sequence[float] = (0.5, 0.8, 0.95),
    color: str = COLOURS["blue"],
    label: str | None = None,
    **ranges: tuple[float, float],
) -> Axes:
    """Joint likelihood-ratio regions for a fit with two free parameters, and the estimate.

    Give a range by name, as in ``shape=(1, 8)``; the first parameter is the horizontal one.
    """
    if len(fit.free) != 2 or not set(ranges) <= set(fit.free):
        raise ValueError(f"Need two free parameters, and ranges only for them; have {fit.free}.")
    if fit.method != "likelihood":
        raise ValueError("Likelihood regions need a maximum-likelihood fit.")
    ax, window = axes_or_new(ax), {**fit.interval("wald", 0.9999), **ranges}
    x, y = (np.linspace(*window[name], 70) for name in fit.free)
    params: dict[str, ArrayLike] = {**fit.fixed, fit.free[0]: x, fit.free[1]: y[:, None]}
    deviance = 2 * (fit.loglik - log_likelihood(fit.family.unchecked(params), fit.sample))
    cuts = sorted(chdtri(2, 1 - as_level(level)) for level in levels)
    deviance = np.fmin(deviance, 10 * cuts[-1])
    for cut in cuts:
        ax.contourf(x, y, deviance, [-1, cut], colors=color, alpha=0.13)
    ax.contour(x, y, deviance, cuts, colors=color, linewidths=1)
    ax.plot(*(fit.params[name] for name in fit.free), "o", color=color, label=label)
    label_axes(ax, *fit.free)
    return ax


def profile(
    fit: Fit,
    name: str,
    ax: Axes | None = None,
    *,
    values: ArrayLike | None = None,
    level: float = 0.95,
    label: str = "profile",
) -> Axes:
    """The profile log-likelihood below its peak, and the line that cuts off the interval."""
    if name not in fit.free:
        raise ValueError(f"{name!r} is not one of the free parameters {fit.free}.")
    if values is None:
        low, high = wald_limits(
            fit.coordinates[name], fit.params[name], fit.curvature_se[name], 0.999
        )
        values = np.linspace(low, high, 120)
    x, ax = as_finite_column(values, "values"), axes_or_new(ax)
    drop = chdtri(1, 1 - as_level(level)) / 2
    ax.plot(x, fit.profile(name, x) - fit.objective, label=label)
    ax.axhline(-drop, color=COLOURS["grey"], linewidth=1, linestyle=":")
    ax.set_ylim(bottom=-3 * drop, top=0.15 * drop)
    height = "Log-likelihood" if fit.method == "likelihood" else "Log product of spacings"
    label_axes(ax, name, f"{height} less its maximum")
    return ax
