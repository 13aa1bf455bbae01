"""Likelihood and Bayesian inference for censored lifetimes and extremes."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from frechetlab import composed, prediction, studies
from frechetlab.bayes import losses, priors
from frechetlab.bayes.approximation import Approximation
from frechetlab.bayes.laplace import Laplace, laplace
from frechetlab.bayes.posterior import Posterior
from frechetlab.bayes.prior_draws import draw_prior, prior_predictive
from frechetlab.bayes.quadrature import Quadrature, quadrature
from frechetlab.comparison.comparing import Comparison, compare
from frechetlab.comparison.ks import ks_distance, ks_test
from frechetlab.comparison.loo import loo
from frechetlab.comparison.predictive_check import predictive_check
from frechetlab.data import datasets, plans
from frechetlab.data.batch import SampleBatch
from frechetlab.data.kaplan_meier import KaplanMeier, kaplan_meier
from frechetlab.data.sample import Sample
from frechetlab.distributions import orderings
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.composed_exponential import (
    ComposedExponentialExponential,
    ComposedFrechetExponential,
    ComposedWeibullExponential,
)
from frechetlab.distributions.composition import compose
from frechetlab.distributions.exponential import Exponential
from frechetlab.distributions.frechet import Frechet
from frechetlab.distributions.frechet3 import Frechet3
from frechetlab.distributions.frechet_extensions import (
    AlphaPowerFrechet,
    ExponentiatedFrechet,
    ExponentiatedGeneralisedFrechet,
    ToppLeoneFrechet,
    TransmutedExponentiatedFrechet,
)
from frechetlab.distributions.gev import GEV
from frechetlab.distributions.gumbel import Gumbel
from frechetlab.distributions.laws import Law
from frechetlab.distributions.location_scale import LocationScale
from frechetlab.distributions.loglogistic import LogLogistic
from frechetlab.distributions.lognormal import LogNormal
from frechetlab.distributions.order_statistic import OrderStatistic
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import OnLine, OnLogs
from frechetlab.distributions.weibull import Weibull
from frechetlab.distributions.weibull3 import Weibull3
from frechetlab.errors import NoMaximumError, ReliabilityWarning
from frechetlab.intervals import Intervals
from frechetlab.likelihood.fitting import Fit, fit
from frechetlab.likelihood.loglik import log_likelihood
from frechetlab.likelihood.many import Fits, fit_many
from frechetlab.reading.reader import FileSample, read_sample
from frechetlab.reports.analysis import Analysis, analyse
from frechetlab.samplers import proposals
from frechetlab.samplers.draws import Draws
from frechetlab.samplers.runs import run_emcee, run_gibbs, run_metropolis
from frechetlab.table import Table
from frechetlab.version import __version__ as __version__

if TYPE_CHECKING:
    from frechetlab import explorers as explorers
    from frechetlab import plots as plots

__all__ = [
    "GEV",
    "AlphaPowerFrechet",
    "Analysis",
    "Approximation",
    "Comparison",
    "ComposedExponentialExponential",
    "ComposedFrechetExponential",
    "ComposedWeibullExponential",
    "Distribution",
    "Draws",
    "Exponential",
    "ExponentiatedFrechet",
    "ExponentiatedGeneralisedFrechet",
    "FileSample",
    "Fit",
    "Fits",
    "Frechet",
    "Frechet3",
    "Gumbel",
    "Intervals",
    "KaplanMeier",
    "Laplace",
    "Law",
    "LocationScale",
    "LogLogistic",
    "LogNormal",
    "NoMaximumError",
    "OnLine",
    "OnLogs",
    "OrderStatistic",
    "Parameter",
    "Posterior",
    "Quadrature",
    "ReliabilityWarning",
    "Sample",
    "SampleBatch",
    "Table",
    "ToppLeoneFrechet",
    "TransmutedExponentiatedFrechet",
    "Weibull",
    "Weibull3",
    "analyse",
    "compare",
    "compose",
    "composed",
    "datasets",
    "draw_prior",
    "fit",
    "fit_many",
    "kaplan_meier",
    "ks_distance",
    "ks_test",
    "laplace",
    "log_likelihood",
    "loo",
    "losses",
    "orderings",
    "plans",
    "prediction",
    "predictive_check",
    "prior_predictive",
    "priors",
    "proposals",
    "quadrature",
    "read_sample",
    "run_emcee",
    "run_gibbs",
    "run_metropolis",
    "studies",
]


# So that `from frechetlab.priors import Gamma` works as well as `fl.priors.Gamma`.
for _module in (datasets, losses, orderings, plans, priors, proposals):
    sys.modules[f"frechetlab.{_module.__name__.rpartition('.')[2]}"] = _module


def __getattr__(name: str) -> Any:
    # These two load Matplotlib, which a numerical program should not have to wait for.
    if name in ("plots", "explorers"):
        return import_module(f"frechetlab.{name}")
    raise AttributeError(f"module 'frechetlab' has no attribute {name!r}")
