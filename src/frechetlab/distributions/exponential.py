"""The exponential distribution."""

import numpy as np
from scipy.special import gammaln

from frechetlab.arrays import Array
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.laws import SMALLEST_EXTREME
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import OnLogs
from frechetlab.logspace import log1mexpexp


class Exponential(Distribution):
    """S(x) = exp(−rate·x) for x > 0: a constant hazard.

    >>> Exponential(rate=4).mean()
    0.25
    """

    rate = Parameter()
    structure = OnLogs(SMALLEST_EXTREME, slope="", centre="1/rate")
    probability_paper = "weibull"

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        return {"rate": 1 / x.mean()}

    def _logpdf(self, x: Array) -> Array:
        return np.log(self.rate) - self.rate * x

    def _logsf(self, x: Array) -> Array:
        return -self.rate * x

    def _logcdf(self, x: Array) -> Array:
        return log1mexpexp(np.log(self.rate) + np.log(x))

    def _loghazard(self, x: Array) -> Array:
        return np.log(self.rate) + np.zeros_like(x)

    def _quantile(self, logcdf: Array, logsf: Array) -> Array:
        return -logsf / self.rate

    def _moment(self, order: float) -> Array:
        return np.where(order > -1, np.exp(gammaln(1 + order)) / self.rate**order, np.inf)
