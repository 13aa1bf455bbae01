"""Families, priors and fixed values, as they are typed."""

from argparse import ArgumentTypeError
from collections.abc import Sequence
from typing import Any

from frechetlab.bayes import prior_text, priors
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.catalogue import FAMILIES


def family(text: str) -> type[Distribution]:
    wanted = text.strip().casefold().replace("é", "e")
    for name, known in FAMILIES.items():
        if wanted in (name, known.__name__.casefold()):
            return known
    raise ArgumentTypeError(f"there is no model {text!r}; choose from {', '.join(FAMILIES)}")


def families(text: str) -> list[type[Distribution]]:
    return list(FAMILIES.values()) if text == "all" else [family(n) for n in text.split(",")]


def numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of numbers such as 10,100") from None


def fixed(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise ArgumentTypeError(f"write NAME=NUMBER, as in shape=2, not {text!r}") from None


def prior(text: str) -> tuple[str, priors.Prior]:
    """NAME=KIND:A,B. Brackets, as in gamma(2,1), work too, but a shell needs them quoted."""
    name, equals, form = text.replace(" ", "").partition("=")
    if not (name and equals):
        raise ArgumentTypeError(
            f"write NAME=PRIOR, not {text!r}, where PRIOR is {prior_text.FORMS}"
        )
    try:
        return name.lower(), prior_text.parse(form)
    except ValueError as error:
        raise ArgumentTypeError(f"{text}: {error}") from None


def by_name(pairs: Sequence[tuple[str, Any]], flag: str) -> dict[str, Any]:
    if len(named := dict(pairs)) < len(pairs):
        raise ValueError(f"{flag} names one parameter twice.")
    return named
