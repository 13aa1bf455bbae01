"""Every family by the short name that the command line and JSON results use."""

from frechetlab.distributions import composed_exponential, frechet_extensions
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.exponential import Exponential
from frechetlab.distributions.frechet import Frechet
from frechetlab.distributions.frechet3 import Frechet3
from frechetlab.distributions.gev import GEV
from frechetlab.distributions.gumbel import Gumbel
from frechetlab.distributions.loglogistic import LogLogistic
from frechetlab.distributions.lognormal import LogNormal
from frechetlab.distributions.weibull import Weibull
from frechetlab.distributions.weibull3 import Weibull3

FAMILIES: dict[str, type[Distribution]] = {
    "frechet": Frechet,
    "frechet3": Frechet3,
    "weibull": Weibull,
    "weibull3": Weibull3,
    "exponential": Exponential,
    "lognormal": LogNormal,
    "loglogistic": LogLogistic,
    "gumbel": Gumbel,
    "gev": GEV,
    "cfe": composed_exponential.ComposedFrechetExponential,
    "cwe": composed_exponential.ComposedWeibullExponential,
    "cee": composed_exponential.ComposedExponentialExponential,
    "exponentiated": frechet_extensions.ExponentiatedFrechet,
    "generalised": frechet_extensions.ExponentiatedGeneralisedFrechet,
    "transmuted": frechet_extensions.TransmutedExponentiatedFrechet,
    "topp-leone": frechet_extensions.ToppLeoneFrechet,
    "alpha-power": frechet_extensions.AlphaPowerFrechet,
}


def short_name(family: type[Distribution] | str) -> str:
    """For a family or its class's name. A family of one's own keeps that name."""
    name = family if isinstance(family, str) else family.__name__
    return next((short for short, known in FAMILIES.items() if known.__name__ == name), name)
