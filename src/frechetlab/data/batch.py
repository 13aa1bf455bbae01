"""`SampleBatch`: many samples held as one array, for simulation and the bootstrap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from frechetlab.data.plans import Plan
from frechetlab.data.rows import Rows, padded
from frechetlab.data.sample import Sample


@dataclass(frozen=True, eq=False, repr=False)
class SampleBatch(Rows):
    """Replicates along the first axis, as from `simulate_many`. Indexing gives a Sample."""

    plan: Plan | None = None

    @classmethod
    def stack(cls, samples: Sequence[Sample]) -> "SampleBatch":
        """Gather samples, which may differ in size and in censoring."""
        if len(samples) == 0:
            raise ValueError("samples is empty: at least one Sample is needed.")
        lengths = np.array([sample.counts.size for sample in samples])
        rows = padded(
            np.arange(lengths.max()) < lengths[:, None],
            np.concatenate([sample.lower for sample in samples]),
            np.concatenate([sample.upper for sample in samples]),
            np.concatenate([sample.counts for sample in samples]),
        )
        return cls(rows.lower, rows.upper, rows.counts)

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, index: int | slice) -> Any:
        kind = SampleBatch if isinstance(index, slice) else Sample
        return kind(self.lower[index], self.upper[index], self.counts[index], self.plan)

    def __iter__(self) -> Iterator[Sample]:
        return (self[i] for i in range(len(self)))

    def __repr__(self) -> str:
        return f"SampleBatch of {len(self):,} samples" + (f" from {self.plan}" if self.plan else "")


Plan._batch_type = SampleBatch
