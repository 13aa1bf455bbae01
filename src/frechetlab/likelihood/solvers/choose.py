"""Check a batch of replicates and hand it to the right solver. Every fit passes through here."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import as_number
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution, structure_of
from frechetlab.distributions.structure import Anchor
from frechetlab.likelihood.solvers import refusals
from frechetlab.likelihood.solvers.bent import Bent
from frechetlab.likelihood.solvers.concave import solve_concave
from frechetlab.likelihood.solvers.general import solve_by_search
from frechetlab.likelihood.solvers.scan import solve_by_scan
from frechetlab.likelihood.solvers.solution import Solution
from frechetlab.likelihood.solvers.terms import Columns
from frechetlab.likelihood.spacings import Method, rows_for


def checked_fixed(
    family: type[Distribution], fixed: Mapping[str, float] | None
) -> dict[str, float]:
    """The fixed values, once they are known to be valid and to leave something to fit."""
    checked = {}
    for name, value in (fixed or {}).items():
        require_parameter(family, name)
        checked[name] = float(family.parameters[name].check(name, as_number(value, name)))
    if len(checked) == len(family.parameters):
        raise ValueError("Every parameter is fixed, so there is nothing to fit.")
    return checked


def require_parameter(family: type[Distribution], name: str) -> None:
    """Raise unless the family has a parameter of this name."""
    if name not in family.parameters:
        known = ", ".join(family.parameters)
        raise ValueError(f"{family.__name__} has no parameter {name!r}; it has {known}.")


def solve(
    family: type[Distribution],
    rows: Rows,
    fixed: Mapping[str, ArrayLike],
    method: Method = "likelihood",
    start: Mapping[str, ArrayLike] | None = None,
) -> Solution:
    """Fit each replicate. One that cannot be fitted is recorded, and the rest go on.

    `start` holds one or more values of each parameter, for a family with no structure.
    """
    count, structure = len(rows.counts), structure_of(family)
    held = {name: np.full(count, value, float) for name, value in fixed.items()}
    fitted, weight = rows_for(method, rows.opened_at(family.domain[0]))
    anchor = Anchor(fitted.least_upper(), fitted.greatest_lower(), held)
    failures = impossible = refusals.impossible(family, rows, held)
    # With the centre held, rows that all point one way can still have a maximum.
    centred = structure and not structure.bend and structure.centre_role.name in held
    if not centred and np.count_nonzero(np.isinf(anchor.low) | np.isinf(anchor.high)):
        failures = refusals.one_sided(structure, anchor) | impossible
    with np.errstate(all="ignore"):
        if not failures:
            solution = _dispatch(family, fitted, anchor, start)
        else:
            solution = Solution.blank(count, len(family.parameters) - len(held), dict(failures))
            solution.highest[list(impossible)] = -np.inf
            if (rest := np.delete(np.arange(count), list(failures))).size:
                solution.fill(rest, _dispatch(family, fitted.take(rest), anchor.take(rest), start))
    if weight != 1:
        solution.value, solution.highest = solution.value / weight, solution.highest / weight
        solution.se, solution.drop = solution.se * np.sqrt(weight), solution.drop / weight
    return solution


def _dispatch(
    family: type[Distribution], rows: Rows, anchor: Anchor, start: Mapping[str, ArrayLike] | None
) -> Solution:
    free = [name for name in family.parameters if name not in anchor.fixed]
    if structure := structure_of(family):
        anchor = structure.anchor(*anchor)
        if (held := structure.held(anchor)) is not None:
            columns = Columns.of(rows.by_kind)
            if structure.bend in free:
                return solve_by_scan(Bent(structure, columns, anchor), rows, free)
            return solve_concave(structure, columns, anchor, held, free)
    return solve_by_search(family, rows, anchor.fixed, start)
