"""The Gumbel distribution for maxima."""

import numpy as np

from frechetlab.distributions.laws import LARGEST_EXTREME
from frechetlab.distributions.location_scale import LocationScale
from frechetlab.distributions.parameter import Parameter
from frechetlab.distributions.structure import OnLine


class Gumbel(LocationScale):
    """F(x) = exp(−exp(−(x − location)/scale)): SciPy's ``gumbel_r``, and the GEV with shape 0.

    >>> round(Gumbel(location=10, scale=2).mean(), 3)
    11.154
    """

    location = Parameter(lower=-np.inf, in_data_units=True)
    scale = Parameter()
    domain = (-np.inf, np.inf)
    structure = OnLine(LARGEST_EXTREME)
