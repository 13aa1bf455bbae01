"""What every family shares: parameter handling, and the functions derived from a few formulas."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, FloatOrArray, Rng, as_floats, as_number, plain, require
from frechetlab.distributions.inversion import first_float_where
from frechetlab.distributions.moments import integrated_moment, measured_tail_index
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import Structure
from frechetlab.logspace import LOG_HALF, log1mexp

# Closer than this in log-probability, subtracting two CDFs is less exact than density × width.
_NARROW = 1e-5


class Distribution:
    """A continuous distribution whose parameters may be arrays that broadcast.

    A family declares its parameters and writes `_logpdf`, one or both of `_logcdf` and
    `_logsf`, and `guess`. The formulas need hold only inside the support.

    >>> class Rayleigh(Distribution):
    ...     scale = Parameter()
    ...     def _logsf(self, x): return -((x / self.scale) ** 2)
    ...     def _logpdf(self, x): return np.log(2 * x / self.scale**2) + self._logsf(x)
    ...     @classmethod
    ...     def guess(cls, x): return {"scale": x.mean()}
    >>> Rayleigh(scale=[1, 2]).mean().round(4)
    array([0.8862, 1.7725])
    """

    parameters: ClassVar[dict[str, Parameter]] = {}
    # Where data can lie under some value of the parameters.
    domain: ClassVar[tuple[float, float]] = (0.0, np.inf)
    # Where the likelihood is infinite, for a family that can have only a local maximum.
    unbounded_where: ClassVar[str] = ""
    # False where a local peak is then no estimate if the search also finds something higher.
    _any_peak_will_do: ClassVar[bool] = True
    # How it is built from a standard law. Without this it is fitted by a general search.
    structure: ClassVar[Structure | None] = None
    # Each parameter's prior, as `--prior` takes it; by default a location–scale family's is the
    # reference prior. `prior_source` says where any other comes from.
    default_prior: ClassVar[dict[str, str] | None] = None
    prior_source: ClassVar[str] = ""
    # The probability paper that suits it, by its short name; by default its own, if it has one.
    probability_paper: ClassVar[str] = ""
    __signature__: ClassVar[inspect.Signature]

    def __init_subclass__(cls) -> None:
        declared = {k: v for k, v in vars(cls).items() if isinstance(v, Parameter)}
        if taken := set(declared) & set(dir(Distribution)):
            raise ValueError(f"A parameter cannot be called {taken.pop()!r}, which is a method.")
        cls.parameters = cls.parameters | declared
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        cls.__signature__ = inspect.Signature([inspect.Parameter(k, kind) for k in cls.parameters])

    def __init__(self, *args: ArrayLike, **kwargs: ArrayLike) -> None:
        try:
            given = self.__signature__.bind(*args, **kwargs).arguments
        except TypeError as error:
            raise TypeError(f"{type(self).__name__}{self.__signature__}: {error}") from None
        values = {name: kind.check(name, given[name]) for name, kind in self.parameters.items()}
        shapes = {name: value.shape for name, value in values.items()}
        try:
            np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise ValueError(f"The parameters' shapes do not broadcast: {shapes}.") from None
        vars(self).update(values)

    @classmethod
    def unchecked(cls, values: Mapping[str, ArrayLike]) -> Self:
        """Build without checking ranges, for searches that discard bad points themselves."""
        self = object.__new__(cls)
        vars(self).update({name: np.asarray(values[name]) for name in cls.parameters})
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed; build a new one.")

    def __repr__(self) -> str:
        values = (
            f"{name}={value:.6g}" if np.ndim(value) == 0 else f"{name}=<array {value.shape}>"
            for name, value in self.params.items()
        )
        return f"{type(self).__name__}({', '.join(values)})"

    @property
    def params(self) -> dict[str, FloatOrArray]:
        """The parameters' values, by name."""
        return {name: plain(getattr(self, name)) for name in self.parameters}

    @property
    def batch_shape(self) -> tuple[int, ...]:
        """The shape that the parameters broadcast to; () for a single distribution."""
        return np.broadcast_shapes(*(getattr(self, name).shape for name in self.parameters))

    def with_last_axis(self) -> Self:
        """The same distributions with one more axis, to broadcast against a row of data."""
        return self.unchecked({name: getattr(self, name)[..., None] for name in self.parameters})

    def take(self, index: Any) -> Self:
        """The chosen members of a flat array of distributions."""
        values = {name: getattr(self, name) for name in self.parameters}
        return self.unchecked({name: v[index] if v.ndim else v for name, v in values.items()})

    # What a family writes.

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        """Rough parameters for values like `x`. They must change with the units as fits do."""
        raise NotImplementedError(f"{cls.__name__} needs a guess() before it can be fitted.")

    @classmethod
    def guesses(cls, x: Array) -> list[dict[str, float]]:
        """Every start worth trying. Given just one, a search adds some around it."""
        return [cls.guess(x)]

    @classmethod
    def _levels_off(cls) -> dict[str, float]:
        """The end, 0 or ∞, of any parameter at which the likelihood has a positive limit."""
        return {}

    def support(self) -> tuple[FloatOrArray, FloatOrArray]:
        """The open range in which the density is positive."""
        return self.domain

    def _logpdf(self, x: Array) -> Array:
        raise NotImplementedError(f"{type(self).__name__} needs a _logpdf().")

    def _summed_logpdf(self, x: Array, weights: Array) -> Array | None:
        """Σ weight·log f(x) along the last axis, if there is a shorter way. It may be NaN."""
        return None

    def _logcdf(self, x: Array) -> Array:
        if type(self)._logsf is Distribution._logsf:
            raise NotImplementedError(f"{type(self).__name__} needs a _logcdf() or a _logsf().")
        return log1mexp(self._logsf(x))

    def _logsf(self, x: Array) -> Array:
        return log1mexp(self._logcdf(x))

    def _loghazard(self, x: Array) -> Array:
        return self._logpdf(x) - self._logsf(x)

    def _log_reversed_hazard(self, x: Array) -> Array:
        return self._logpdf(x) - self._logcdf(x)

    def tail_index(self) -> FloatOrArray:
        """The α in S(x) ~ x^−α: moments exist below this order. It is `inf` for a light tail."""
        return plain(measured_tail_index(self))

    def _quantile(self, logcdf: Array, logsf: Array) -> Array:
        """The point with these two tail probabilities; the smaller one holds the digits."""
        return first_float_where(
            lambda x: np.where(logcdf < logsf, self.logcdf(x) >= logcdf, self.logsf(x) <= logsf),
            np.broadcast_shapes(logcdf.shape, self.batch_shape),
        )

    def _moment(self, order: float) -> Array:
        return integrated_moment(self, order)

    def _variance(self) -> Array:
        mean = self._moment(1)
        return integrated_moment(self, 2, centre=np.where(np.isfinite(mean), mean, 0.0))

    # What the base derives.

    def _on_support(
        self, formula: Callable[[Array], Array], x: ArrayLike, below: float, above: float
    ) -> FloatOrArray:
        with np.errstate(all="ignore"):
            return plain(self._masked(formula, as_floats(x, "x"), below, above))

    def _masked(
        self, formula: Callable[[Array], Array], x: Array, below: float, above: float
    ) -> Array:
        lower, upper = self.support()
        return np.where(x <= lower, below, np.where(x >= upper, above, formula(x)))

    def logpdf(self, x: ArrayLike) -> FloatOrArray:
        """log f(x), exact where f(x) itself would round to 0."""
        return self._on_support(self._logpdf, x, -np.inf, -np.inf)

    def logcdf(self, x: ArrayLike) -> FloatOrArray:
        """log F(x)."""
        return self._on_support(self._logcdf, x, -np.inf, 0.0)

    def logsf(self, x: ArrayLike) -> FloatOrArray:
        """log S(x)."""
        return self._on_support(self._logsf, x, 0.0, -np.inf)

    def pdf(self, x: ArrayLike) -> FloatOrArray:
        """The density f(x)."""
        return _exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """F(x) = P(X ≤ x)."""
        return _exp(self.logcdf(x))

    def sf(self, x: ArrayLike) -> FloatOrArray:
        """The survival function S(x) = P(X > x)."""
        return _exp(self.logsf(x))

    def hazard(self, x: ArrayLike) -> FloatOrArray:
        """h(x) = f(x)/S(x). It is NaN from the top of the support on, where nothing survives."""
        return _exp(self._on_support(self._loghazard, x, -np.inf, np.nan))

    def reversed_hazard(self, x: ArrayLike) -> FloatOrArray:
        """f(x)/F(x). It is NaN up to the bottom of the support, where nothing has failed."""
        return _exp(self._on_support(self._log_reversed_hazard, x, np.nan, -np.inf))

    def log_between(self, lower: ArrayLike, upper: ArrayLike) -> FloatOrArray:
        """log P(lower < X ≤ upper), taken from whichever tail keeps the digits."""
        lower, upper = as_floats(lower, "lower"), as_floats(upper, "upper")
        require(lower <= upper, lower, "lower must not exceed upper")
        below_upper = np.asarray(self.logcdf(upper))
        in_left_tail = below_upper < LOG_HALF
        outer = np.where(in_left_tail, below_upper, np.asarray(self.logsf(lower)))
        inner = np.where(
            in_left_tail, np.asarray(self.logcdf(lower)), np.asarray(self.logsf(upper))
        )
        with np.errstate(all="ignore"):
            result = np.where(outer == -np.inf, -np.inf, outer + log1mexp(inner - outer))
            narrow = outer - inner < _NARROW
            if narrow.any():
                middle = np.where(narrow, lower / 2 + upper / 2, lower)
                result = np.where(narrow, self.logpdf(middle) + np.log(upper - lower), result)
        return plain(result)

    def ppf(self, p: ArrayLike) -> FloatOrArray:
        """The quantile: the x with F(x) = p."""
        return self._invert(*_log_tails(p))

    def isf(self, p: ArrayLike) -> FloatOrArray:
        """The x with S(x) = p. For a tiny p it keeps the digits that ppf(1 − p) loses."""
        return self._invert(*reversed(_log_tails(p)))

    def _invert(self, logcdf: Array, logsf: Array) -> FloatOrArray:
        lower, upper = self.support()
        with np.errstate(all="ignore"):
            x = self._quantile(logcdf, logsf)
        return plain(np.where(logcdf == -np.inf, lower, np.where(logsf == -np.inf, upper, x)))

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Rng = None) -> FloatOrArray:
        """Random values of shape `size`, by inversion. `rng` is a seed or a Generator."""
        u = np.asarray(
            np.random.default_rng(rng).random(self.batch_shape if size is None else size)
        )
        if np.broadcast_shapes(u.shape, self.batch_shape) != u.shape:
            raise ValueError(f"size {size} must end in the parameters' shape {self.batch_shape}.")
        return self.ppf(np.maximum(u, 2.0**-54))  # the generator can return exactly 0

    def median(self) -> FloatOrArray:
        """The 50% quantile."""
        return self.ppf(0.5)

    def moment(self, order: float) -> FloatOrArray:
        """E[X^order], which is `inf` where the integral diverges."""
        with np.errstate(all="ignore"):
            return plain(self._moment(as_number(order, "order")))

    def mean(self) -> FloatOrArray:
        """The mean, or `inf` where there is none."""
        return self.moment(1)

    def var(self) -> FloatOrArray:
        """The variance, or `inf` where the second moment is infinite."""
        with np.errstate(all="ignore"):
            return plain(self._variance())

    def std(self) -> FloatOrArray:
        """The standard deviation, or `inf` where the second moment is infinite."""
        return plain(np.sqrt(self.var()))


