"""The two-parameter Weibull distribution."""

from frechetlab.distributions.laws import SMALLEST_EXTREME
from frechetlab.distributions.power_exponential import PowerOfExponential
from frechetlab.distributions.structure import OnLogs


class Weibull(PowerOfExponential):
    """The Weibull distribution, S(x) = exp(−(x/scale)^shape) for x > 0.

    It is SciPy's ``weibull_min(c=shape, scale=scale)``, and the law of 1/X for a Fréchet X.

    >>> round(Weibull(shape=2, scale=10).hazard(5), 12)
    0.1
    """

    sign = 1
    structure = OnLogs(SMALLEST_EXTREME)
