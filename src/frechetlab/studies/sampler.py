"""Metropolis–Hastings as an estimator, with every replicate's chains in one array."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from frechetlab.arrays import Array, Mask, as_count, as_level
from frechetlab.bayes.losses import Absolute, Loss, Squared
from frechetlab.data.batch import SampleBatch
from frechetlab.distributions.base import Distribution
from frechetlab.samplers.metropolis import Metropolis, Steps, first_steps
from frechetlab.samplers.proposals import Normal, Uniform
from frechetlab.studies import chains as many_chains
from frechetlab.studies.condensed import condensed
from frechetlab.studies.estimates import Estimates
from frechetlab.studies.maximum_likelihood import failure_tallies
from frechetlab.studies.posteriors import Posteriors
from frechetlab.studies.ridges import Ridges

# Draws of shape (chain, replicate, draw), the steps behind them, and which replicates are usable.
_Run = tuple[dict[str, Array], Steps, Mask]


@dataclass(frozen=True)
class Sampler:
    """One estimate for each of the named `losses`; the first carries the SD and HPD interval.

    By default the chains start around the mode and tune their step in the warm-up. A `proposal`
    in natural coordinates, with a `start` (a dict, or "truth"), runs a sampler as it was printed.
    It tallies the acceptance rate, how often split R-hat exceeds 1.05, and "1/ESS", the chains'
    own variance as a part of the posterior's.
    """

    prior: Mapping[str, Any] | None = None
    draws: int = 1000
    warmup: int = 400
    chains: int = 4
    losses: Mapping[str, Loss] = field(
        default_factory=lambda: {"median": Absolute(), "mean": Squared()}
    )
    level: float = 0.95
    proposal: Normal | Uniform | None = None
    start: Mapping[str, float] | str | None = None
    one_at_a_time: bool = False
    fixed: Mapping[str, float] | None = None

    def __post_init__(self) -> None:
        as_level(self.level)
        for name, least in (("draws", 8), ("warmup", 0), ("chains", 1)):
            object.__setattr__(self, name, as_count(getattr(self, name), name, least))
        losses = self.losses.values() if isinstance(self.losses, Mapping) else ()
        if not losses or not all(isinstance(loss, Loss) for loss in losses):
            raise ValueError("Name each loss, as in {'mean': fl.losses.Squared()}.")
        natural = getattr(self.proposal, "coordinates", None) == "natural"
        if (self.proposal, self.start) != (None, None) and not (natural and self.start):
            raise ValueError("Give a start and a proposal in natural coordinates, or neither.")

    def __call__(
        self, batch: SampleBatch, truth: Distribution, rng: np.random.Generator
    ) -> dict[str, Estimates]:
        posteriors = Posteriors.of(type(truth), batch, self.prior, self.fixed)
        posteriors = replace(posteriors, surfaces=condensed(posteriors.surfaces, truth))
        with np.errstate(all="ignore"):
            run = self._tuned if self.proposal is None else self._as_given
            draws, steps, ok = run(posteriors, truth, np.random.default_rng(rng))
            tallies = {k: np.where(ok, x, np.nan) for k, x in many_chains.health(steps).items()}
        unsettled = np.nansum(tallies[many_chains.UNSETTLED]) > len(batch) / 3
        doubts = ["In over a third of the replicates the chains did not converge."] * int(unsettled)
        tallies |= failure_tallies(posteriors.failures, len(batch))
        if (lost := posteriors.ok & ~ok).any():
            tallies["no start"] = lost
        pooled = {name: many_chains.pooled(x, ok) for name, x in draws.items()}
        found: dict[str, Estimates] = {}
        for label, loss in self.losses.items():
            value = {name: np.where(ok, loss.best(x), np.nan) for name, x in pooled.items()}
            notes = [
                f"The {label} estimate of the {name} is infinite in theory; these average draws."
                for name in posteriors.without_limit(loss)
            ]
            found[label] = Estimates(value, notes=notes + doubts)
        label, first = next(iter(found.items()))
        sd = {name: x.std(axis=1) for name, x in pooled.items()}
        hpd = {name: many_chains.shortest(x, self.level) for name, x in pooled.items()}
        return found | {label: Estimates(first.value, sd, hpd, tallies, first.notes)}

    def _tuned(self, posteriors: Posteriors, truth: Distribution, rng: np.random.Generator) -> _Run:
        surfaces, top = posteriors.surfaces, posteriors.peaks(truth)
        mode, size = top.point, top.point.shape[-1]
        covariance = np.where(top.peaked[:, None, None], top.covariance, np.eye(size))
        bend: Callable[[Array], Array] = np.asarray
        if size > 2:
            ridges = Ridges.trace(surfaces, mode, covariance)
            bend, (mode, covariance) = ridges.bend, ridges.straightened(covariance)

        def log_density(points: Array) -> Array:
            return surfaces(bend(points))

        noise = rng.standard_normal((self.chains, *mode.shape))
        origin = mode + np.vecdot(np.linalg.cholesky(covariance), noise[..., None, :])
        # A skewed posterior can put a start over a cliff.
        origin = np.where((log_density(origin) > top.value - 20)[..., None], origin, mode)
        kernel = first_steps(covariance, self.one_at_a_time)
        walk = Metropolis(log_density, origin, kernel, rng, self.one_at_a_time)
        walk.adapt(self.warmup)
        steps = walk.advance(self.draws)
        params = surfaces.coordinates.params(bend(steps.path.swapaxes(1, 2)))
        return {k: x.swapaxes(1, 2) for k, x in params.items()}, steps, posteriors.ok & top.peaked

    def _as_given(
        self, posteriors: Posteriors, truth: Distribution, rng: np.random.Generator
    ) -> _Run:
        surfaces, names = posteriors.surfaces, list(posteriors.surfaces.coordinates)
        start: Any = truth.params if self.start == "truth" else self.start
        if not (self.proposal and isinstance(start, Mapping) and set(names) <= set(start)):
            raise ValueError(f"start must be 'truth' or a dict of {names}, but got {start!r}.")

        def by_name(points: Array) -> dict[str, Array]:
            return {name: points[..., i] for i, name in enumerate(names)}

        def log_density(points: Array) -> Array:
            return surfaces.at(by_name(points))

        origin = np.tile([float(start[name]) for name in names], (self.chains, posteriors.size, 1))
        walk = Metropolis(log_density, origin, self.proposal.kernel(names), rng, self.one_at_a_time)
        ok = posteriors.ok & np.isfinite(walk.height).all(axis=0)
        walk.advance(self.warmup)
        steps = walk.advance(self.draws)
        return by_name(steps.path), steps, ok
