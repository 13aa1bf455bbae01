"""The one door to pandas, which is optional."""

from collections.abc import Mapping
from typing import Any


def data_frame(data: Any, index: Any = None, name: str = "") -> Any:
    """A DataFrame of a list of rows or a dict of columns. `name` heads the `index`."""
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas() needs pandas: pip install pandas") from None
    if index is not None:
        index = pandas.Index(index, name=name or None, tupleize_cols=False)
    return pandas.DataFrame(data, index)


def with_errors_apart(row: Mapping[str, Any]) -> dict[str, Any]:
    """A study's "bias" of 0.2 ± 0.01 becomes two numbers, "bias" and "bias MCSE"."""
    cells = {}
    for name, cell in row.items():
        if getattr(cell, "_fields", None) == ("value", "error"):
            cells[name], cells[f"{name} MCSE"] = cell
        else:
            cells[name] = cell
    return cells
