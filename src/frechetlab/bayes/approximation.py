"""What every route to a posterior offers: quantiles, intervals, estimates and one summary."""

import copy
from collections.abc import Callable
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, FloatOrArray, as_floats, as_level, plain, require
from frechetlab.bayes.estimates import Estimates
from frechetlab.bayes.existence import UNKNOWN, Verdict
from frechetlab.bayes.losses import Absolute, GeneralEntropy, Loss, Squared
from frechetlab.bayes.marginal import Marginal
from frechetlab.bayes.posterior import Posterior
from frechetlab.distributions.base import Distribution
from frechetlab.intervals import Intervals
from frechetlab.table import Table, Tabular


class Approximation(Tabular):
    """A computed posterior. `method` names the route that was taken.

    `distribution` is the family at every point that the route visited, and `weights`, of the
    same shape, are their probabilities.
    """

    def __init__(
        self,
        posterior: Posterior,
        method: str,
        points: dict[str, Array],
        weights: Array,
        marginals: dict[str, Marginal],
    ) -> None:
        self.posterior, self.method, self.weights = posterior, method, weights
        self._points, self._marginals = points, marginals

    @property
    def names(self) -> list[str]:
        """The free parameters, then any derived quantities."""
        return list(self._points)

    @property
    def distribution(self) -> Distribution:
        """The family at every point at once: `.distribution.sf(3.0)` is the posterior of S(3)."""
        return self.posterior.distribution(self._points)

    @property
    def notes(self) -> list[str]:
        """The prior, and anything that casts doubt on the computation."""
        notes = self.posterior.notes
        for name in self.posterior.names:
            if (share := self.weights[np.abs(self._points[name]) > 1e280].sum()) > 1e-3:
                notes.append(
                    f"About {share:.1%} of the posterior has a {name} too large for a float. It is "
                    "stored as about 1e300, so quantiles beyond that share mean nothing."
                )
        return notes

    def marginal(self, name: str) -> Marginal:
        """The posterior of one quantity."""
        if name not in self._points:
            raise ValueError(f"There is no {name!r} here; there is {', '.join(self.names)}.")
        if name not in self._marginals:
            self._marginals[name] = self.marginal_of(self._points[name])
        return self._marginals[name]

    def weighted_members(self) -> tuple[Distribution, Array]:
        """`distribution` and `weights`, flattened."""
        flat = {name: self._points[name].ravel() for name in self.posterior.names}
        return self.posterior.distribution(flat), self.weights.ravel()

    def marginal_of(self, values: Array) -> Marginal:
        """The posterior of a quantity with these values at the points."""
        return Marginal.of(values, self.weights)

    def derive(self, **quantities: Callable[[Any], ArrayLike]) -> Self:
        """A copy that also holds functions of the distribution, as in ``p=lambda d: d.sf(3)``."""
        result = copy.copy(self)
        result._points, result._marginals = dict(self._points), dict(self._marginals)
        for name, function in quantities.items():
            if name in result._points or name in self.posterior.fixed:
                raise ValueError(f"The name {name!r} is taken.")
            result._points[name] = self._evaluate(function, name)
        return result

    def _evaluate(self, function: Callable[[Any], ArrayLike], name: str) -> Array:
        values = as_floats(function(self.distribution), name)
        if values.shape != self.weights.shape:
            raise ValueError(f"{name} must be one number for each point, not shape {values.shape}.")
        return values

    def quantile(self, name: str, p: ArrayLike) -> FloatOrArray:
        """Posterior quantiles. They exist even where the mean does not."""
        p = as_floats(p, "p")
        require((p >= 0) & (p <= 1), p, "A probability must lie between 0 and 1")
        return plain(self.marginal(name).quantile(p))

    def cdf(self, name: str, x: ArrayLike) -> FloatOrArray:
        """The posterior probability that a quantity is at most `x`."""
        return plain(self.marginal(name).cdf(as_floats(x, "x")))

    def interval(
        self, method: Literal["equal-tailed", "hpd"] = "equal-tailed", level: float = 0.95
    ) -> Intervals:
        """Credible intervals. "hpd" is the shortest single interval, by Chen and Shao's method."""
        level = as_level(level)
        if method == "hpd":
            limits = {name: self.marginal(name).shortest(level) for name in self.names}
            return Intervals(limits, level, "highest-density credible intervals", self.notes)
        if method != "equal-tailed":
            raise ValueError(f"method must be 'equal-tailed' or 'hpd', but got {method!r}.")
        limits = {
            k: tuple(self.quantile(k, [(1 - level) / 2, (1 + level) / 2])) for k in self.names
        }
        return Intervals(limits, level, "equal-tailed credible intervals", self.notes)

    def estimate(self, loss: Loss = Absolute(), *, raw: bool = False) -> Estimates:  # noqa: B008
        """The Bayes estimate of each quantity under a loss from `fl.losses`; by default the median.

        One that does not exist is given as its limit (`inf`, say), with a note. `raw=True` gives
        the plain average over the points instead, labelled as such.
        """
        if not isinstance(loss, Loss):
            raise ValueError(f"Expected a loss such as fl.losses.Linex(0.7), but got {loss!r}.")
        values, notes = {}, self.notes
        for name in self.names:
            values[name], note = self._estimate(name, loss, raw)
            notes = notes + [note] * bool(note)
        kind = "Averages over the computed points" if raw else "Bayes estimates"
        return Estimates(values, f"{kind} under {loss}, by {self.method}", notes)

    def _estimate(self, name: str, loss: Loss, raw: bool) -> tuple[float, str]:
        marginal = self.marginal(name)
        if isinstance(loss, Absolute):
            return float(marginal.quantile(0.5)), ""
        lower = self.posterior.coordinates[name].lower if name in self.posterior.names else 0
        if isinstance(loss, GeneralEntropy) and (lower < 0 or marginal.values[0] <= 0):
            return np.nan, f"This loss is for positive quantities, and the {name} need not be one."
        verdict = self._verdict(name, loss)
        with np.errstate(over="ignore", invalid="ignore"):
            average = loss.best(marginal.values, marginal.weights)
            doubt = marginal.doubt(loss.log_tilt(marginal.values))
        if verdict.finite is False:
            advice = "This average has no limit to settle on." if raw else "Quote the median."
            note = f"This estimate of the {name} does not exist: {verdict.cause}. {advice}"
            return (average if raw else loss.limit), note
        if verdict.finite and self._noisy(name, loss):
            doubt = doubt or "its Monte Carlo error is infinite"
        if doubt and not isinstance(loss, Squared):
            return average, f"The estimate of the {name} is unreliable: {doubt}."
        unproven = f"The estimate of the {name} is an average that may miss a far tail."
        return average, "" if verdict.finite else unproven

    def _noisy(self, name: str, loss: Loss) -> bool:
        return False

    def _verdict(self, name: str, loss: Loss) -> Verdict:
        if name not in self.posterior.names:
            return UNKNOWN
        return loss.exists(self.posterior.existence, name)

    def _extra_columns(self, name: str) -> dict[str, Any]:
        return {}

    def summary(self, level: float = 0.95) -> Table:
        """The median, an equal-tailed interval, the mean and SD, and the route's own checks."""
        tail = (1 - as_level(level)) / 2
        rows, notes, unproven = {}, self.notes, []
        for name in self.names:
            marginal = self.marginal(name)
            # E[θ] and E[θ²] are what general entropy needs at powers −1 and −2.
            first, second = (self._verdict(name, GeneralEntropy(-p)) for p in (1, 2))
            mean, sd = _mean_and_sd(marginal)
            rows[name] = {
                "median": self.quantile(name, 0.5),
                **{f"{100 * p:g}%": self.quantile(name, p) for p in (tail, 1 - tail)},
                "mean": np.inf if first.finite is False else mean,
                "SD": np.inf if second.finite is False else sd,
                **self._extra_columns(name),
            }
            if second.finite is False:
                which = "mean and SD of the {} are" if first.finite is False else "SD of the {} is"
                cause = f"infinite ({second.cause}), so quote the median"
                notes = [*notes, f"The posterior {which.format(name)} {cause}."]
            elif second.finite is None:
                unproven.append(name)
        if unproven:
            notes = [
                *notes,
                f"For {', '.join(unproven)}, the mean and SD are averages of computed points. "
                "Unless the quantity is bounded, a far tail that those miss may dominate them.",
            ]
        return Table(rows, f"{self.posterior.family.__name__} posterior, by {self.method}", notes)


def _mean_and_sd(marginal: Marginal) -> tuple[float, float]:
    with np.errstate(over="ignore", invalid="ignore"):
        mean = float(marginal.weights @ marginal.values)
        return mean, float(np.hypot.reduce(np.sqrt(marginal.weights) * (marginal.values - mean)))
