"""`Results`: every replicate's estimates."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from frechetlab.arrays import Array
from frechetlab.studies.estimates import Record
from frechetlab.studies.measures import average, cautions, measures
from frechetlab.studies.storage import Chunk, Key, StudyFile
from frechetlab.studies.summary import Row, Summary

_REPLICATES_KEPT = 12


class Results:
    """What `Study.run` returns. `header` holds the design, the seed and the library's version."""

    def __init__(self, header: Mapping[str, Any], chunks: Mapping[Key, Chunk]) -> None:
        self.header, self._chunks = dict(header), chunks
        self._cells = header["design"]["cells"]

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Results":
        """Open a saved study, finished or not."""
        saved = StudyFile(Path(path))
        return cls(saved.header, saved)

    @property
    def finished(self) -> bool:
        """Whether every chunk is here."""
        design = self.header["design"]
        return len(self._chunks) == len(self._cells) * -(-design["replicates"] // design["chunk"])

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def estimates(self, method: str, parameter: str, field: str = "value", **labels: Any) -> Array:
        """Each replicate's "value", "se", "lower" or "upper", in the cell with these `labels`."""
        cells = [
            i for i, cell in enumerate(self._cells) if labels.items() <= cell["labels"].items()
        ]
        if len(cells) != 1:
            example = self._cells[0]["labels"]
            raise ValueError(f"{len(cells)} cells match {labels}. Name one, as in {example}.")
        found: Any = {name: each["quantities"] for name, each in self._joined(cells[0]).items()}
        for key in (method, parameter, field):
            if key not in found:
                raise ValueError(f"The results have no {key!r}; choose from {list(found)}.")
            found = found[key]
        return np.asarray(found)

    def summary(self) -> Summary:
        """The measures for each cell, method and parameter."""
        rows = []
        for index, cell in enumerate(self._cells):
            records = self._joined(index)
            first = next(iter(records.values()), {})
            for method, record in records.items():
                tallies = {k: average(x[~np.isnan(x)]) for k, x in record["tallies"].items()}
                for name, fields in record["quantities"].items():
                    rival = None if record is first else first["quantities"].get(name, {})
                    truth = cell["targets"][name]
                    with np.errstate(over="ignore", invalid="ignore"):
                        found = measures(fields, truth, rival["value"] if rival else None)
                        facts = cautions(fields, truth)
                    labels = cell["labels"] | {"method": method, "parameter": name}
                    rows.append(Row(labels, found, facts, tallies, record["notes"]))
        extras = {"finished": self.finished, "first_replicates": self._first_replicates()}
        return Summary(rows, self.header | extras)

    def to_pandas(self) -> Any:
        """The summary as a DataFrame."""
        return self.summary().to_pandas()

    def _joined(self, cell: int) -> dict[str, Record]:
        chunks = [self._chunks[key] for key in sorted(self._chunks) if key[0] == cell]
        return {name: _end_to_end([c[name] for c in chunks]) for name in (chunks or [{}])[0]}

    def _first_replicates(self) -> dict[str, Any]:
        """A few raw estimates from the first cell, by which a stored summary can be checked."""
        return {
            method: {k: v["value"][:_REPLICATES_KEPT] for k, v in record["quantities"].items()}
            for method, record in self._chunks.get((0, 0), {}).items()
        }


def _end_to_end(records: list[Record]) -> Record:
    quantities = {
        name: {k: np.concatenate([r["quantities"][name][k] for r in records]) for k in fields}
        for name, fields in records[0]["quantities"].items()
    }
    # A kind of failure is tallied only in the chunks that met it.
    zeros = [0.0 * np.isnan(next(iter(r["quantities"].values()))["value"]) for r in records]
    tallies = {
        name: np.concatenate(
            [r["tallies"].get(name, none) for r, none in zip(records, zeros, strict=True)]
        )
        for name in dict.fromkeys(name for record in records for name in record["tallies"])
    }
    notes = list(dict.fromkeys(note for record in records for note in record["notes"]))
    return {"quantities": quantities, "tallies": tallies, "notes": notes}
