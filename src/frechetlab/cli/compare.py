"""`frechetlab compare`: several families on a file of data."""

from argparse import Namespace
from typing import Any

from frechetlab.cli import output, reading, settings
from frechetlab.comparison.comparing import compare
from frechetlab.distributions.base import default_prior_of
from frechetlab.distributions.catalogue import FAMILIES
from frechetlab.errors import NoMaximumError
from frechetlab.reports.contest import Contest

_USUAL = "frechet,frechet3,weibull,lognormal,exponential,gumbel,gev,cfe"
_QUICK_UNITS = 500


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "compare",
        help="compare families on a file of data",
        description="Rank families by AIC, with AICc, BIC and a test of each one's fit.",
        usage="%(prog)s FILE [options]",
    )
    add = parser.add_argument_group("the analysis").add_argument
    models = f"all, or some of {', '.join(FAMILIES)} (default: {_USUAL.replace(',', ', ')})"
    add("--models", type=settings.families, default=_USUAL, metavar="NAME,…", help=models)
    test = f"of each test of fit (default: 199 for up to {_QUICK_UNITS} units, otherwise 0)"
    add("--replicates", type=int, metavar="N", help=test)
    bayes = "add LOO and predictive checks for the families that have a default prior"
    add("--bayes", action="store_true", help=bayes)
    reading.add_to(parser)
    output.add_to(parser)
    parser.set_defaults(run=run)


def run(options: Namespace) -> None:
    output.check(options)
    sample, replicates = reading.sample_from(options), options.replicates
    found = compare(
        options.models,
        sample,
        priors={
            family: None for family in options.models if options.bayes and default_prior_of(family)
        },
        replicates=199 * (sample.n <= _QUICK_UNITS) if replicates is None else replicates,
        rng=options.seed,
    )
    if not found.fits:
        first = next(iter(found.failures.values()))
        kind = NoMaximumError if isinstance(first, NoMaximumError) else ValueError
        raise kind(f"No family could be fitted. {first}")
    output.deliver(Contest(found), options)
