"""Where chains and walkers begin."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, as_floats, require
from frechetlab.bayes.posterior import Posterior


def scattered(posterior: Posterior, count: int, rng: np.random.Generator) -> dict[str, Array]:
    """Parameters around the mode, spread as the posterior is, so that units play no part."""
    working = posterior.working
    mode, covariance = working.bulk
    offsets, top = normal_offsets(covariance, count, rng), working.log_density(mode)
    # A skewed posterior can put a start over a cliff, where a walker would stay for good. It is
    # drawn afresh: pulling it back would line the walkers up on the edge, where spikes are.
    while (lost := working.log_density(mode + offsets) < top - 20).any():
        covariance = covariance / 2
        offsets[lost] = normal_offsets(covariance, int(lost.sum()), rng)
    return working.params(mode + offsets)


def normal_offsets(covariance: Array, count: int, rng: np.random.Generator) -> Array:
    """Normal vectors with mean 0."""
    return rng.standard_normal((count, len(covariance))) @ np.linalg.cholesky(covariance).T


def given(posterior: Posterior, start: Mapping[str, ArrayLike], count: int) -> dict[str, Array]:
    """The caller's start, as `count` values of each parameter."""
    if not isinstance(start, Mapping) or set(start) != set(posterior.names):
        raise ValueError(f"start must be a dict of {posterior.names}, but got {start!r}.")
    params = {}
    for name, span in posterior.coordinates.items():
        value = as_floats(start[name], f"The start of {name}")
        if value.shape not in [(), (count,)]:
            raise ValueError(f"Give one start for {name}, or {count}; got shape {value.shape}.")
        rule = f"The start of {name} must lie between {span.lower:g} and {span.upper:g}"
        require(span.holds(value), value, rule)
        params[name] = np.full(count, value)
    if not np.isfinite(posterior.log_density(**params)).all():
        raise ValueError("The posterior density is 0 at the start, to a float's precision.")
    return params
