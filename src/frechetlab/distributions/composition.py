"""Composition: F(x) = G(x·Q(x)) for two families G and Q of positive values."""

import copyreg
from functools import cache
from typing import Any, ClassVar

import numpy as np

from frechetlab.arrays import Array, FloatOrArray
from frechetlab.distributions.base import Distribution, require_family
from frechetlab.distributions.inversion import first_float_where

# Q bends the lower part of the data or all of it; a search starts from several such places.
_STRETCHES = (0.3, 0.05, 1.0, 5.0)


class Composed(Distribution):
    """Subclass with ``outer=G, inner=Q``, or call `compose`.

    The parameters are G's and then Q's. One of Q's whose name is taken gets the prefix "inner_".
    """

    outer_family: ClassVar[type[Distribution]]
    inner_family: ClassVar[type[Distribution]]
    _inner_names: ClassVar[dict[str, str]]

    def __init_subclass__(cls, outer: Any = None, inner: Any = None) -> None:
        if outer or inner:
            for family in (outer, inner):
                require_family(family)
                if family.domain != (0, np.inf):
                    raise ValueError(
                        f"Composition needs positive families; {family.__name__} is not."
                    )
            cls.outer_family, cls.inner_family, cls._inner_names = outer, inner, {}
            cls.parameters = dict(outer.parameters)
            for name, parameter in inner.parameters.items():
                ours = name
                while ours in cls.parameters:
                    ours = f"inner_{ours}"
                cls.parameters[ours], cls._inner_names[name] = parameter, ours
        super().__init_subclass__()

    @property
    def outer(self) -> Distribution:
        """G, the distribution of X·Q(X)."""
        return self.outer_family.unchecked(vars(self))

    @property
    def inner(self) -> Distribution:
        """Q."""
        values = {name: vars(self)[ours] for name, ours in self._inner_names.items()}
        return self.inner_family.unchecked(values)

    @classmethod
    def outer_limits(cls) -> dict[str, float]:
        """Where Q → 1, leaving G alone: as Q's rate → ∞, or its scale → 0."""
        ends = {"rate": np.inf, "scale": 0.0} if not issubclass(cls.inner_family, Composed) else {}
        return {ours: ends[name] for name, ours in cls._inner_names.items() if name in ends}

    @classmethod
    def _levels_off(cls) -> dict[str, float]:
        return cls.outer_limits()

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        return cls.guesses(x)[0]

    @classmethod
    def guesses(cls, x: Array) -> list[dict[str, float]]:
        guesses = []
        for inner in (cls.inner_family.guess(x * stretch) for stretch in _STRETCHES):
            u = np.maximum(x * cls.inner_family.unchecked(inner).cdf(x), 1e-6 * x)
            renamed = {cls._inner_names[name]: value for name, value in inner.items()}
            guesses.append(cls.outer_family.guess(u) | renamed)
        return guesses

    def _u(self, x: Array) -> Array:
        return x * np.exp(self.inner._logcdf(x))

    def _of_outer(self, formula: str, x: Array, at_zero: float) -> Array:
        """One of G's formulas at u(x), which can underflow to 0."""
        u = self._u(x)
        return np.where(u > 0, getattr(self.outer, formula)(u), at_zero)

    def _log_slope(self, x: Array) -> Array:
        """log u′(x), where u′ = Q + x·q."""
        inner = self.inner
        return np.logaddexp(inner._logcdf(x), np.log(x) + inner._logpdf(x))

    def _logpdf(self, x: Array) -> Array:
        return self._of_outer("_logpdf", x, -np.inf) + self._log_slope(x)

    def _logcdf(self, x: Array) -> Array:
        return self._of_outer("_logcdf", x, -np.inf)

    def _logsf(self, x: Array) -> Array:
        return self._of_outer("_logsf", x, 0.0)

    def _loghazard(self, x: Array) -> Array:
        return self._of_outer("_loghazard", x, -np.inf) + self._log_slope(x)

    def _log_reversed_hazard(self, x: Array) -> Array:
        return self._of_outer("_log_reversed_hazard", x, np.nan) + self._log_slope(x)

    def _quantile(self, logcdf: Array, logsf: Array) -> Array:
        return self._from_u(self.outer._quantile(logcdf, logsf))

    def _from_u(self, u: Array) -> Array:
        shape = np.broadcast_shapes(u.shape, self.batch_shape)
        return first_float_where(lambda x: (x > 0) & (self._u(x) >= u), shape)

    def tail_index(self) -> FloatOrArray:
        """G's, because Q(x) → 1."""
        return self.outer.tail_index() + np.zeros(self.batch_shape)[()]


def compose(outer: type[Distribution], inner: type[Distribution]) -> type[Composed]:
    """The family with CDF G(x·Q(x)), where G is `outer` and Q is `inner`.

    >>> import frechetlab as fl
    >>> list(compose(fl.Frechet, fl.Weibull).parameters)
    ['shape', 'scale', 'inner_shape', 'inner_scale']
    """
    require_family(outer)
    require_family(inner)
    parts: Any = outer, inner  # by position, so that each pair is cached once
    return _composed(*parts)


class _Made(type):
    """The type of a family from `compose`, which pickle cannot find by its name."""


@cache
def _composed(outer: Any, inner: Any) -> Any:
    name = f"Composed{outer.__name__}{inner.__name__}"
    return _Made(name, (Composed,), {}, outer=outer, inner=inner)


def _recipe(family: Any) -> Any:
    """The call that makes the family again, or the name of a subclass that someone wrote."""
    parts = family.outer_family, family.inner_family
    return (compose, parts) if family is _composed(*parts) else family.__qualname__


copyreg.pickle(_Made, _recipe)
