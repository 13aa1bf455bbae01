"""`frechetlab fit`: one family on a file of data."""

from argparse import Namespace, RawDescriptionHelpFormatter
from typing import Any

from frechetlab.bayes import prior_text
from frechetlab.cli import output, reading, settings
from frechetlab.distributions.base import default_prior_of
from frechetlab.distributions.catalogue import FAMILIES, short_name
from frechetlab.reports.analysis import CONFIDENCE, CREDIBLE, analyse

_EXAMPLES = """examples:
  frechetlab fit fans.csv --model weibull --report fans.html
  frechetlab fit trial.xlsx --value days --event status=2 --json
  frechetlab fit floods.txt --bayes --return-periods 10,100
  frechetlab fit few.csv --prior shape=between:1,8 --prior scale=gamma:2,0.1
"""


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "fit",
        help="fit one family to a file of data",
        description="Fit one family, with intervals and a test of fit.",
        usage="%(prog)s FILE [options]",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
    )
    add = parser.add_argument_group("the analysis").add_argument
    models = f"{', '.join(FAMILIES)} (default: frechet)"
    add("--model", type=settings.family, default="frechet", metavar="NAME", help=models)
    add(
        "--method",
        choices=["likelihood", "spacings"],
        default="likelihood",
        help="what to maximise",
    )
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--fix", type=settings.fixed, metavar="NAME=X", help="hold a parameter", **repeated)
    kinds = f"{', '.join(CONFIDENCE)} (default: profile); with --bayes, also {', '.join(CREDIBLE)}"
    add("--interval", choices=CONFIDENCE + CREDIBLE, metavar="KIND", help=kinds)
    add("--level", type=float, default=0.95, metavar="P", help="of the intervals (default: 0.95)")
    add("--bayes", action="store_true", help="sample the posterior too, with emcee")
    priors = f"one for each parameter, implying --bayes: {prior_text.FORMS}"
    add("--prior", type=settings.prior, metavar="NAME=PRIOR", help=priors, **repeated)
    periods = "report the values exceeded once in so many observations"
    add("--return-periods", type=settings.numbers, default=[], metavar="T,…", help=periods)
    test = "of the test of fit (default: 199 where that is quick, otherwise 0)"
    add("--replicates", type=int, metavar="N", help=test)
    reading.add_to(parser)
    output.add_to(parser)
    parser.set_defaults(run=run)


def run(options: Namespace) -> None:
    output.check(options)
    prior, fixed = (
        settings.by_name(options.prior, "--prior"),
        settings.by_name(options.fix, "--fix"),
    )
    needs_all = prior or (options.bayes and not default_prior_of(options.model))
    lacking = [name for name in options.model.parameters if name not in prior | fixed]
    if needs_all and lacking:
        raise ValueError(
            f"A posterior for {short_name(options.model)} needs a prior for each parameter. Add "
            f"{' '.join(f'--prior {name}=PRIOR' for name in lacking)}, where PRIOR is "
            f"{prior_text.FORMS}."
        )
    found = analyse(
        options.model,
        reading.sample_from(options),
        method=options.method,
        fixed=fixed,
        interval=options.interval,
        level=options.level,
        bayes=options.bayes,
        prior=prior or None,
        return_periods=options.return_periods,
        replicates=options.replicates,
        rng=options.seed,
    )
    output.deliver(found, options)
