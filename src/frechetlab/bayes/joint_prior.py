"""One prior for each free parameter of a family."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from frechetlab.bayes.prior_text import parse
from frechetlab.bayes.priors import Flat, Prior, Uniform
from frechetlab.bayes.scipy_prior import ScipyPrior
from frechetlab.bayes.tails import Tails
from frechetlab.distributions.base import Distribution, default_prior_of
from frechetlab.likelihood.solvers.choose import require_parameter


class JointPrior(dict[str, Prior]):
    """Independent priors by name. Nothing is filled in for a parameter that was left out."""

    def __init__(
        self,
        family: type[Distribution],
        given: Mapping[str, Any] | None,
        fixed: Mapping[str, float],
    ) -> None:
        free = [name for name in family.parameters if name not in fixed]
        default = {name: parse(text) for name, text in (default_prior_of(family) or {}).items()}
        if given is None and default:
            given = {name: default[name] for name in free}
        form = f"prior={{{', '.join(f'{name!r}: ...' for name in free)}}}"
        if not isinstance(given, Mapping):
            cause = "has no safe default prior" if given is None else "needs its priors by name"
            raise ValueError(f"{family.__name__} {cause}. Give {form}, using fl.priors.")
        for name in given:
            require_parameter(family, name)
        if set(given) != set(free):
            raise ValueError(f"Give one prior for each free parameter, {form}; got {list(given)}.")
        super().__init__({name: _as_prior(name, given[name]) for name in free})
        self.family, self.is_default = family, self == default

        self.tails: dict[str, Tails] = {}
        # Of the part of the prior that lies in range; a cut prior is scaled up by it.
        self.log_mass = 0.0
        for name, prior in self.items():
            parameter = family.parameters[name]
            self.tails[name] = tails = prior.tails.within(parameter.lower, parameter.upper)
            ends = tails.lower, tails.upper
            if isinstance(prior, Flat) and tails.proper:  # so it has a mass, and can be drawn from
                self[name] = Uniform(*ends)
                continue
            mass = float(np.diff(prior.cdf(ends))[0]) if prior.tails.proper else 1.0
            if tails.lower >= tails.upper or mass < 1e-9:
                raise ValueError(f"The prior {prior} allows no value that the {name} can take.")
            self.log_mass += np.log(mass)

    def describe(self) -> str:
        """The prior, in words."""
        if self.is_default and not self.family.default_prior:
            flat = [name for name, prior in self.items() if isinstance(prior, Flat)]
            scales = [name for name in self if name not in flat]
            product = scales[0] if len(scales) == 1 else f"({'·'.join(scales)})"
            return f"the reference prior 1/{product}" + "".join(f", flat in the {k}" for k in flat)
        parts = []
        for name, prior in self.items():
            cut = self.tails[name].lower, self.tails[name].upper
            is_whole = cut == (prior.tails.lower, prior.tails.upper)
            parts.append(
                f"{name} ~ {prior}" + ("" if is_whole else " cut to ({:g}, {:g})".format(*cut))
            )
        return ", ".join(parts)

    def notes(self) -> list[str]:
        """The prior, and where a default comes from."""
        source = f" This is the default. {self.family.prior_source}"
        return [
            f"Prior: {self.describe()}."
            + source * (self.is_default and bool(self.family.prior_source))
        ]


def _as_prior(name: str, prior: Any) -> Prior:
    if isinstance(prior, Prior):
        return prior
    if hasattr(prior, "dist") and hasattr(prior.dist, "logpdf"):
        return ScipyPrior(prior)
    raise ValueError(
        f"The prior for {name} must come from fl.priors, as in Gamma(shape=2, rate=1), or be a "
        f"frozen continuous SciPy distribution; got {prior!r}."
    )
