"""`read_sample`: a `Sample` from a file, with an account of what was read."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from frechetlab.data.plans import Complete
from frechetlab.data.sample import Sample
from frechetlab.reading import flags, observations
from frechetlab.reading.grid import Grid, rows_in_words
from frechetlab.reading.header import split_header
from frechetlab.reading.layout import Layout, layout_of
from frechetlab.reading.names import is_missing, is_total
from frechetlab.reading.numbers import decimal_mark, looks_numeric
from frechetlab.reading.options import ColumnName, Options, option, quoted
from frechetlab.reading.source import Source, content_of, decoded
from frechetlab.reading.text import text_grid
from frechetlab.reading.workbook import is_workbook, workbook_grid
from frechetlab.table import Table


@dataclass(frozen=True, eq=False, repr=False)
class FileSample(Sample):
    """A sample that knows its file's `name`, the `label` of its values, and how it was read."""

    name: str = ""
    label: str = ""
    notes: tuple[str, ...] = ()

    def summary(self) -> Table:
        """How many units there are of each kind, and how the file was read."""
        bounds = self.finite_bounds()
        row = {"n": self.n, "censored": self.n_censored}
        ends = {"smallest": float(bounds.min()), "largest": float(bounds.max())}
        return Table({self.label: row | ends}, self.name, [f"{self.describe()}.", *self.notes])


def read_sample(
    source: Source,
    *,
    value: ColumnName | None = None,
    event: ColumnName | None = None,
    censored: ColumnName | None = None,
    lower: ColumnName | None = None,
    upper: ColumnName | None = None,
    count: ColumnName | None = None,
    ignore: ColumnName | Sequence[ColumnName] = (),
    left: bool = False,
    as_list: bool = False,
    drop_missing: bool = False,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    name: str | None = None,
) -> FileSample:
    """Read CSV, TSV, a plain list or xlsx, from a path, an open file or bytes.

    Usually the headings are enough. Where a file could be read in two ways, a ValueError names
    the option that settles it. A column is named by its heading or its position, from 1.

    * `value`: the values, which may be marked as `12+`, `>12` or `<0.5`.
    * `event` or `censored`: a flag that is true for an event, or for a censored value. For other
      codes, name the true one, as in `event="status=2"`. With `left`, censored means below.
    * `lower` and `upper`: bounds, in place of values. An empty bound is open.
    * `count`: how many units a row stands for. `ignore`: columns to pass over.
    * `as_list`: every cell is a value. `drop_missing`: leave out rows that have no value.
    * `decimal`, `delimiter`, `encoding`, `sheet`: how the file was saved. `name`: what to call it.

    >>> read_sample(b"Hours;Failed\\n12,5;yes\\n30;no\\n41,2;yes")
           n  censored  smallest  largest
    Hours  3         1     12.50    41.20
    3 units: 2 exact, 1 right-censored.
    Values from column "Hours". Censoring from column "Failed", where "no" is censored and
    "yes" is an event.
    Read commas as decimal marks.
    """
    ignored = (ignore,) if isinstance(ignore, str | int) else tuple(ignore)
    columns = value, event, censored, lower, upper, count
    options = Options(*columns, ignored, left, as_list, drop_missing, decimal, delimiter)
    content = content_of(source)
    if is_workbook(content):
        grid = workbook_grid(content, sheet)
    elif sheet is not None:
        raise ValueError("A sheet was named, but the file is not a workbook.")
    else:
        text, notes = decoded(content, encoding)
        grid = text_grid(text, options)
        grid.notes += notes
    if name is None:
        name = Path(source).name if isinstance(source, str | os.PathLike) else ""
    return _sample(_layout(grid, options), options, _printable(name))


