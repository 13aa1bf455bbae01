"""Bootstrap refits, and studentised intervals from them."""

import numpy as np

from frechetlab.arrays import Rng, as_count
from frechetlab.data.batch import SampleBatch
from frechetlab.data.sample import Sample
from frechetlab.likelihood.intervals.wald import in_coordinates
from frechetlab.likelihood.many import Fits, fit_many
from frechetlab.likelihood.maximum import Maximum

_VALUES_AT_ONCE = 2_000_000
# A limit that rests on fewer refits beyond it than this is mostly noise.
_FEWEST_IN_A_TAIL = 5


def refit(fit: Maximum, replicates: int, rng: Rng) -> Fits:
    """Fit new samples: reruns of the censoring plan if it is known, else resampled units."""
    replicates, generator = as_count(replicates, "replicates"), np.random.default_rng(rng)
    sample = fit.sample
    at_once = max(1, _VALUES_AT_ONCE // (sample.plan.n if sample.plan else sample.counts.size))
    parts = []
    for done in range(0, replicates, at_once):
        size = min(at_once, replicates - done)
        if sample.plan:
            batch = sample.plan.simulate_many(fit.distribution, size, generator)
        else:
            batch = _resample(sample, size, generator)
        parts.append(fit_many(fit.family, batch, fixed=fit.fixed, method=fit.method))
    return Fits.join(parts)


def _resample(sample: Sample, size: int, rng: np.random.Generator) -> SampleBatch:
    counts = rng.multinomial(sample.n, sample.counts / sample.n, size)
    lower, upper, _ = np.broadcast_arrays(sample.lower, sample.upper, counts)
    return SampleBatch(lower, upper, counts)


def bootstrap_limits(fit: Maximum, refits: Fits, name: str, level: float) -> tuple[float, float]:
    """The Wald interval with the refits' own quantiles of (estimate − truth)/SE for ±z."""
    tail = (1 - level) / 2
    require_enough_replicates(int(refits.ok.sum()), len(refits), level)
    spans = refits.coordinates[name]
    u, sd = in_coordinates(spans, refits.params[name], refits.curvature_se[name])
    pivots = ((u - spans.coordinate(fit.params[name])) / sd)[refits.ok]
    # The (B + 1)p-th order statistic makes the coverage exact when the pivot is.
    low, high = np.quantile(pivots, [tail, 1 - tail], method="weibull")
    span = fit.coordinates[name]
    if np.isinf(fit.se[name]):
        return float(span.lower), float(span.upper)
    u, sd = in_coordinates(span, fit.params[name], fit.se[name])
    return float(span.value(u - high * sd)), float(span.value(u - low * sd))


def require_enough_replicates(usable: int, tried: int, level: float) -> None:
    """Raise unless each tail of an interval at this level holds several refits."""
    needed = int(np.ceil(2 * _FEWEST_IN_A_TAIL / (1 - level) - 1e-6)) - 1
    if usable < needed:
        raise ValueError(
            f"A bootstrap interval at level {level:g} needs at least {needed} replicates with an "
            f"estimate, but there are {usable} of {tried}. Ask for more replicates."
        )
