"""The figure in a report. It uses no window, and leaves Matplotlib's settings alone."""

import textwrap
from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from frechetlab import plots
from frechetlab.comparison.comparing import Comparison
from frechetlab.data.sample import Sample
from frechetlab.distributions.base import Distribution, is_location_scale
from frechetlab.distributions.catalogue import FAMILIES
from frechetlab.plots.models import Models
from frechetlab.plots.style import STYLE
from frechetlab.reports.findings import Findings

Panels = dict[str, Callable[[Axes], Any]]
_MOST_MODELS = 4


def of_analysis(found: Findings) -> Figure:
    draws: Any = found.draws
    models: dict[str, Any] = {"fitted": found.fit} if found.fit else {}
    if draws is not None:
        medians = {name: np.median(x) for name, x in draws.items()}
        models["posterior medians"] = draws.posterior.distribution(medians)
    panels = _over_the_data(found.sample, models, found.family)
    for name in draws or ():
        panels[f"Posterior of the {name}"] = partial(plots.marginal, draws, name)
        panels[f"Trace of the {name}"] = partial(plots.trace, draws, name)
    if found.return_levels:
        result: Any = found.fit if draws is None else draws
        longest = max(100, *next(iter(found.return_levels.values())).at)
        panels["Return levels"] = partial(
            plots.return_levels,
            result,
            longest=longest,
            level=found.level,
            xlabel="Return period (observations)",
            ylabel=_label(found.sample),
        )
    return _laid_out(panels)


def of_comparison(comparison: Comparison) -> Figure:
    """The families with the lowest AIC."""
    best = sorted(comparison.fits.items(), key=lambda entry: entry[1].aic)[:_MOST_MODELS]
    return _laid_out(_over_the_data(comparison.sample, dict(best)))


def _label(sample: Sample) -> str:
    return textwrap.shorten(getattr(sample, "label", "value"), 45, placeholder="…")


def _over_the_data(
    sample: Sample, models: Models, family: type[Distribution] = Distribution
) -> Panels:
    paper = FAMILIES.get(family.probability_paper, family)
    if not is_location_scale(paper):
        paper = FAMILIES["frechet"]
    if paper.domain[0] == 0 and not np.all(sample.upper > 0):
        paper = FAMILIES["gumbel"]
    draw: dict[str, Callable[..., Any]] = {
        "CDF over Kaplan–Meier": plots.cdf,
        f"Probability plot ({paper.__name__.replace('Frechet', 'Fréchet')} axes)": partial(
            plots.probability, paper=paper
        ),
        "Density": plots.density,
        "Hazard": plots.hazard,
    }
    return {k: partial(f, sample, models, xlabel=_label(sample)) for k, f in draw.items()}


def _laid_out(panels: Panels) -> Figure:
    rows = -(-len(panels) // 2)
    with mpl.rc_context(STYLE):
        figure = Figure(figsize=(9, 3.2 * rows))
        for place, (title, draw) in enumerate(panels.items(), start=1):
            ax = figure.add_subplot(rows, 2, place)
            try:
                draw(ax)
            except ValueError as error:
                reason = textwrap.fill(f"Not drawn: {error}", 45)
                ax.clear()
                ax.text(0.5, 0.5, reason, ha="center", va="center", parse_math=False)
                ax.set_axis_off()
            ax.set_title(title)
    return figure
