"""The two-parameter Fréchet distribution."""

import numpy as np

from frechetlab.arrays import FloatOrArray, plain
from frechetlab.distributions.laws import LARGEST_EXTREME
from frechetlab.distributions.power_exponential import PowerOfExponential
from frechetlab.distributions.structure import OnLogs


class Frechet(PowerOfExponential):
    """The Fréchet distribution, F(x) = exp(−(x/scale)^−shape) for x > 0.

    It is SciPy's ``invweibull(c=shape, scale=scale)``. Moments exist below order `shape`.

    >>> round(Frechet(shape=3, scale=1).logpdf(0.11), 3)
    -741.387
    >>> Frechet(shape=[1, 2], scale=1).mean()
    array([       inf, 1.77245385])
    """

    sign = -1
    structure = OnLogs(LARGEST_EXTREME)

    def tail_index(self) -> FloatOrArray:
        return plain(self.shape + np.zeros_like(self.scale))
