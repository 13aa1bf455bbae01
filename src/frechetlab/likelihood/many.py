"""`fit_many`: one fit for each of many samples, computed as arrays."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from frechetlab.arrays import Array, Mask, as_level
from frechetlab.data.batch import SampleBatch
from frechetlab.data.sample import Sample, require_sample
from frechetlab.distributions.base import Distribution, require_family
from frechetlab.frames import data_frame
from frechetlab.likelihood.coordinates import Coordinates
from frechetlab.likelihood.intervals.wald import wald_limits
from frechetlab.likelihood.maximum import Maximum
from frechetlab.likelihood.solvers.choose import checked_fixed, solve
from frechetlab.likelihood.spacings import Method, objective
from frechetlab.table import Table, Tabular

# Blocks of this many rows stay in the processor's cache.
_ROWS_AT_ONCE = 60_000


@dataclass(frozen=True, repr=False)
class Fits(Tabular):
    """`params`, `se` and `curvature_se` are as in `Fit`, with one entry for each sample.

    A sample with no estimate has NaN there and False in `ok`; `failures` maps its index to
    the error that `fit` would have raised, less its remedies.
    """

    family: type[Distribution]
    params: dict[str, Array]
    se: dict[str, Array]
    curvature_se: dict[str, Array]
    loglik: Array
    failures: dict[int, ValueError]
    coordinates: Coordinates

    def __len__(self) -> int:
        return len(self.loglik)

    @property
    def ok(self) -> Mask:
        """True for each sample that has an estimate."""
        return ~np.isnan(self.loglik)

    def interval(self, level: float = 0.95) -> dict[str, tuple[Array, Array]]:
        """Wald limits for each free parameter, as a pair of arrays."""
        return {
            name: wald_limits(span, self.params[name], self.se[name], as_level(level))
            for name, span in self.coordinates.items()
        }

    def summary(self) -> Table:
        """The spread of the estimates across the samples that have one."""
        rows = {}
        for name in self.coordinates if self.ok.any() else ():
            points = np.quantile(self.params[name][self.ok], [0.5, 0.025, 0.975])
            rows[name] = dict(zip(["median", "2.5%", "97.5%"], points, strict=True))
        notes = []
        if self.failures:
            index = min(self.failures)
            notes = [
                f"{len(self.failures):,} had no estimate. Sample {index}: {self.failures[index]}"
            ]
        return Table(rows, f"{self.family.__name__} fits to {len(self):,} samples", notes)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each sample: estimates, errors, and why there are none."""
        errors = {f"{name} SE": se for name, se in self.se.items()}
        causes = [str(self.failures.get(i, "")) for i in range(len(self))]
        return data_frame({**self.params, **errors, "loglik": self.loglik, "failure": causes})

    @classmethod
    def join(cls, parts: Sequence["Fits"]) -> "Fits":
        """The fits of several batches, end to end."""
        first, failures, offset = parts[0], {}, 0
        for part in parts:
            failures.update({offset + i: error for i, error in sorted(part.failures.items())})
            offset += len(part)
        return cls(
            first.family,
            {name: np.concatenate([part.params[name] for part in parts]) for name in first.params},
            {name: np.concatenate([part.se[name] for part in parts]) for name in first.se},
            {k: np.concatenate([part.curvature_se[k] for part in parts]) for k in first.se},
            np.concatenate([part.loglik for part in parts]),
            failures,
            Coordinates.join([part.coordinates for part in parts], [len(part) for part in parts]),
        )


def fit_many(
    family: type[Distribution],
    samples: SampleBatch | Iterable[Sample],
    *,
    fixed: Mapping[str, float] | None = None,
    method: Method = "likelihood",
) -> Fits:
    """Fit `family` to each sample, with the same code and results as `fit`.

    >>> import frechetlab as fl
    >>> good, tied = fl.Sample.complete([1.0, 2.0, 5.0]), fl.Sample.complete([4.0, 4.0])
    >>> fits = fit_many(fl.Frechet, [good, tied])
    >>> fits.ok, fits.params["shape"].round(3)
    (array([ True, False]), array([1.805,   nan]))
    """
    require_family(family)
    held = checked_fixed(family, fixed)
    return Fits.join([_fit_block(family, block, held, method) for block in _blocks(samples)])


def best_members(fit: Maximum, batch: SampleBatch) -> tuple[Distribution, Mask]:
    """Refit a fit's model to samples simulated from it, and say which could be fitted at all.

    A sample whose best fit is a limit of the family gets the nearest member that the search
    reached; leaving such samples out would bias a bootstrap. Searches start from the fit alone.
    """
    solutions = [
        solve(fit.family, block, fit.fixed, fit.method, fit.params) for block in _blocks(batch)
    ]
    params = dict(zip(fit.free, np.vstack([each.estimates for each in solutions]).T, strict=True))
    usable = np.isfinite(np.concatenate([each.value for each in solutions]))
    usable &= Coordinates.of(fit.family, batch, fit.fixed).hold(params)
    return fit.family.unchecked({**params, **fit.fixed}).take(usable), usable


def _blocks(samples: SampleBatch | Iterable[Sample]) -> Iterator[SampleBatch]:
    if isinstance(samples, SampleBatch) and len(samples):
        size = max(1, _ROWS_AT_ONCE // samples.counts.shape[1])
        yield from (samples[start : start + size] for start in range(0, len(samples), size))
        return
    if not isinstance(samples, Iterable):
        raise ValueError(f"Expected a list of Samples, but got one {type(samples).__name__}.")
    block: list[Sample] = []
    width = 0
    for sample in samples:
        require_sample(sample)
        width = max(width, sample.counts.size)
        if block and width * len(block) >= _ROWS_AT_ONCE:
            yield SampleBatch.stack(block)
            block, width = [], sample.counts.size
        block.append(sample)
    yield SampleBatch.stack(block)


def _fit_block(
    family: type[Distribution], batch: SampleBatch, fixed: dict[str, float], method: Method
) -> Fits:
    solution = solve(family, batch, fixed, method)
    coordinates = Coordinates.of(family, batch, fixed)
    blank = np.zeros(len(batch))
    blank[list(solution.failures)] = np.nan
    params = dict(zip(coordinates, solution.estimates.T, strict=True)) | fixed
    se, curvature_se = (
        dict(zip(coordinates, x.T, strict=True)) for x in (solution.honest_se(), solution.se)
    )
    loglik = solution.value
    if method != "likelihood":
        loglik = objective(family.unchecked(params), batch, "likelihood")
    return Fits(
        family,
        {name: params[name] + blank for name in family.parameters},
        {name: se.get(name, 0.0) + blank for name in family.parameters},
        {name: curvature_se.get(name, 0.0) + blank for name in family.parameters},
        loglik + blank,
        solution.failures,
        coordinates,
    )
