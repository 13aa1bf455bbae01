"""Each replicate's ridge, for chains to move along as in `samplers.spaces.Straightened`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frechetlab.arrays import Array
from frechetlab.likelihood.solvers.ascent import Slices, Surfaces, ascend

# Node k lies 2·sinh(k·_SPACING) standard deviations from the mode, along the last coordinate.
_SPACING, _NODES_A_SIDE = 0.25, 12


@dataclass(frozen=True)
class Ridges:
    """`peaks` has shape (replicate, node, other coordinates).

    `bend` adds the ridge to a point's other coordinates. That is a shear, with no Jacobian, so
    a ridge that is traced only roughly slows a chain but cannot bias it.
    """

    centre: Array
    sd: Array
    peaks: Array

    @classmethod
    def trace(cls, surfaces: Surfaces, mode: Array, covariance: Array) -> "Ridges":
        """Walk out from each mode both ways, with a few Newton steps at each node."""
        sd, last = np.sqrt(covariance[:, -1, -1]), mode.shape[1] - 1
        offsets = 2 * np.sinh(_SPACING * np.arange(_NODES_A_SIDE + 1))
        sides = []
        for side in (-1, 1):
            peaks, slope = [mode[:, :-1]], side * covariance[:, :-1, -1] / sd[:, None]
            for offset, stride in zip(offsets[1:], np.diff(offsets), strict=True):
                slices = Slices(surfaces, last, mode[:, -1] + side * offset * sd)
                peaks.append(ascend(slices, peaks[-1] + stride * slope, max_steps=2).point)
                slope = (peaks[-1] - peaks[-2]) / stride
            sides.append(peaks)
        return cls(mode[:, -1], sd, np.stack([*sides[0][:0:-1], *sides[1]], axis=1))

    @cached_property
    def _flat(self) -> list[Array]:
        return [peaks.ravel() for peaks in np.moveaxis(self.peaks, -1, 0)]

    def bend(self, points: Array) -> Array:
        """From straightened to unconstrained coordinates; replicates are the last axis but one."""
        place = np.arcsinh((points[..., -1] - self.centre) / (2 * self.sd)) / _SPACING
        place = np.fmin(np.fmax(place + _NODES_A_SIDE, 0), 2 * _NODES_A_SIDE - 1e-9)
        node = place.astype(np.intp)
        index = node + self.peaks.shape[1] * np.arange(len(self.peaks))
        fraction, bent = place - node, points.copy("K")
        for axis, flat in enumerate(self._flat):
            before = flat.take(index)
            bent[..., axis] += before + fraction * (flat[1:].take(index) - before)
        return bent

    def straightened(self, covariance: Array) -> tuple[Array, Array]:
        """The mode and its covariance in straightened coordinates."""
        cross = covariance[:, :, -1] / self.sd[:, None]
        flat = covariance - cross[:, :, None] * cross[:, None, :]
        flat[:, -1, -1] = self.sd**2
        return np.c_[0 * self.peaks[:, 0], self.centre], flat
