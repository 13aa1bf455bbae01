"""The intervals that rounded values stand for."""

import numpy as np

from frechetlab.arrays import Array, Integers, Mask, as_number, require
from frechetlab.data.rows import Rows


def as_step(step: float) -> float:
    """Read the distance between neighbouring rounded values."""
    step = as_number(step, "step")
    require(step > 0, step, "step must be positive")
    return step


def on_grid(x: Array, step: float) -> Mask:
    """Which values are multiples of `step`."""
    return np.isclose(x / step, np.rint(x / step), rtol=1e-12, atol=1e-6)


def bins_around(x: Array, counts: Integers, step: float, signed: bool) -> Rows:
    """A row `step` wide about each distinct value. `signed` data can be negative."""
    # On a common grid, neighbouring intervals share their bound exactly.
    cell, regular = np.rint(x / step), on_grid(x, step)
    lower = np.where(regular, (2 * cell - 1) * (step / 2), x - step / 2)
    upper = np.where(regular, (2 * cell + 1) * (step / 2), x + step / 2)
    if not signed:  # a rounded 0 then means "below half a step", which positive families allow
        lower[lower < 0] = -np.inf
    upper, first, row = np.unique(upper, return_index=True, return_inverse=True)
    return Rows(lower[first], upper, np.bincount(row, counts).astype(np.int64))
