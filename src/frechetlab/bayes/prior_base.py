"""What every prior shares."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from frechetlab.arrays import Array, FloatOrArray, as_floats, as_number, plain, require
from frechetlab.bayes.tails import Tails


@dataclass(frozen=True, repr=False)
class Prior:
    """A density for one parameter."""

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, as_number(getattr(self, field.name), field.name))

    def __repr__(self) -> str:
        settings = (f"{field.name}={getattr(self, field.name):.4g}" for field in fields(self))
        return f"{type(self).__name__}({', '.join(settings)})"

    @property
    def tails(self) -> Tails:
        """The support, and how fast the density falls at its ends."""
        raise NotImplementedError

    def _logpdf(self, x: Array) -> Array:
        raise NotImplementedError

    def _cdf(self, x: Array) -> Array:
        raise ValueError(f"{self} is improper: it has no probabilities to draw from.")

    def _ppf(self, p: Array) -> Array:
        return self._cdf(p)

    def logpdf(self, x: ArrayLike) -> FloatOrArray:
        """The log-density, which is −∞ outside the support."""
        x, tails = np.asarray(x, dtype=float), self.tails
        with np.errstate(all="ignore"):
            return plain(
                np.where((x <= tails.lower) | (x >= tails.upper), -np.inf, self._logpdf(x))
            )

    def pdf(self, x: ArrayLike) -> FloatOrArray:
        """The density."""
        return plain(np.exp(self.logpdf(x)))

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """The prior probability of a value at or below `x`."""
        with np.errstate(divide="ignore"):
            return plain(self._cdf(np.clip(as_floats(x, "x"), self.tails.lower, self.tails.upper)))

    def ppf(self, p: ArrayLike) -> FloatOrArray:
        """The quantile."""
        p = as_floats(p, "p")
        require((p >= 0) & (p <= 1), p, "A probability must lie between 0 and 1")
        return plain(self._ppf(p))

    def _require_positive(self, *names: str) -> None:
        for name in names:
            require(getattr(self, name) > 0, getattr(self, name), f"{name} must be positive")
