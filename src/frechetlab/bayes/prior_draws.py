"""What a prior says before any data are seen."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from frechetlab.arrays import Array, Rng, as_count
from frechetlab.bayes.joint_prior import JointPrior
from frechetlab.distributions.base import Distribution, require_family
from frechetlab.likelihood.solvers.choose import checked_fixed


def draw_prior(
    family: type[Distribution],
    prior: Mapping[str, Any],
    size: int,
    rng: Rng = None,
    *,
    fixed: Mapping[str, float] | None = None,
) -> Distribution:
    """`size` members of the family, with parameters drawn from a proper prior.

    Hand the result to a plan's `simulate_many` for whole censored samples.
    """
    require_family(family)
    held, generator = checked_fixed(family, fixed), np.random.default_rng(rng)
    joint, params = JointPrior(family, prior, held), {}
    for name, each in joint.items():
        ends = joint.tails[name].lower, joint.tails[name].upper
        low, high = each.cdf(ends)
        values = each.ppf(generator.uniform(low, high, as_count(size, "size")))
        # A very diffuse prior has draws that round onto an end of the range.
        params[name] = np.clip(values, *np.nextafter(ends, ends[::-1]))
    return family(**params, **held)


def prior_predictive(
    family: type[Distribution],
    prior: Mapping[str, Any],
    size: int,
    rng: Rng = None,
    *,
    fixed: Mapping[str, float] | None = None,
) -> Array:
    """`size` independent observations, each from its own draw of the parameters.

    >>> import frechetlab as fl
    >>> prior = {"shape": fl.priors.Gamma(8, 2), "scale": fl.priors.LogNormal(0, 0.5)}
    >>> prior_predictive(fl.Frechet, prior, size=1000, rng=1).shape
    (1000,)
    """
    generator = np.random.default_rng(rng)
    return draw_prior(family, prior, size, generator, fixed=fixed).rvs(rng=generator)
