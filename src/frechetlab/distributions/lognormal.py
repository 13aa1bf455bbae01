"""The log-normal distribution."""

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri_exp

from frechetlab.arrays import Array
from frechetlab.distributions.laws import Law, Slopes
from frechetlab.distributions.location_scale import LocationScale
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import OnLogs
from frechetlab.logspace import LOG_ROOT_TWO_PI


class StandardNormal(Law):
    def logpdf(self, w: Array) -> Array:
        return -0.5 * w * w - LOG_ROOT_TWO_PI

    def score(self, w: Array) -> tuple[Array, Array]:
        return -w, -np.ones(w.shape)

    def logsf(self, w: Array) -> Array:
        return log_ndtr(-w)

    def quantile(self, logcdf: Array, logsf: Array) -> Array:
        return np.where(logcdf < logsf, ndtri_exp(logcdf), -ndtri_exp(logsf))

    def log_hazard(self, w: Array) -> Array:
        # Far in the tail log f − log S would subtract two huge, nearly equal numbers.
        return np.where(w < -25, self.logpdf(w), -np.log(erfcx(w * 0.5**0.5) * (np.pi / 2) ** 0.5))

    def log_reversed_hazard(self, w: Array) -> Array:
        return self.log_hazard(-w)

    def above(self, w: Array) -> Slopes:
        first = -((2 / np.pi) ** 0.5) / erfcx(w * 0.5**0.5)
        return log_ndtr(-w), first, -first * (w + first)


class LogNormal(LocationScale):
    """log X is normal, with standard deviation `shape`; `scale` is the median of X.

    It is SciPy's ``lognorm(s=shape, scale=scale)``. A larger shape means a heavier tail.

    >>> LogNormal(shape=1, scale=5).cdf(5)
    0.5
    """

    shape = Parameter()
    scale = Parameter()
    structure = OnLogs(StandardNormal(), slope="1/shape")

    def _moment(self, order: float) -> Array:
        return self.scale**order * np.exp((order * self.shape) ** 2 / 2)

    def _variance(self) -> Array:
        return self._moment(1) ** 2 * np.expm1(self.shape**2)
