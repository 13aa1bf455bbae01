"""The data sets that the book uses, each with its units and its source.

>>> relief = relief_times()
>>> relief.sample.n, relief.units
(20, 'minutes')
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from frechetlab.arrays import Array
from frechetlab.data.sample import Sample
from frechetlab.table import Table, Tabular

_COMPOSED_PAPER = "as printed by Muhammed, El-Sherpieny and Ibrahim (2024)"
_MEEKER_ESCOBAR = "Meeker and Escobar (1998), as distributed in the R package survival"


@dataclass(frozen=True, repr=False)
class Dataset(Tabular):
    """A sample, what it measures and who collected it."""

    sample: Sample
    quantity: str
    units: str
    description: str
    source: str

    @property
    def label(self) -> str:
        """An axis label."""
        return f"{self.quantity} ({self.units})"

    @property
    def values(self) -> Array:
        """The values, in the published order. Censored data have none: use `sample`."""
        if self.sample.n_censored:
            raise ValueError(f"These data are censored ({self.sample.describe()}); use .sample.")
        return self.sample.exact

    def summary(self) -> Table:
        notes = [f"{self.sample.describe()}.", f"Source: {self.source}."]
        bounds = self.sample.finite_bounds()
        row = {"smallest": float(bounds.min()), "largest": float(bounds.max())}
        return Table({self.label: row}, self.description, notes)

    def to_pandas(self) -> Any:
        """The sample as a DataFrame."""
        return self.sample.to_pandas()


def path(name: str) -> Path:
    """Where a data set's CSV file is, as in `path("fans")`, for trying out `read_sample`.

    The cracks' file lists inspections, not units, so `turbine_cracks` alone reads it rightly.
    """
    known = {file.stem: file for file in sorted((Path(__file__).parent / "files").glob("*.csv"))}
    if name not in known:
        raise ValueError(f"There is no data set {name!r}; choose from {list(known)}.")
    return known[name]


def _columns(name: str) -> Array:
    return np.loadtxt(path(name), delimiter=",", skiprows=1, unpack=True, encoding="utf-8")


def relief_times() -> Dataset:
    """Minutes until relief for 20 patients given an analgesic."""
    return Dataset(
        Sample.complete(_columns("relief_times")),
        "Relief time",
        "minutes",
        "Relief times of 20 patients given an analgesic",
        "Gross and Clark (1975), as printed in Table 9 of "
        "“Survival analysis based on doubly type-II censored samples”",
    )


def repair_times() -> Dataset:
    """Hours of active repair for an airborne communication transceiver, 40 repairs."""
    return Dataset(
        Sample.complete(_columns("repair_times")),
        "Repair time",
        "hours",
        "Active repair times of an airborne communication transceiver",
        f"Jorgensen (2012), {_COMPOSED_PAPER}",
    )


def _piracicaba(month: str) -> Dataset:
    return Dataset(
        Sample.complete(_columns(f"piracicaba_{month.lower()}")),
        f"Lowest flow in {month}",
        "m³/s",
        f"Lowest flow of the Piracicaba River, Brazil, in {month} of each year",
        f"Ramos et al. (2020), {_COMPOSED_PAPER}",
    )


def piracicaba_may() -> Dataset:
    """The lowest May flow of the Piracicaba River in 40 years, in m³/s."""
    return _piracicaba("May")


def piracicaba_august() -> Dataset:
    """The lowest August flow of the Piracicaba River in 41 years, in m³/s."""
    return _piracicaba("August")


def nidd_floods() -> Dataset:
    """The largest flood of the River Nidd in each of 35 years, sorted by size."""
    return Dataset(
        Sample.complete(_columns("nidd_floods")),
        "Annual maximum flow",
        "m³/s",
        "Annual maxima of the River Nidd, Yorkshire",
        "the R package evir (nidd.annual); the R package mev gives the record's unit and credits "
        "the Natural Environment Research Council (1975)",
    )


def fans() -> Dataset:
    """Hours of service of 70 diesel engine fans; 58 were still working (right-censored)."""
    hours, failed = _columns("fans")
    return Dataset(
        Sample.right_censored(hours, observed=failed),
        "Time in service",
        "hours",
        "Time to failure of 70 diesel engine fans",
        f"{_MEEKER_ESCOBAR} (genfan)",
    )


def turbine_cracks() -> Dataset:
    """Days until a crack in 167 turbine parts, inspected eight times (interval-censored)."""
    days, newly_cracked = _columns("turbine_cracks")
    counts = np.r_[newly_cracked, 167 - newly_cracked.sum()]
    return Dataset(
        Sample.intervals(np.r_[0, days], np.r_[days, np.inf], counts),
        "Time in service",
        "days",
        "Time until a crack in 167 turbine parts, inspected eight times",
        f"{_MEEKER_ESCOBAR} (cracks)",
    )
