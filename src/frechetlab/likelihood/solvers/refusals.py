"""Why data have no estimate. `remedies.py` adds what to try."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.structure import Anchor, Structure, Ties
from frechetlab.errors import NoMaximumError


def impossible(
    family: type[Distribution], rows: Rows, fixed: Mapping[str, ArrayLike]
) -> dict[int, ValueError]:
    """An error for each replicate that holds a value which the family cannot produce."""
    errors = _outside_domain(family, rows)
    for name in (name for name in fixed if family.parameters[name].below_data):
        held, ceiling = np.broadcast_arrays(fixed[name], rows.least_upper())
        for i in np.flatnonzero(held >= ceiling).tolist():
            errors[i] = ValueError(
                f"The value {ceiling[i]:g} is outside the support: "
                f"it is not above the fixed {name}, {held[i]:g}."
            )
    return errors


def _outside_domain(family: type[Distribution], rows: Rows) -> dict[int, ValueError]:
    floor, ceiling = family.domain
    if ceiling == np.inf and (floor == -np.inf or rows.lower.min() > floor):
        return {}
    upper_is_out = (rows.upper <= floor) | ((rows.upper > ceiling) & (rows.upper < np.inf))
    lower_is_out = (rows.lower >= ceiling) | ((rows.lower < floor) & (rows.lower > -np.inf))
    out = (upper_is_out | lower_is_out) & (rows.counts > 0)
    errors = {}
    for i in np.flatnonzero(out.any(axis=-1)):
        row = np.argmax(out[i])
        value = (rows.upper if upper_is_out[i, row] else rows.lower)[i, row]
        hint = " If it means 'too small to measure', enter it as left-censored."
        errors[int(i)] = ValueError(
            f"The value {value:g} is outside the support of the {family.__name__} family, "
            f"{floor:g} < x < {ceiling:g}.{hint if value == 0 else ''}"
        )
    return errors


def one_sided(structure: Structure | None, anchor: Anchor) -> dict[int, ValueError]:
    """An error for each replicate whose rows all point the same way."""
    errors: dict[int, ValueError] = {}
    for end, side, advice in (
        (0, "left", "Measure with a lower detection limit"),
        (1, "right", "Observe for longer"),
    ):
        for i in np.flatnonzero(np.isinf(anchor.low if end else anchor.high)).tolist():
            limit = structure.centre_toward(end) if structure else f"scale → {'0∞'[end]}"
            errors[i] = NoMaximumError(
                f"No maximum: every value is {side}-censored, so the likelihood keeps rising as "
                f"the {limit}. {advice}."
            )
    return errors


def one_point_fits_all(structure: Structure, anchor: Anchor) -> NoMaximumError:
    """The error for data that a spike anywhere from `high` up to `low` explains."""
    highest, lowest = anchor[:2]
    place = f"at {lowest:g}" if lowest == highest else f"between {lowest:g} and {highest:g}"
    return NoMaximumError(
        f"No single maximum: one value {place} agrees with every observation, so the likelihood "
        f"never falls as the {structure.slope_role.toward(1)}. The data need two observations "
        "that cannot be equal."
    )


def no_trend(structure: Structure) -> NoMaximumError:
    """The error for one-look data in which later looks find no more failures."""
    return NoMaximumError(
        "No maximum: every unit was inspected only once, and later inspections did not find "
        f"more failures, so the likelihood is highest as the {structure.slope_role.toward(0)}. "
        "Inspect over a wider range of times."
    )


def no_peak_in_scan(
    structure: Structure, anchor: Anchor, ties: Ties, t: Array, heights: Array
) -> NoMaximumError:
    """Why the curve of `heights` over t has no peak."""
    t, heights = t[np.isfinite(heights)], heights[np.isfinite(heights)]
    if anchor.low >= anchor.high and "slope" not in (structure.held(anchor) or {}):
        return one_point_fits_all(structure, anchor)
    if heights.size < 2 or np.ptp(heights) < 1e-6:
        return NoMaximumError(f"No maximum: every {structure.bend} fits these data equally well.")
    if heights.max() > max(heights[0], heights[-1]) + 1e-2:
        return ridge_or_corner()
    return runs_to_an_end(structure, structure.best_end(t, heights), anchor, ties)


def ridge_or_corner() -> NoMaximumError:
    return NoMaximumError(
        "No single smooth maximum: the likelihood is highest along a level ridge, or at a "
        "corner where an end of the support meets a bound in the data."
    )


def runs_to_an_end(structure: Structure, end: int, anchor: Anchor, ties: Ties) -> NoMaximumError:
    cause, tied = structure.why_no_peak(end, anchor), int(structure.tied_at(end, ties))
    if structure.unbounded(ties, anchor.fixed)[end]:
        cause += " There the likelihood is unbounded"
        cause += f", and {tied} values are tied." if tied > 1 else "."
    return NoMaximumError(cause)


def beyond_floats(names: list[str], se: Array) -> NoMaximumError:
    lost = " and ".join(k for k, x in zip(names, se, strict=True) if not 0 < x < np.inf)
    return NoMaximumError(
        f"No usable maximum: at the peak the {lost or 'estimate'}, or its error, is beyond the "
        "range of a float."
    )


def lost() -> NoMaximumError:
    return NoMaximumError(
        "No maximum was found: where the search ended, the likelihood is too level or too "
        "steep for a float to follow."
    )
