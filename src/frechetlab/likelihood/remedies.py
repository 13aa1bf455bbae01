"""What to try when there is no maximum. Each fit that is suggested has been run on the data."""

from collections.abc import Iterator, Mapping

import numpy as np

from frechetlab.arrays import Array
from frechetlab.data.sample import Sample
from frechetlab.distributions.base import Distribution, structure_of
from frechetlab.distributions.catalogue import short_name
from frechetlab.likelihood.solvers.choose import solve
from frechetlab.likelihood.solvers.general import first_guesses
from frechetlab.likelihood.spacings import Method


def advice(
    family: type[Distribution], sample: Sample, fixed: Mapping[str, float], method: Method
) -> str:
    """A sentence that lists the remedies, each with its form on the command line."""
    found = list(_remedies(family, sample, fixed, method))
    if not found:
        return "No other method was found that fits this family to these data."
    return f"For an answer from these data, {'; or '.join(found)}."


def _remedies(
    family: type[Distribution], sample: Sample, fixed: Mapping[str, float], method: Method
) -> Iterator[str]:
    def works(
        family: type[Distribution] = family,
        sample: Sample = sample,
        fixed: Mapping[str, float] = fixed,
        method: Method = method,
    ) -> bool:
        return not solve(family, sample.as_one_replicate(), fixed, method).failures

    structure, exact = structure_of(family), sample.by_kind.exact
    tied = sample.by_kind.has_ties()
    if tied and (step := _rounding_step(exact.lower)) and works(sample=sample.widened(step)):
        yield (
            f"enter the values as rounded to the nearest {step:g}, with sample.widened({step:g}) "
            f"(--rounded {step:g})"
        )
    if method == "likelihood" and sample.n_exact and works(method="spacings"):
        yield "use method='spacings' (--method spacings)"
    size = float(f"{np.median(np.abs(sample.finite_bounds())):.0e}") if sample.n_exact else 1.0
    if not fixed and (0 < size < 0.1 or size > 10) and works(sample=sample.rescaled(1 / size)):
        yield f"change the units, with sample.rescaled({1 / size:g})"
        return  # the trouble is the floats' range, and not the data
    for name, value in _values_to_hold(family, sample, fixed):
        if works(fixed=(both := {**fixed, name: value})):
            example = f"fixed={both} (--fix {name}={value!r})"
            yield f"hold the {name} at a value that you trust, as in {example}"
            break
    if fixed and works(fixed={}):
        yield "leave every parameter free"
    for simpler in structure.simpler if structure else ():
        if works(family=simpler, fixed={}):
            yield f"fit fl.{simpler.__name__} (--model {short_name(simpler)})"
            break
    # Ties can make a spike that a prior need not outweigh, unless it is the shape that must grow.
    spike = tied and (family.unbounded_where or sample.greatest_lower() <= sample.least_upper())
    if not spike or (structure and not structure.bend and structure.slope_role.power > 0):
        yield "use a posterior with a proper prior (--prior)"


def _rounding_step(values: Array) -> float | None:
    """The coarsest round step of which every value is a multiple."""
    top = int(np.ceil(np.log10(np.ptp(values) or np.abs(values).max() or 1.0)))
    for step in (float(f"{m}e{power}") for power in range(top, top - 8, -1) for m in (5, 1)):
        if np.allclose(values / step, np.rint(values / step), rtol=1e-13, atol=1e-7):
            return step
    return None


def _values_to_hold(
    family: type[Distribution], sample: Sample, fixed: Mapping[str, float]
) -> Iterator[tuple[str, float]]:
    """The family's guesses, rounded, starting with the parameter that is most often in doubt."""
    names = list(family.parameters if len(family.parameters) - len(fixed) > 1 else fixed)
    guesses = first_guesses(family, sample.opened_at(family.domain[0]).as_one_replicate())
    structure = structure_of(family)
    first = (
        (structure.bend or structure.slope_role.name) if structure else list(family.parameters)[-1]
    )
    for name in sorted(names, key=lambda name: name != first):
        parameter, guess = family.parameters[name], guesses[name][0, 0]
        spread = (
            np.ptp(sample.finite_bounds()) if parameter.in_data_units and np.isfinite(guess) else 0
        )
        digits = 2 + int(np.log10(max(abs(guess) / spread, 1))) if spread else 2
        if parameter.lower < (value := float(f"{guess:.{digits}g}")) < parameter.upper:
            yield name, value
