"""`Summary`: a study's measures, small enough to keep."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from frechetlab.arrays import Array
from frechetlab.frames import data_frame, with_errors_apart
from frechetlab.studies.measures import Measure
from frechetlab.studies.storage import checked_header, to_json, write_whole
from frechetlab.table import Table

_FORMAT = "frechetlab study summary"
_USUAL = ("mean", "bias", "mse", "sd", "mean_se", "length", "coverage", "missing")
_HEADINGS = {"mse": "MSE", "sd": "SD", "mean_se": "mean SE", "rms_se": "RMS SE"}
_HEADINGS |= {"excess_mse": "excess MSE", "largest_share": "largest share"}
_DOMINANT_SHARE = 0.25


@dataclass(frozen=True)
class Row:
    """One method's record on one parameter in one cell. Its entries read as attributes.

    `measures` are mean, bias, mse, sd, median, low and high (the estimates' 2.5% and 97.5%
    points), and where they apply mean_se, rms_se, lower, upper (the mean limits), length,
    coverage and excess_mse (over the first method's). `facts` are replicates, missing,
    unbounded and largest_share.
    """

    labels: dict[str, Any]
    measures: dict[str, Measure]
    facts: dict[str, Any] = field(default_factory=dict)
    tallies: dict[str, Measure] = field(default_factory=dict)
    notes: Sequence[str] = ()

    @property
    def entries(self) -> dict[str, Any]:
        return self.labels | self.measures | self.facts | self.tallies

    def __getattr__(self, name: str) -> Any:
        if "labels" in vars(self) and name in self.entries:
            return self.entries[name]
        raise AttributeError(f"This row has no {name!r}.")


class Summary:
    """Rows that are chosen by their labels: true parameters, n, method, parameter and so on."""

    def __init__(self, rows: Sequence[Row], header: Mapping[str, Any] | None = None) -> None:
        self.rows, self.header = tuple(rows), dict(header or {})

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, **labels: Any) -> "Summary":
        """The rows with these labels. A list stands for any of its values."""
        rows = self.rows
        for name, wanted in labels.items():
            allowed = wanted if isinstance(wanted, list | tuple) else [wanted]
            known = list(dict.fromkeys(row.labels[name] for row in rows if name in row.labels))
            if absent := [value for value in allowed if value not in known]:
                raise ValueError(f"No row has {name}={absent[0]!r}; the values are {known}.")
            rows = tuple(row for row in rows if row.labels.get(name) in allowed)
        return Summary(rows, self.header)

    def one(self, **labels: Any) -> Row:
        """The only row with these labels."""
        found = self.where(**labels)
        if len(found) != 1:
            raise ValueError(f"{len(found)} rows match; choose by {found._varying()} too.")
        return found.rows[0]

    def values(self, name: str) -> Array:
        """One entry of every row, as an array; NaN where a row has none."""
        return np.array([float(entry) for entry in self._column(name, np.nan)])

    def errors(self, name: str) -> Array:
        """The Monte Carlo standard errors of `values`."""
        return np.array([getattr(entry, "error", np.nan) for entry in self._column(name, None)])

    def _column(self, name: str, default: Any) -> list[Any]:
        if not any(name in row.entries for row in self):
            known = list(dict.fromkeys(key for row in self for key in row.entries))
            raise ValueError(f"No row has {name!r}; choose from {known}.")
        return [row.entries.get(name, default) for row in self]

    def _varying(self) -> list[str]:
        names = dict.fromkeys(name for row in self for name in row.labels)
        return [name for name in names if len({row.labels.get(name) for row in self}) > 1]

    def table(self, *names: str) -> Table:
        """The chosen entries, or the usual ones, with notes on what they leave out."""
        names = names or tuple(k for k in _USUAL if any(k in row.entries for row in self))
        columns = {_HEADINGS.get(name, name): self._column(name, None) for name in names}
        keys = self._varying() or ["parameter"]
        rows: dict[str, Any] = {}
        for i, row in enumerate(self):
            label = ", ".join(_short(row.labels.get(key, "")) for key in keys)
            label += f" (row {i + 1})" * (label in rows)
            rows[label] = {heading: column[i] for heading, column in columns.items()}
        return Table(rows, notes=self._notes(names), corner=", ".join(keys))

    def to_pandas(self) -> Any:
        """A DataFrame with every entry of each row. The error of "bias" is in "bias MCSE"."""
        return data_frame([with_errors_apart(row.entries) for row in self])

    def _notes(self, names: Sequence[str]) -> list[str]:
        facts = [row.facts for row in self if row.facts]
        if not facts:
            return []
        sizes = " or ".join(f"{size:,}" for size in sorted({f["replicates"] for f in facts}))
        notes = [f"{sizes} replicates a cell; ± one Monte Carlo standard error."]
        if not self.header.get("finished", True):
            notes.append("The run is unfinished, so cells may be short or absent.")
        if missing := max(f["missing"] for f in facts):
            notes.append(f"Up to {missing:,} in a row had no estimate, and are not averaged.")
        if {"mean_se", "rms_se", "length"} & set(names) and any(f["unbounded"] for f in facts):
            most = max(f["unbounded"] for f in facts)
            notes.append(f"Up to {most:,} had no finite SE or interval; those means omit them.")
        if {"mean", "bias", "mse", "sd"} & set(names) and any(
            f["largest_share"] > _DOMINANT_SHARE and f["replicates"] >= 100 for f in facts
        ):
            notes.append(
                "In some rows one replicate makes over a quarter of the MSE: the averages and "
                "their errors are then unreliable, and may have no limit. Prefer the median."
            )
        return notes + list(dict.fromkeys(note for row in self for note in row.notes))

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write JSON Lines: the header, then one line for each row, to seven digits."""
        lines = [self.header | {"format": _FORMAT}, *(_rounded(vars(row)) for row in self)]
        text = (json.dumps(to_json(line), separators=(",", ":")) + "\n" for line in lines)
        write_whole(Path(path), "".join(text))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Summary":
        """Open a saved summary."""
        with open(path, "rb") as file:
            header, rows = checked_header(file.readline(), Path(path), _FORMAT), []
            for row in map(json.loads, file):
                for kind in ("measures", "tallies"):
                    pairs = {k: np.array(v, dtype=float).tolist() for k, v in row[kind].items()}
                    row[kind] = {name: Measure(*pair) for name, pair in pairs.items()}
                rows.append(Row(**row))
        return cls(rows, header)


def _short(label: Any) -> str:
    return f"{label:.4g}" if isinstance(label, float) else str(label)


def _rounded(thing: Any) -> Any:
    if isinstance(thing, Measure):
        return [float(f"{thing.value:.7g}"), float(f"{thing.error:.3g}")]
    return {k: _rounded(v) for k, v in thing.items()} if isinstance(thing, dict) else thing
