"""The options that say how to read a data file."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from frechetlab.reading.reader import FileSample, read_sample

_COLUMNS = {
    "value": "the values, which may be marked as 12+, >12 or <0.5",
    "event": "a flag that is true for an event; for other codes, as in status=2",
    "censored": "a flag that is true for a censored value",
    "lower": "lower bounds; empty if left-censored",
    "upper": "upper bounds; empty if right-censored",
    "count": "how many units each row stands for",
}
_SWITCHES = {
    "left": "a censored value lies below its number, not above",
    "as_list": "every cell is a value",
    "drop_missing": "leave out rows that have no value, and say so",
}
_FORMS = {
    "decimal": ("MARK", "the decimal mark, . or ,"),
    "delimiter": ("CHAR", "what separates cells, or the word tab"),
    "encoding": ("NAME", "such as cp1250"),
    "sheet": ("NAME", "the sheet of a workbook"),
}


def add_to(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, a plain list or xlsx; - for input")
    add = parser.add_argument_group(
        "reading the file",
        "Headings such as time, failed, censored, lower, upper and count need no option. "
        "COL is a heading, or a position counted from 1.",
    ).add_argument
    for name, meaning in _COLUMNS.items():
        add(f"--{name}", metavar="COL", help=meaning)
    add("--ignore", metavar="COL", action="append", default=[], help="a column to pass over")
    for name, meaning in _SWITCHES.items():
        add(f"--{name.replace('_', '-')}", action="store_true", help=meaning)
    for name, (metavar, meaning) in _FORMS.items():
        add(f"--{name}", metavar=metavar, help=meaning)
    add("--from-zero", action="store_true", help="a lower bound of 0 is 0, not left censoring")
    rounded = "each exact value was rounded, and stands for an interval this wide"
    add("--rounded", type=float, metavar="STEP", help=rounded)


def sample_from(options: Namespace) -> FileSample:
    settings = {name: getattr(options, name) for name in [*_COLUMNS, *_SWITCHES, *_FORMS, "ignore"]}
    if settings["delimiter"] in ("tab", r"\t"):
        settings["delimiter"] = "\t"
    sample = read_sample(sys.stdin.buffer if options.file == "-" else options.file, **settings)
    notes = list(sample.notes)
    if options.from_zero:
        notes.append(
            f"Kept a lower bound of 0 as 0, which changed {_units(sample.bins_from_zero)}."
        )
        sample = sample.closed_at_zero()
    if options.rounded is not None:
        notes.append(
            f"Read each exact value as an interval {options.rounded:g} wide, "
            f"which changed {_units(sample.n_exact)}."
        )
        sample = sample.widened(options.rounded)
    return replace(sample, notes=tuple(notes))


def _units(n: int) -> str:
    return f"{n:,} unit{'s' * (n != 1)}"
