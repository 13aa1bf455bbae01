"""A set of point estimates, as a posterior returns them."""

from collections.abc import Mapping, Sequence

from frechetlab.read_only import ReadOnlyDict
from frechetlab.table import Table, Tabular


class Estimates(Tabular, ReadOnlyDict[str, float]):
    """Estimates by name. `title` says what they are; `notes` qualify them."""

    def __init__(self, values: Mapping[str, float], title: str, notes: Sequence[str]) -> None:
        super().__init__({name: float(value) for name, value in values.items()})
        self.title, self.notes = title, tuple(notes)

    def summary(self) -> Table:
        return Table({k: {"estimate": value} for k, value in self.items()}, self.title, self.notes)
