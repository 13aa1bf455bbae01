"""`Study`: a design and its estimators, run in chunks."""

import os
import warnings
import zlib
from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from frechetlab.arrays import Rng, as_count
from frechetlab.data.batch import SampleBatch
from frechetlab.errors import ReliabilityWarning
from frechetlab.progress import progress_bar
from frechetlab.studies.design import Design
from frechetlab.studies.estimates import Estimator, as_records
from frechetlab.studies.identity import describe
from frechetlab.studies.results import Results
from frechetlab.studies.storage import FORMAT, FORMAT_VERSION, Chunk, StudyFile
from frechetlab.studies.workers import as_finished
from frechetlab.version import __version__


@dataclass(frozen=True)
class Study:
    """Each of the named `estimators`, on the same `replicates` samples from each cell.

    An estimator is called as ``estimator(batch, truth, rng)`` on `chunk` samples at a time. Each
    chunk has its own random stream, so results depend on the seed and on `chunk`, but not on who
    computes what. With `common_random_numbers`, all the cells use the same streams.

    >>> import frechetlab as fl
    >>> design = Design(fl.Frechet, [{"shape": 2, "scale": 1}], sizes=[20])
    >>> study = Study(design, {"ML": fl.studies.MaximumLikelihood()}, replicates=250)
    >>> print(study.run(rng=1, progress=False).summary().one(parameter="shape").mean)
    2.117 ± 0.028
    """

    design: Design
    estimators: Mapping[str, Estimator]
    replicates: int = 1000
    chunk: int = 250
    common_random_numbers: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.design, Design):
            raise ValueError(f"Expected a Design, but got {type(self.design).__name__}.")
        named = isinstance(self.estimators, Mapping) and self.estimators
        if not named or not all(
            isinstance(name, str) and callable(each) and not isinstance(each, type)
            for name, each in self.estimators.items()
        ):
            raise ValueError("Name each estimator, as in {'ML': MaximumLikelihood()}.")
        object.__setattr__(self, "replicates", as_count(self.replicates, "replicates", 2))
        object.__setattr__(self, "chunk", as_count(self.chunk, "chunk"))

    def description(self) -> dict[str, Any]:
        """Everything but the seed that decides the results, as plain data."""
        cells = [
            {"labels": cell.labels, "targets": cell.targets, "plan": cell.plan}
            for cell in self.design.cells
        ]
        settings = {name: value for name, value in vars(self).items() if name != "design"}
        return dict(describe({"family": self.design.family, "cells": cells, **settings}))

    def samples(self, cell: int, chunk: int, seed: int) -> SampleBatch:
        """The data of one chunk, for a closer look at its replicates."""
        where = self.design.cells[cell]
        size = min(self.chunk, self.replicates - chunk * self.chunk)
        return where.plan.simulate_many(where.truth, size, self._stream(cell, chunk, seed, ""))

    def compute(self, cell: int, chunk: int, seed: int) -> Chunk:
        """What every estimator makes of one chunk."""
        where, batch = self.design.cells[cell], self.samples(cell, chunk, seed)
        records: Chunk = {}
        for name, estimator in self.estimators.items():
            returned = estimator(batch, where.truth, self._stream(cell, chunk, seed, f"by {name}"))
            records |= as_records(name, returned, len(batch), list(where.targets))
        return records

    def _stream(self, cell: int, chunk: int, seed: int, use: str) -> np.random.Generator:
        key = (0 if self.common_random_numbers else cell, chunk, zlib.crc32(use.encode()))
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))

    def run(
        self,
        rng: Rng = None,
        *,
        out: str | os.PathLike[str] | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = True,
    ) -> Results:
        """Run on `workers` local processes (by default one a core), or on an `executor`.

        With `out`, each chunk is saved as it finishes, and the same call resumes a run that
        was cut short. A file that holds another study or seed is refused.
        """
        header, chunks = self._open(out, _as_seed(rng))
        keys = np.ndindex(len(self.design.cells), -(-self.replicates // self.chunk))
        tasks = [(*key, header["seed"]) for key in keys if key not in chunks]
        finished: Any = as_finished(self.compute, tasks, executor, workers)
        with progress_bar("Chunks", len(chunks) + len(tasks), progress) as bar, closing(finished):
            bar.update(len(chunks))
            for (cell, chunk, _), records in finished:
                chunks[cell, chunk] = records
                bar.update()
        return Results(header, chunks)

    def _open(self, out: Any, seed: int | None) -> tuple[dict[str, Any], Any]:
        header = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "library_version": __version__,
            "seed": _as_seed(np.random.default_rng()) if seed is None else seed,
            "design": self.description(),
        }
        if out is None:
            return header, {}
        path = Path(out)
        if not path.exists() or not path.stat().st_size:
            return header, StudyFile.create(path, header)
        saved = StudyFile(path)
        _require_same_study(path, saved.header, self.description(), seed)
        return saved.header, saved


def _as_seed(rng: Rng) -> int | None:
    if isinstance(rng, np.random.Generator | np.random.SeedSequence):
        return int(np.random.default_rng(rng).integers(2**52))
    return None if rng is None else as_count(rng, "The seed", 0)


def _require_same_study(
    path: Path, saved: Mapping[str, Any], design: Mapping[str, Any], seed: int | None
) -> None:
    differing = [name for name, value in design.items() if saved["design"].get(name) != value]
    differing += ["seed"] * (seed not in (None, saved["seed"]))
    if differing:
        raise ValueError(
            f"{path} holds another study: it differs in its {' and '.join(differing)}. "
            "It was left as it is; choose another file."
        )
    if saved["library_version"] != __version__:
        warnings.warn(
            f"{path} was begun by frechetlab {saved['library_version']}, and this is "
            f"{__version__}. Its chunks may mix two versions of an estimator.",
            ReliabilityWarning,
            stacklevel=4,
        )
