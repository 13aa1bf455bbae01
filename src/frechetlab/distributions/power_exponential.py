"""What the Fréchet and the Weibull share: each is a power of an exponential variable."""

from typing import ClassVar

import numpy as np
from scipy.special import gammaln, zeta

from frechetlab.arrays import Array
from frechetlab.distributions.location_scale import LocationScale
from frechetlab.distributions.parameter import Parameter
from frechetlab.logspace import log_ratio


class PowerOfExponential(LocationScale):
    """X such that Z = (X/scale)^(sign·shape) is exponential with mean 1."""

    shape = Parameter()
    scale = Parameter()
    sign: ClassVar[int]

    def _summed_logpdf(self, x: Array, weights: Array) -> Array | None:
        power, logs = self.sign * self.shape, log_ratio(x, self.scale)
        z = power * logs
        return (
            weights.sum(axis=-1) * (np.log(self.shape) - np.log(self.scale))[..., 0]
            + (power[..., 0] - 1) * np.vecdot(logs, weights)
            - np.vecdot(np.exp(z, out=z), weights)
        )

    def _moment(self, order: float) -> Array:
        argument = 1 + self.sign * order / self.shape
        log_moment = order * np.log(self.scale) + gammaln(argument)
        return np.where(argument > 0, np.exp(log_moment), np.inf)

    def _variance(self) -> Array:
        power = self.sign / self.shape
        # The two log-gammas cancel for a large shape, so their series takes over.
        series = sum(zeta(k) * (2**k - 2) / k * (-power) ** k for k in range(2, 10))
        direct = gammaln(1 + 2 * power) - 2 * gammaln(1 + power)
        log_second_over_square = np.where(self.shape > 200, series, direct)
        variance = self._moment(1) ** 2 * np.expm1(log_second_over_square)
        return np.where(1 + 2 * power > 0, variance, np.inf)
