"""`Draws`: what a sampler returns."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, Mask, frozen
from frechetlab.bayes.approximation import Approximation
from frechetlab.bayes.losses import Loss
from frechetlab.bayes.marginal import Marginal
from frechetlab.bayes.posterior import Posterior
from frechetlab.frames import data_frame
from frechetlab.read_only import ReadOnlyDict
from frechetlab.samplers.diagnostics import ChainDiagnostics

_FEWEST_EFFECTIVE_TERMS = 100


@dataclass(frozen=True)
class History:
    """How a run got its draws. Each dict maps a parameter to an array (chain, step).

    `warmup` begins with the starting point. `proposed` and `accepted` line up with the draws,
    and are empty for emcee, which does not report them.
    """

    warmup: dict[str, Array]
    proposed: dict[str, Array]
    accepted: dict[str, Mask]


class _EqualWeights(Marginal):
    def quantile(self, p: ArrayLike) -> Array:
        return np.quantile(self.values, np.asarray(p, dtype=float))

    def shortest(self, level: float) -> tuple[float, float]:
        from arviz_stats.base import array_stats

        return tuple(array_stats.hdi(self.values, level, method="nearest"))

    def doubt(self, log_tilt: Array) -> str:
        terms = np.exp(log_tilt - log_tilt.max())
        effective = terms.sum() ** 2 / (terms**2).sum()
        return (
            ""
            if effective >= _FEWEST_EFFECTIVE_TERMS
            else f"it rests on about {effective:.0f} draw{'s' * (round(effective) != 1)}"
        )


class Draws(Approximation, ReadOnlyDict[str, Array]):
    """Posterior draws by name, each of shape (chain or walker, draw), with the warm-up removed."""

    def __init__(
        self,
        values: Mapping[str, Array],
        posterior: Posterior,
        sampler: str,
        diagnostics: ChainDiagnostics,
        history: History,
        known_faults: Sequence[str] = (),
    ) -> None:
        points = {name: frozen(value) for name, value in values.items()}
        chains, draws = shape = next(iter(points.values())).shape
        weights = np.broadcast_to(1 / (chains * draws), shape)
        super().__init__(posterior, f"{sampler}: {chains} × {draws:,} draws", points, weights, {})
        dict.update(self, points)
        self.diagnostics, self.history, self._known_faults = diagnostics, history, known_faults
        self._checks: dict[str, tuple[float, float]] = {}

    def derive(self, **quantities: Callable[[Any], ArrayLike]) -> Self:
        """A copy that also holds functions of the distribution, as in ``p=lambda d: d.sf(3)``."""
        result = super().derive(**quantities)
        dict.update(result, result._points)
        return result

    def marginal_of(self, values: Array) -> Marginal:
        return _EqualWeights(np.sort(values, axis=None), self.weights.ravel())

    def _noisy(self, name: str, loss: Loss) -> bool:
        # The average of exp(−cθ) has a variance only if exp(−2cθ) has a mean; likewise for powers.
        doubled = type(loss)(*(2 * setting for setting in vars(loss).values()))
        return self._verdict(name, doubled).finite is False

    def _check(self, name: str) -> tuple[float, float]:
        if name in self._checks:
            return self._checks[name]
        check = self.diagnostics.rhat(self[name]), self.diagnostics.ess(self[name])
        if name in self.posterior.names:  # copies made by derive() share these, and only these
            self._checks[name] = check
        return check

    @property
    def rhat(self) -> dict[str, float]:
        """R-hat for each quantity; near 1 when independent runs agree."""
        return {name: self._check(name)[0] for name in self}

    @property
    def ess(self) -> dict[str, float]:
        """For each quantity, the number of independent draws that these are worth."""
        return {name: self._check(name)[1] for name in self}

    def mcse(self, name: str, quantile: float | None = None) -> float:
        """The Monte Carlo standard error of the draws' average, or of one of their quantiles."""
        self.quantile(name, quantile or 0.5)  # checks both arguments
        if quantile is None:
            return self.diagnostics.mcse_mean(self[name])
        return self.diagnostics.mcse_quantile(self[name], quantile)

    @property
    def acceptance(self) -> float:
        """The fraction of proposals that were accepted."""
        if self.history.accepted:
            return float(np.mean(list(self.history.accepted.values())))
        return float(np.any([np.diff(self[k]) != 0 for k in self.posterior.names], axis=0).mean())

    @property
    def faults(self) -> list[str]:
        """The convergence checks that failed; empty for a good run."""
        found = list(self._known_faults)
        for name in self.posterior.names:
            found += self.diagnostics.faults(name, self[name], *self._check(name))
        return found

    @property
    def notes(self) -> list[str]:
        faults = self.faults
        return super().notes + [f"Not converged: {'; '.join(faults)}."] * bool(faults)

    def _extra_columns(self, name: str) -> dict[str, Any]:
        rhat, ess = self._check(name)
        whole_ess = round(ess) if np.isfinite(ess) else ess
        return {"MCSE": self.mcse(name, 0.5), "ESS": whole_ess, "R-hat": rhat}

    def to_pandas(self) -> Any:
        """A DataFrame with one row for each draw, indexed by chain (or walker) and draw."""
        frame = data_frame({name: x.ravel() for name, x in self.items()})
        places = np.indices(self.weights.shape).reshape(2, -1)
        return frame.set_index(list(places)).rename_axis(["chain", "draw"])

    def to_arviz(self) -> Any:
        """The draws in ArviZ's own container, with the prior in its attributes.

        ArviZ treats walkers as independent chains, so for emcee prefer this object's R-hat.
        """
        try:
            import arviz
        except ImportError:
            raise ImportError("to_arviz() needs ArviZ: pip install arviz") from None
        values = {name: np.array(x) for name, x in self.items()}
        by_group = "posterior" not in inspect.signature(arviz.from_dict).parameters  # from 1.0 on
        result = arviz.from_dict({"posterior": values} if by_group else values)
        result.posterior.attrs.update(sampler=self.method, prior=self.posterior.prior.describe())
        return result
