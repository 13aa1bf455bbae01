"""Run a sampler on a `Posterior`: choose starts, warm up, draw, and check the result.

All three take the same settings. `warmup` steps are dropped and `draws` more are kept. If `draws`
is not given, the run is lengthened until the diagnostics pass with an ESS of 1,000, up to a limit.
A run that fails them warns, unless `warn=False`; its summary says so either way. `start` maps
each parameter to one value, or to one for each chain or walker. With three or more parameters the
samplers move along the posterior's ridge (see `spaces.Straightened`), unless `straighten=False`.
"""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, Rng, as_count
from frechetlab.bayes.conjugate import b_conditional
from frechetlab.bayes.posterior import Posterior, require_posterior
from frechetlab.errors import ReliabilityWarning
from frechetlab.progress import progress_bar
from frechetlab.samplers import starts
from frechetlab.samplers.diagnostics import ChainDiagnostics, EnsembleDiagnostics
from frechetlab.samplers.draws import Draws, History
from frechetlab.samplers.ensemble import Ensemble, default_moves
from frechetlab.samplers.metropolis import Kernel, Metropolis, Steps, first_steps, join
from frechetlab.samplers.proposals import Normal, Uniform
from frechetlab.samplers.spaces import Natural, Unconstrained, default_space

_WANTED_ESS = 1000
_MOST_DOUBLINGS = 4


def run_emcee(
    posterior: Posterior,
    *,
    draws: int | None = None,
    warmup: int = 200,
    walkers: int = 32,
    ensembles: int = 2,
    moves: Any = None,
    start: Mapping[str, ArrayLike] | None = None,
    straighten: bool = True,
    rng: Rng = None,
    progress: bool = True,
    warn: bool = True,
) -> Draws:
    """Sample with independent emcee ensembles of `walkers` each, in unconstrained coordinates.

    `moves` is passed to emcee; see `ensemble.default_moves`. Walkers must differ, so a `start`
    is jittered by a hundredth of the posterior's spread.

    >>> import frechetlab as fl
    >>> posterior = fl.Posterior(fl.Frechet, fl.datasets.relief_times().sample)
    >>> run_emcee(posterior, rng=1, progress=False)["shape"].shape
    (64, 600)
    """
    require_posterior(posterior)
    warmup, ensembles = as_count(warmup, "warmup", 0), as_count(ensembles, "ensembles", 2)
    walkers = as_count(walkers, "walkers", 2 * len(posterior.names) + 2)
    space, samplers, origins = default_space(posterior, straighten), [], []
    if moves is None:
        mode = space.point(posterior.working.params(posterior.working.bulk[0]))
        moves = default_moves(mode, space.covariance)
    for child in np.random.default_rng(rng).spawn(ensembles):
        if start is None:
            origin = space.point(starts.scattered(posterior, walkers, child))
        else:
            origin = space.point(starts.given(posterior, start, walkers))
            origin += starts.normal_offsets(space.covariance, walkers, child) / 100
        origins.append(origin)
        samplers.append(Ensemble(space.log_density, origin, child, moves))
    paths, diagnostics = [np.concatenate(origins)[:, None]], EnsembleDiagnostics(ensembles)

    def extend(steps: int, tick: Callable[..., Any]) -> Draws:
        steps += warmup * (len(paths) == 1)
        paths.append(np.concatenate([sampler.advance(steps, tick) for sampler in samplers]))
        early, kept = map(space.params, np.split(np.hstack(paths), [warmup + 1], axis=1))
        return Draws(kept, posterior, f"emcee{space.label}", diagnostics, History(early, {}, {}))

    return _run("emcee", extend, draws, 600, warmup, progress, warn, ensembles)


