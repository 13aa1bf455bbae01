"""Families that are a location and a scale of one standard law. The law gives every formula."""

from typing import ClassVar

import numpy as np

from frechetlab.arrays import Array
from frechetlab.distributions.base import Distribution
from frechetlab.distributions.structure import OnLogs, Structure
from frechetlab.logspace import log_ratio


class LocationScale(Distribution):
    """Declare two parameters and a `structure`, which is `OnLogs` or `OnLine` of a `Law`."""

    structure: ClassVar[Structure]

    @classmethod
    def guess(cls, x: Array) -> dict[str, float]:
        on, law, logs = cls.structure, cls.structure.law, isinstance(cls.structure, OnLogs)
        y = np.log(x) if logs else x
        unit = np.ptp(y)  # dividing by it first stops the squares from overflowing
        slope = (
            law.typical.std() / (y / unit).std() / unit
            if unit
            else 1 / (1.0 if logs else abs(x[0]) or 1.0)
        )
        centre = y.mean() - law.typical.mean() / slope
        return {
            on.slope_role.name: slope**on.slope_role.power,
            on.centre_role.name: (np.exp(centre) if logs else centre) ** on.centre_role.power,
        }

    @property
    def _slope_and_centre(self) -> tuple[Array, Array]:
        slope, centre = self.structure.slope_role, self.structure.centre_role
        return slope.raised(getattr(self, slope.name)), centre.raised(getattr(self, centre.name))

    def _standard(self, x: Array) -> Array:
        """w."""
        slope, centre = self._slope_and_centre
        return slope * (log_ratio(x, centre) if isinstance(self.structure, OnLogs) else x - centre)

    def _log_stretch(self, x: Array) -> Array:
        """log dw/dx."""
        log_slope = np.log(self._slope_and_centre[0])
        return log_slope - np.log(x) if isinstance(self.structure, OnLogs) else log_slope

    def _logpdf(self, x: Array) -> Array:
        return self.structure.law.logpdf(self._standard(x)) + self._log_stretch(x)

    def _logcdf(self, x: Array) -> Array:
        return self.structure.law.logcdf(self._standard(x))

    def _logsf(self, x: Array) -> Array:
        return self.structure.law.logsf(self._standard(x))

    def _loghazard(self, x: Array) -> Array:
        return self.structure.law.log_hazard(self._standard(x)) + self._log_stretch(x)

    def _log_reversed_hazard(self, x: Array) -> Array:
        return self.structure.law.log_reversed_hazard(self._standard(x)) + self._log_stretch(x)

    def _quantile(self, logcdf: Array, logsf: Array) -> Array:
        (slope, centre), w = self._slope_and_centre, self.structure.law.quantile(logcdf, logsf)
        on_logs = isinstance(self.structure, OnLogs)
        return centre * np.exp(w / slope) if on_logs else centre + w / slope