def _exp(logs: FloatOrArray) -> FloatOrArray:
    with np.errstate(over="ignore"):
        return plain(np.exp(logs))


def _log_tails(p: ArrayLike) -> tuple[Array, Array]:
    p = as_floats(p, "p")
    require((p >= 0) & (p <= 1), p, "A probability must lie between 0 and 1")
    with np.errstate(divide="ignore"):
        return np.log(p), np.log1p(-p)


def structure_of(family: type[Distribution]) -> Structure | None:
    """Only a class's own declaration counts, because a subclass may have changed the formulas."""
    return vars(family).get("structure")


def is_location_scale(family: type[Distribution]) -> bool:
    """Whether it is one of those with a concave likelihood and a reference prior."""
    structure = structure_of(family)
    return bool(structure and not structure.bend)


def default_prior_of(family: type[Distribution]) -> dict[str, str] | None:
    """The prior that it declares. For a location–scale family, flat in both on their axis."""
    if declared := vars(family).get("default_prior"):
        return dict(declared)
    if not is_location_scale(family):
        return None
    return {k: "flat" if each.lower < 0 else "reciprocal" for k, each in family.parameters.items()}


def require_family(family: Any) -> None:
    """Raise unless `family` is a family (a class such as Frechet), not one of its members."""
    if not (isinstance(family, type) and issubclass(family, Distribution) and family.parameters):
        raise ValueError(f"Expected a family such as fl.Frechet, with no brackets; got {family!r}.")
