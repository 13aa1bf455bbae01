"""The log-logistic distribution."""

import numpy as np

from frechetlab.arrays import Array, FloatOrArray, plain
from frechetlab.distributions.laws import Law, Slopes
from frechetlab.distributions.location_scale import LocationScale
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import OnLogs


class Logistic(Law):
    def logpdf(self, w: Array) -> Array:
        tail = -np.abs(w)
        return tail - 2 * np.log1p(np.exp(tail))

    def score(self, w: Array) -> tuple[Array, Array]:
        return np.tanh(-0.5 * w), -2 * np.exp(self.logpdf(w))

    def logsf(self, w: Array) -> Array:
        return -np.logaddexp(0, w)

    def quantile(self, logcdf: Array, logsf: Array) -> Array:
        return logcdf - logsf

    def log_hazard(self, w: Array) -> Array:
        return self.logcdf(w)

    def log_reversed_hazard(self, w: Array) -> Array:
        return self.logsf(w)

    def at(self, w: Array) -> Slopes:
        logpdf = self.logpdf(w)
        return logpdf, np.tanh(-0.5 * w), -2 * np.exp(logpdf)

    def above(self, w: Array) -> Slopes:
        logsf = self.logsf(w)
        first = np.expm1(logsf)
        return logsf, first, first * np.exp(logsf)


class LogLogistic(LocationScale):
    """F(x) = 1/(1 + (x/scale)^−shape) for x > 0, so that `scale` is the median.

    It is SciPy's ``fisk(c=shape, scale=scale)``. Moments exist below order `shape`.

    >>> round(LogLogistic(shape=2, scale=1).cdf(3), 12)
    0.9
    """

    shape = Parameter()
    scale = Parameter()
    structure = OnLogs(Logistic())

    def tail_index(self) -> FloatOrArray:
        return plain(self.shape + np.zeros_like(self.scale))

    def _moment(self, order: float) -> Array:
        ratio = order / self.shape
        return np.where(np.abs(ratio) < 1, self.scale**order / np.sinc(ratio), np.inf)