def run_metropolis(
    posterior: Posterior,
    *,
    draws: int | None = None,
    warmup: int = 400,
    chains: int = 16,
    proposal: Normal | Uniform | None = None,
    start: Mapping[str, ArrayLike] | None = None,
    one_at_a_time: bool = False,
    conjugate: bool = False,
    straighten: bool = True,
    rng: Rng = None,
    progress: bool = True,
    warn: bool = True,
) -> Draws:
    """Sample by random-walk Metropolis–Hastings, with all the chains as one array.

    The step is normal in unconstrained coordinates, and is tuned during the warm-up only. A
    `proposal` from `fl.proposals` replaces it and is never tuned. The result's `history` holds
    each proposal and whether it was accepted.

    >>> import frechetlab as fl
    >>> posterior = fl.Posterior(fl.Frechet, fl.datasets.relief_times().sample)
    >>> run_metropolis(posterior, rng=1, progress=False).faults
    []
    """
    require_posterior(posterior)
    if not isinstance(proposal, Normal | Uniform | None):
        raise ValueError(f"proposal must come from fl.proposals, but got {proposal!r}.")
    warmup, chains = as_count(warmup, "warmup", 0), as_count(chains, "chains")
    generator = np.random.default_rng(rng)
    if proposal is None:
        space = default_space(posterior, straighten and not conjugate)
        kernel: Kernel = first_steps(space.covariance, one_at_a_time)
    else:
        space = (Natural if proposal.coordinates == "natural" else Unconstrained)(posterior)
        kernel = proposal.kernel(posterior.names)
    if start is None:
        origin = space.point(starts.scattered(posterior, chains, generator))
    else:
        origin = space.point(starts.given(posterior, start, chains))
    if conjugate and not one_at_a_time:
        raise ValueError("A conjugate update changes one parameter at a time: use run_gibbs.")
    exact = _exact_b(space, origin, generator) if conjugate else None
    sampler = Metropolis(space.log_density, origin, kernel, generator, one_at_a_time, exact)
    label = ("Metropolis within Gibbs" if one_at_a_time else "Metropolis–Hastings") + space.label
    parts: list[Steps] = []

    def extend(steps: int, tick: Callable[..., Any]) -> Draws:
        if not parts:
            parts.append((sampler.advance if proposal else sampler.adapt)(warmup, tick))
        parts.append(sampler.advance(steps, tick))
        early, kept = np.hstack([origin[:, None], parts[0].path]), join(parts[1:])
        candidates = space.params(kept.proposed).items()
        proposed = {name: x[i if one_at_a_time else 0] for i, (name, x) in enumerate(candidates)}
        history = History(space.params(early), proposed, space.by_name(kept.accepted))
        faults = proposal.faults(posterior.coordinates) if proposal else []
        return Draws(space.params(kept.path), posterior, label, ChainDiagnostics(), history, faults)

    return _run(label, extend, draws, 1500, warmup, progress, warn)


def run_gibbs(posterior: Posterior, **settings: Any) -> Draws:
    """Sample by Metropolis within Gibbs: each parameter in turn, with a step of its own.

    It takes the settings of `run_metropolis`, and mixes slowly where coordinates are correlated.
    With `conjugate=True`, the b of a composed Fréchet–exponential is drawn exactly.
    """
    return run_metropolis(posterior, one_at_a_time=True, **settings)


def _exact_b(space: Unconstrained, origin: Array, rng: np.random.Generator) -> dict[int, Any]:
    posterior = space.posterior

    def draw(points: Array) -> Array:
        params: dict[str, Any] = {**posterior.fixed, **space.params(points)}
        shape, rate = b_conditional(posterior, params.get("a", 1.0), params.get("rate", 1.0))
        b = rng.gamma(shape, 1 / rate, len(points))
        return b if isinstance(space, Natural) else np.log(b)

    draw(origin)  # refuses a posterior with no conjugate form before the run begins
    return {posterior.names.index("b"): draw}


def _run(
    label: str,
    extend: Callable[[int, Callable[..., Any]], Draws],
    draws: int | None,
    usual: int,
    warmup: int,
    progress: bool,
    warn: bool,
    ticks_a_step: int = 1,
) -> Draws:
    length = usual if draws is None else as_count(draws, "draws", 4)
    with progress_bar(label, ticks_a_step * (warmup + length), progress) as bar:
        result = extend(length, bar.update)
        for _ in range(_MOST_DOUBLINGS if draws is None else 0):
            if not result.faults and min(result.ess.values()) >= _WANTED_ESS:
                break
            bar.total += ticks_a_step * length
            result, length = extend(length, bar.update), 2 * length
    if warn and result.faults:
        more = max(4 * length, 2 * usual)
        warnings.warn(
            f"The run has not converged: {'; '.join(result.faults)}. Try draws={more} and a "
            "longer warmup, the default proposal and start, or another sampler. If none helps, "
            "the data say too little for this prior.",
            ReliabilityWarning,
            stacklevel=3,
        )
    return result
