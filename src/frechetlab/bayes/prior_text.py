"""A prior as it is typed."""

import re
from collections.abc import Callable

from frechetlab.bayes import priors

FORMS = (
    "reciprocal, flat, gamma:SHAPE,RATE, lognormal:LOG_MEAN,LOG_SD, normal:MEAN,SD, "
    "uniform:LOW,HIGH, beta:A,B, beta:A,B,LOW,HIGH, "
    "or between:LOW,HIGH (a log-normal that is 90 per cent sure to lie between them)"
)
# By name, and by how many numbers follow it.
_MAKERS: dict[tuple[str, int], Callable[..., priors.Prior]] = {
    ("reciprocal", 0): priors.Reciprocal,
    ("flat", 0): priors.Flat,
    ("gamma", 2): priors.Gamma,
    ("lognormal", 2): priors.LogNormal,
    ("normal", 2): priors.Normal,
    ("uniform", 2): priors.Uniform,
    ("beta", 2): priors.Beta,
    ("beta", 4): priors.Beta,
    ("between", 2): priors.LogNormal.from_quantiles,
}


def parse(text: str) -> priors.Prior:
    """The prior written as KIND, KIND:A,B or KIND(A, B), in any case.

    >>> parse("gamma:2,0.1")
    Gamma(shape=2, rate=0.1)
    """
    found = re.fullmatch(r"([a-z]+)(?:[:(]([^)]*)\)?)?", text.replace(" ", "").lower())
    parts = found[2].split(",") if found and found[2] else []
    if not (found and (make := _MAKERS.get((found[1], len(parts))))):
        raise ValueError(f"{text!r} is not a prior. Write {FORMS}.")
    try:
        numbers = [float(part) for part in parts]
    except ValueError:
        raise ValueError(f"{found[2]!r} is not a list of numbers such as 2,0.1.") from None
    return make(*numbers)
