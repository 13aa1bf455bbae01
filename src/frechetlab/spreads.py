"""How finely the cells of a table's row must be written to be told apart."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

_CENTRES = ("estimate", "median", "mean", "mode", "data")
_PER_CENT = re.compile(r"\d+(\.\d+)?(e-\d+)?%")
_SES_IN_AN_INTERVAL = 4
# Relative to a value, a smaller difference is the rounding of floats.
_NOISE = 1e-15


def spreads(row: Mapping[Any, Any]) -> dict[Any, float]:
    """For an estimate and its limits, the distance of which each should show two digits.

    That is the interval's width, or less where the estimate lies close to one end.

    >>> spreads({"estimate": 10.0, "SE": 0.5, "R-hat": 1.0})
    {'estimate': 2.0}
    """
    cells = {k: float(x) for k, x in row.items() if isinstance(x, float | np.floating)}
    limits = [cells[k] for k in _limit_columns(row) if k in cells]
    shown = [*_CENTRES, *_limit_columns(row)]
    points = {k: x for k, x in cells.items() if k in shown and math.isfinite(x)}
    centre = next((points[k] for k in _CENTRES if k in points), math.nan)
    ends = [x for x in limits if math.isfinite(x)]
    errors = [_SES_IN_AN_INTERVAL * cells[k] for k in ("SE", "SD") if k in cells]
    widths = [max(ends) - min(ends)] if ends else []
    widths += [abs(centre - end) for end in ends] + errors

    found = {}
    for column, x in points.items():
        width = next((each for each in widths if _is_distance(each, x)), None)
        if width is None:
            continue
        # A mean far outside the interval needs no more digits than its distance does.
        outside = max(min(ends) - x, x - max(ends)) if ends else 0.0
        gaps = [abs(x - other) for other in (ends if x == centre else [centre] * (x in ends))]
        found[column] = min([max(width, outside), *(10 * g for g in gaps if _is_distance(g, x))])
    return found


def _limit_columns(row: Mapping[Any, Any]) -> list[Any]:
    """Lower and upper, or quantiles such as 2.5% and 97.5% with any between them."""
    levels = {k: float(k[:-1]) for k in row if _PER_CENT.fullmatch(str(k))}
    if levels and math.isclose(min(levels.values()) + max(levels.values()), 100, abs_tol=1e-3):
        return list(levels)
    return ["smallest", "largest"] if "smallest" in row else ["lower", "upper"]


def _is_distance(distance: float, value: float) -> bool:
    return _NOISE * abs(value) < distance < math.inf
