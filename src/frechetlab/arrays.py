"""Array types, and the checks that turn a caller's input into them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Rng: TypeAlias = int | np.random.SeedSequence | np.random.Generator | None
# A float when every input was a single number, and an array otherwise.
FloatOrArray: TypeAlias = Any

_LARGEST_EXACT_INTEGER = 2**53


def require(holds: ArrayLike, values: ArrayLike, rule: str) -> None:
    """Raise a ValueError that states the rule and the first value to break it."""
    if np.count_nonzero(holds := np.asarray(holds)) == holds.size:
        return
    holds, values = np.broadcast_arrays(holds, values)
    index = tuple(int(i) for i in np.argwhere(~holds)[0])
    place = f" at index {index[0] if len(index) == 1 else index}" if index else ""
    raise ValueError(f"{rule}, but got {values[index].item()!r}{place}.")


def as_floats(values: ArrayLike, name: str) -> Array:
    """Read real numbers of any shape. Infinities pass; NaN and masked entries do not."""
    try:
        given = np.asarray(values)
        if given.dtype.kind in "cmM":
            raise TypeError(f"they are of type {given.dtype}")
        floats = given.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be real numbers ({error}).") from None
    if given is not values and np.ma.is_masked(values):
        floats = np.where(np.ma.asarray(values).mask, np.nan, floats)
    require(floats == floats, floats, f"{name} must not be NaN or missing")
    return floats


def as_column(values: ArrayLike, name: str, *, may_be_empty: bool = False) -> Array:
    """Read a one-dimensional sequence of real numbers."""
    column = as_floats(values, name)
    if column.ndim != 1:
        raise ValueError(f"{name} must be a flat sequence, but has shape {column.shape}.")
    if column.size == 0 and not may_be_empty:
        raise ValueError(f"{name} is empty: at least one value is needed.")
    return column


def as_finite_column(values: ArrayLike, name: str, *, may_be_empty: bool = False) -> Array:
    """Read a one-dimensional sequence of finite numbers."""
    column = as_column(values, name, may_be_empty=may_be_empty)
    require(np.isfinite(column), column, f"{name} must be finite")
    return column


def as_counts(values: ArrayLike, name: str, minimum: int = 0) -> Integers:
    """Read whole numbers of at least `minimum`."""
    floats = as_floats(values, name)
    whole = (floats == np.floor(floats)) & (floats >= minimum) & (floats < _LARGEST_EXACT_INTEGER)
    require(whole, np.asarray(values), f"{name} must be a whole number of at least {minimum}")
    return floats.astype(np.int64)


def as_number(value: ArrayLike, name: str) -> float:
    """Read one finite number."""
    number = as_floats(value, name)
    if number.ndim:
        raise ValueError(f"{name} must be a single number, but has shape {number.shape}.")
    require(np.isfinite(number), number, f"{name} must be finite")
    return float(number)


def as_count(value: ArrayLike, name: str, minimum: int = 1) -> int:
    """Read one whole number of at least `minimum`."""
    as_number(value, name)
    return int(as_counts(value, name, minimum))


def as_level(level: float) -> float:
    """Read the probability that an interval should hold."""
    level = as_number(level, "level")
    require(0 < level < 1, level, "level must lie between 0 and 1 (0.95 for 95%)")
    return level


def plain(values: ArrayLike) -> FloatOrArray:
    """A Python float for a single number, so that it prints cleanly; otherwise the array."""
    array = np.asarray(values)
    return float(array) if array.ndim == 0 else array


def repeated(values: Array, counts: Integers) -> Array:
    """Each value, as many times as its count. In a browser, NumPy repeats only by 32-bit counts."""
    if counts.sum(dtype=float) > np.iinfo(np.intp).max:
        raise ValueError(f"{counts.sum(dtype=float):,.0f} units are too many to list one by one.")
    return np.repeat(values, counts.astype(np.intp))


def frozen(values: NDArray[Any]) -> NDArray[Any]:
    """A read-only copy, so that a checked input cannot change afterwards."""
    copy = np.array(values)
    copy.flags.writeable = False
    return copy