def _layout(grid: Grid, options: Options) -> Layout:
    if not grid.rows:
        raise ValueError("The file is empty.")
    headings, grid = split_header(grid, options)
    if not any(looks_numeric(cell) for row in grid.rows for cell in row):
        raise ValueError("The file holds no numbers.")
    one_line = len(grid.rows) == 1 and len(headings) < 2 < len(grid.rows[0]) and not options.named
    if options.as_list or one_line:
        cells = [(n, [c]) for n, row in zip(grid.numbers, grid.rows, strict=True) for c in row]
        headings, listed = headings[: len(headings) == 1], Grid.of(cells)
        grid = Grid(listed.rows, listed.numbers, grid.notes, grid.delimiter)
    _require_plain_rows(headings, grid)
    layout = layout_of(headings, grid, options)
    if options.drop_missing:
        cells_by_row = zip(*(column.cells for column in layout.numbers), strict=True)
        blank = np.array([all(map(is_missing, row)) for row in cells_by_row])
        if blank.any() and not blank.all():
            dropped = rows_in_words(np.array(grid.numbers)[blank].tolist())
            grid.notes.append(f"Left out {dropped} with no value.")
            return layout_of(headings, grid.keeping(np.flatnonzero(~blank).tolist()), options)
    return layout


def _require_plain_rows(headings: list[str], grid: Grid) -> None:
    for number, row in zip(grid.numbers, grid.rows, strict=True):
        # Split at blanks, a heading of two words or an empty cell shifts the columns after it.
        if grid.delimiter == " " and len(row) != len(headings) > 1 < len(grid.rows[0]):
            raise ValueError(
                f"Row {number} has {len(row)} cells between blanks, but the header has "
                f"{len(headings)} words. Save the file as CSV, or give each column one word."
            )
        if len(row) > len(headings) > 0 and any(map(looks_numeric, row[len(headings) :])):
            raise ValueError(
                f"Row {number} has {len(row)} cells, but the header has {len(headings)}. Give "
                "each column a heading, and put quotes around a number that holds a comma. "
                f"If every cell is a value, give {option('as_list')}."
            )
    for number, row in zip(grid.numbers[-10:], grid.rows[-10:], strict=True):
        # A word that heads no footer, but fills its column, is data.
        for i, cell in enumerate(row[:3]):
            if is_total(cell) and not any(map(is_total, grid.rows[0][i : i + 1])):
                raise ValueError(f"Row {number}, {quoted(cell)}, is not an observation. Delete it.")


def _sample(layout: Layout, options: Options, name: str) -> FileSample:
    first = layout.numbers[0]
    grid, numeric = first.grid, [*layout.numbers, *filter(None, [layout.count])]
    decimal, notes = options.decimal, list[str]()
    if decimal is None:
        decimal, notes = decimal_mark([c.cells for c in numeric], grid.numbers, grid.delimiter)
    if len(layout.numbers) == 2:
        lower, upper = observations.from_bounds(layout, decimal)
        account, label = f"Bounds from {first} and {layout.numbers[1]}.", "value"
    else:
        lower, upper, told = observations.from_values(layout, decimal, options)
        censoring = f"Censoring from {' and from '.join(told)}" if told else "No censoring flag"
        account, label = f"Values from {first}. {censoring}.", first.heading or "value"
    counts = observations.counts_in(layout.count, decimal) if layout.count else None
    account += f" Counts from {layout.count}." * bool(layout.count)
    rows = Sample.intervals(lower, upper, counts)
    plan = None if rows.n_censored else Complete(rows.n)
    notes = [account, *_on_unused(layout), *grid.notes, *notes]
    about = name, _printable(label), tuple(notes)
    return FileSample(rows.lower, rows.upper, rows.counts, plan, *about, _opened=rows._opened)


def _on_unused(layout: Layout) -> list[str]:
    if not layout.unused:
        return []
    notes = [
        f"Not used: {', '.join(map(str, layout.unused[:12]))}{', …' * bool(layout.unused[12:])}."
    ]
    if len(layout.numbers) == 1 and not layout.flags:
        notes += [
            f"The {column} looks like a flag. If it marks censoring, name it, as in "
            f"{option('event', column.name)}."
            for column in layout.unused
            if flags.look_like_flags(flags.words_in(column.glance))
        ]
    return notes


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)
