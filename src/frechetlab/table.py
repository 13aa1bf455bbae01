"""A small table that prints in a terminal and renders in a notebook."""

import html
import math
import textwrap
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from frechetlab.frames import data_frame, with_errors_apart
from frechetlab.read_only import ReadOnlyDict
from frechetlab.spreads import spreads


def format_cell(value: Any, digits: int = 4, spread: float | None = None) -> str:
    """Write a number to `digits` significant figures, and anything else as text.

    A number gets more figures if it needs them to show two of `spread`.
    """
    if isinstance(value, bool) or not isinstance(value, Real):
        return "" if value is None else str(value)
    if isinstance(value, Integral):
        return f"{int(value):,}"
    x = float(value)
    is_whole = 10 ** (digits - 1) <= abs(x) < 1e7
    if spread and x:
        first, last = math.floor(math.log10(abs(x))), math.floor(math.log10(spread)) - 1
        if last < (0 if is_whole else first + 1 - digits):
            return f"{x:,.{-last}f}" if last <= 0 and first >= -4 else f"{x:.{first - last}e}"
    return f"{x:,.0f}" if is_whole else f"{x:#.{digits}g}".removesuffix(".")


class Table(ReadOnlyDict[Any, dict[str, Any]]):
    """Named rows of named cells, read as ``table[row][column]``. Text is never read as markup.

    Numbers show `digits` significant figures, or the `decimals` given for their column. An
    estimate and its limits get more figures where they need them to be told apart.

    >>> Table({"shape": {"estimate": 4.01749, "SE": 0.69724}})
           estimate      SE
    shape     4.017  0.6972
    """

    def __init__(
        self,
        rows: Mapping[Any, Mapping[str, Any]],
        title: str = "",
        notes: Sequence[str] = (),
        *,
        corner: str = "",
        digits: int = 4,
        decimals: Mapping[str, int] | None = None,
    ) -> None:
        super().__init__({name: dict(row) for name, row in rows.items()})
        self.title, self.notes, self.corner, self.digits = title, tuple(notes), corner, digits
        self.decimals = dict(decimals or {})

    def to_pandas(self) -> Any:
        """A DataFrame of the unrounded cells, with the rows' names as its index."""
        return data_frame(list(map(with_errors_apart, self.values())), list(self), self.corner)

    def _format(self, value: Any, column: str, spread: float | None) -> str:
        if column in self.decimals and isinstance(value, float):
            return f"{value:z,.{self.decimals[column]}f}"
        return format_cell(value, self.digits, spread)

    def _text(self) -> list[list[str]]:
        columns = list(dict.fromkeys(column for row in self.values() for column in row))
        lines = [[self.corner, *map(str, columns)]]
        for name, row in self.items():
            spread = spreads(row)
            lines.append(
                [str(name), *(self._format(row.get(k), k, spread.get(k)) for k in columns)]
            )
        return lines

    def __repr__(self) -> str:
        text = self._text()
        widths = [max(map(len, column)) for column in zip(*text, strict=True)]
        lines = [
            "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()
            for name, *cells in text
        ]
        notes = [textwrap.fill(note, 88) for note in self.notes]
        return "\n".join(filter(None, [self.title, *lines, *notes]))

    def _repr_html_(self) -> str:
        header, *body = [[html.escape(cell) for cell in row] for row in self._text()]
        head = "".join(f'<th scope="col">{cell}</th>' if cell else "<td></td>" for cell in header)
        rows = "".join(
            f'<tr><th scope="row">{name}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
            for name, *cells in body
        )
        title = f"<p><strong>{html.escape(self.title)}</strong></p>" if self.title else ""
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        # The two "ignore" classes stop MathJax from typesetting a "$" in someone's label.
        return (
            f'<div class="frechetlab-table tex2jax_ignore mathjax_ignore">{title}'
            f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>{notes}</div>"
        )


class Tabular:
    """A result that displays as its `summary()` table."""

    def summary(self) -> Table:
        raise NotImplementedError

    def to_pandas(self) -> Any:
        """The summary as a DataFrame."""
        return self.summary().to_pandas()

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()
