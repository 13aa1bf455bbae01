"""An estimate with limits, at each of several points."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from frechetlab.arrays import Array
from frechetlab.bayes.approximation import Approximation
from frechetlab.data.sample import Sample
from frechetlab.frames import data_frame
from frechetlab.likelihood.fitting import Fit
from frechetlab.table import Table, Tabular

Result: TypeAlias = Fit | Approximation


@dataclass(frozen=True, repr=False)
class Band(Tabular):
    """`estimate`, `lower` and `upper` line up with `at`. The limits are pointwise."""

    at: Array
    estimate: Array
    lower: Array
    upper: Array
    title: str
    at_label: str
    notes: list[str]

    def summary(self) -> Table:
        columns = zip(self.at, self.estimate, self.lower, self.upper, strict=True)
        rows = {f"{at:.10g}": {"estimate": e, "lower": a, "upper": b} for at, e, a, b in columns}
        return Table(rows, self.title, self.notes, corner=self.at_label)

    def to_pandas(self) -> Any:
        """A DataFrame indexed by `at`."""
        columns = {"estimate": self.estimate, "lower": self.lower, "upper": self.upper}
        return data_frame(columns, self.at, self.at_label)


def sample_of(result: Any) -> Sample:
    """The data behind a fit or a computed posterior."""
    if isinstance(result, Fit):
        return result.sample
    if isinstance(result, Approximation):
        return result.posterior.sample
    raise ValueError(
        f"Expected a fit or a computed posterior, as from run_emcee; got {type(result).__name__}."
    )
