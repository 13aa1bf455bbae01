"""A set of intervals, as fits and posteriors return them."""

from collections.abc import Mapping, Sequence

from frechetlab.read_only import ReadOnlyDict
from frechetlab.table import Table, Tabular


class Intervals(Tabular, ReadOnlyDict[str, tuple[float, float]]):
    """(lower, upper) by name. `kind` says how they were made; `notes` qualify them."""

    def __init__(
        self,
        limits: Mapping[str, tuple[float, float]],
        level: float,
        kind: str,
        notes: Sequence[str] = (),
    ) -> None:
        super().__init__({name: (float(low), float(high)) for name, (low, high) in limits.items()})
        self.level, self.kind, self.notes = level, kind, tuple(notes)

    def summary(self) -> Table:
        rows = {name: {"lower": lower, "upper": upper} for name, (lower, upper) in self.items()}
        return Table(rows, f"{100 * self.level:g}% {self.kind}", self.notes)
