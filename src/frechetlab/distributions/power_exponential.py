"""What the Fréchet and the Weibull share: each is a power of an exponential variable."""

from typing import ClassVar

import numpy as np
from scipy.special import gammaln, zeta

from frechetlab.arrays import Array
from frechetlab.distributions.location_scale import LocationScale
from frechetlab.distributions.parameter import Parameter


class PowerOfExponential(LocationScale):
    """X such that Z = (X/scale)^(sign·shape) is exponential with mean 1."""

    shape = Parameter()
    scale = Parameter()
    sign: ClassVar[int]

    def _summed_logpdf(self, x: Array, weights: Array) -> Array | None:
        return self._sum_at_ratios(x / self.scale, weights)

    def _sum_at_ratios(self, z: Array, weights: Array) -> Array:
        """From x/scale, which it overwrites."""
        power = self.sign * self.shape
        logs = np.vecdot(np.log(z, out=z), weights)
        z = np.multiply(z, power, out=z if z.shape[:-1] == power.shape[:-1] else None)
        return (
            np.einsum("...i->...", weights) * (np.log(self.shape) - np.log(self.scale))[..., 0]
            + (power[..., 0] - 1) * (logs + 0 * logs)  # NaN if a ratio left a float's range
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
