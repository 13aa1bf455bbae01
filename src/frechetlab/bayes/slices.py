"""The peaks of a posterior's slices, which trace its ridge."""

import numpy as np

from frechetlab.arrays import Array
from frechetlab.likelihood.solvers.ascent import Slices, ascend


def slice_peaks(slices: Slices, mode: Array, covariance: Array) -> tuple[Array, Array, Array]:
    """Each slice's peak, a square root of its covariance, and a rough log of its mass."""
    axis, rest = slices.axis, np.delete(np.arange(len(mode)), slices.axis)
    slope = covariance[rest, axis] / covariance[axis, axis]
    usual = covariance[np.ix_(rest, rest)] - np.outer(slope, covariance[axis, rest])
    along_ridge = mode[rest] + np.outer(slices.held - mode[axis], slope)
    if not rest.size:
        return along_ridge, np.empty((len(along_ridge), 0, 0)), slices(along_ridge)
    starts = np.array([along_ridge, np.broadcast_to(mode[rest], along_ridge.shape)])
    top = ascend(slices, starts[slices(starts).argmax(axis=0), np.arange(len(along_ridge))], 60)
    factor = np.linalg.cholesky(np.where(top.peaked[:, None, None], top.covariance, usual))
    return top.point, factor, top.value + np.linalg.slogdet(factor)[1]
