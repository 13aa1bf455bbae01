"""Many exact values as a few weighted ones with the same likelihood, for chains to run on.

A sum over n values of a smooth function is an integral against their empirical distribution. That
distribution's m-point Gauss rule is exact for polynomials of degree below 2m. Its nodes and
weights come from Lanczos's tridiagonal matrix (the method of Golub and Welsch).
"""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from frechetlab.bayes.density import PosteriorSurfaces
from frechetlab.data.rows import Rows
from frechetlab.distributions.base import Distribution, structure_of
from frechetlab.likelihood.loglik import sum_over_rows

_NODES, _TOLERANCE = 20, 1e-9


def condensed(surfaces: PosteriorSurfaces, truth: Distribution) -> PosteriorSurfaces:
    """The same surfaces, unless they disagree with each parameter halved or doubled."""
    rows, family = surfaces.rows, surfaces.family
    if rows.exact.counts.shape[1] < 3 * _NODES or family.domain[0] != 0 or not structure_of(family):
        return surfaces
    with np.errstate(all="ignore"):
        fewer = rows._replace(exact=_gauss_rule(rows.exact))
        factors = np.array(list(product((0.5, 1.0, 2.0), repeat=len(truth.params)))).T[..., None]
        probes = family.unchecked(
            {k: v * f for (k, v), f in zip(truth.params.items(), factors, strict=True)}
        )
        agree = np.isclose(
            sum_over_rows(probes, fewer), sum_over_rows(probes, rows), _TOLERANCE, _TOLERANCE
        )
    return replace(surfaces, rows=fewer) if agree.all() else surfaces


def _gauss_rule(exact: Rows) -> Rows:
    """In the logarithm of the values, for each replicate."""
    y, total = np.log(exact.lower), exact.weights.sum(axis=1, keepdims=True)
    basis = np.zeros((len(y), _NODES, y.shape[1]))
    basis[:, 0] = np.sqrt(exact.weights / total)
    for k in range(1, _NODES):
        vector = y * basis[:, k - 1]
        for _ in range(2):  # once is not enough to keep the basis orthogonal
            vector -= np.einsum(
                "pk,pkn->pn", np.vecdot(basis[:, :k], vector[:, None]), basis[:, :k]
            )
        basis[:, k] = vector / np.linalg.norm(vector, axis=1, keepdims=True)
    nodes, vectors = np.linalg.eigh(np.nan_to_num((basis * y[:, None]) @ basis.swapaxes(1, 2)))
    weights: Any = total * vectors[:, 0] ** 2
    return Rows(np.exp(nodes), np.exp(nodes), weights)
