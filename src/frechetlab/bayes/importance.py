"""A rough view of a density from evenly spread points, with no randomness."""

from collections.abc import Callable

import numpy as np
from scipy.special import softmax, stdtrit

from frechetlab.arrays import Array

_FREEDOM = 3


def reweighted(
    log_density: Callable[[Array], Array], centre: Array, covariance: Array, log2_points: int = 12
) -> tuple[Array, Array, Array]:
    """Heavy-tailed points about `centre`, with their weights under the density and the normal."""
    from scipy.stats import qmc

    cube = qmc.Sobol(len(centre), scramble=False).random_base2(log2_points)
    standard = stdtrit(_FREEDOM, cube + 2.0 ** -(log2_points + 1))
    points = centre + standard @ np.linalg.cholesky(covariance).T
    thinning = (_FREEDOM + 1) / 2 * np.log1p(standard**2 / _FREEDOM).sum(axis=1)
    normal = -np.vecdot(standard, standard) / 2
    return points, softmax(log_density(points) + thinning), softmax(normal + thinning)


def centre_and_covariance(
    log_density: Callable[[Array], Array], start: Array
) -> tuple[Array, Array]:
    """The mean and covariance, by moving and stretching such points until they fit.

    A curved support may leave out its own mean. The nearest possible point then stands for it,
    and not `start`, which may be a spike on the very edge.
    """
    centre, covariance = start, 0.01 * np.eye(len(start))
    for _ in range(25):
        points, weights, _ = reweighted(log_density, centre, covariance, 10)
        if np.isnan(weights).any():  # no point was possible
            covariance = covariance / 25
            continue
        # Blunting the weights stops one point from taking them all.
        weights = np.minimum(weights, weights[weights > 0].mean() * 30)
        centre = np.average(points, axis=0, weights=weights)
        covariance = 0.2 * covariance + 0.8 * np.atleast_2d(
            np.cov(points.T, aweights=weights, ddof=0)
        )
    if np.isfinite(log_density(centre)):
        return centre, covariance
    possible = points[weights > 0]
    offsets = possible - centre
    distances = np.vecdot(offsets, offsets @ np.linalg.pinv(covariance))
    return (possible[np.argmin(distances)] if len(possible) else start), covariance
