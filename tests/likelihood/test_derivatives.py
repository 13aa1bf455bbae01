"""The solvers' exact derivatives, against differences of each family's own formulas."""

import mpmath as mp
import numpy as np
import pytest
from families import CASES
from numpy.testing import assert_allclose

import frechetlab as fl
from frechetlab.distributions.base import structure_of
from frechetlab.likelihood.solvers.bent import Bent
from frechetlab.likelihood.solvers.terms import Columns, Terms
from frechetlab.likelihood.surfaces import anchor_of

# Every kind of row, with intervals of ordinary width, very narrow, and one float wide.
MIXED = fl.Sample.intervals(
    [0, 0.7, 1.1, 1.0, 2.0, 1.5, 0.9, 0.01, 1.7],
    [0.8, 0.7, 1.1, 1.9, np.inf, 1.5 + 1e-9, np.nextafter(0.9, 1), 0.75, 90],
    [2, 1, 3, 2, 4, 1, 1, 1, 2],
)
STRUCTURED = [case for case in CASES if structure_of(case.family)]


def exact_loglik(case, params):
    def cdf(x):
        lower, upper = case.family(**{k: float(v) for k, v in params.items()}).support()
        if not lower < x < upper:
            return mp.mpf(int(x >= upper))
        return case.cdf(mp.mpf(x), **{k: mp.mpf(float(v)) for k, v in params.items()})

    with mp.workdps(60):
        step = mp.mpf(10) ** -20
        terms = (
            (cdf(low + step) - cdf(low)) / step if low == high else cdf(high) - cdf(low)
            for low, high in zip(MIXED.lower.tolist(), MIXED.upper.tolist(), strict=True)
        )
        return float(mp.fsum(int(n) * mp.log(p) for n, p in zip(MIXED.counts, terms, strict=True)))


@pytest.mark.parametrize("case", STRUCTURED, ids=str)
@pytest.mark.parametrize("t", [-1.5, 0.0, 3e-5, 2e-4, 0.8])
def test_value_gradient_and_hessian(case, t):
    structure, rows = case.family.structure, MIXED.as_one_replicate()
    columns, anchor = Columns.of(rows.by_kind), anchor_of(structure, rows, {})
    point = np.array([0.4 * bool(structure.slope), 0.9, t])
    with np.errstate(all="ignore"):
        if structure.bend:
            value, gradient, hessian = Bent(structure, columns, anchor).derivatives(point)
        else:
            point = np.array([np.exp(point[0]), t])
            terms, stretch = Terms.of(structure, columns, None, anchor)
            value, gradient, hessian = terms.take(0).derivatives(point)
            value += stretch.item()

    def height(at):
        coefficients = (np.exp(at[0]), *at[1:]) if structure.bend else (*at, None)
        params = structure.params(*coefficients, anchor.take(0))
        return exact_loglik(case, {name: params[name] for name in case.family.parameters})

    free = np.s_[0 if structure.slope else 1 :]
    steps, corners = 1e-4 * np.eye(len(point))[free], [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    assert_allclose(value, height(point), rtol=1e-10)
    slopes = [(height(point + d) - height(point - d)) / 2e-4 for d in steps]
    assert_allclose(gradient[free], slopes, rtol=1e-6, atol=1e-6)
    curvature = [
        [sum(i * j * height(point + i * d + j * e) for i, j in corners) for d in steps]
        for e in steps
    ]
    assert_allclose(hessian[free, free], np.divide(curvature, 4e-8), rtol=1e-4, atol=1e-4)


def test_further_features_make_a_regression():
    """With a group's indicator as a third feature, the exponential's rates are events/exposure."""
    from frechetlab.likelihood.solvers.newton import climb

    x, group = np.array([1.0, 3, 2, 10, 30, 20]), np.array([0.0, 0, 0, 1, 1, 1])
    rows, structure = fl.Sample.complete(x).as_one_replicate(), fl.Exponential.structure
    terms, _ = Terms.of(structure, Columns.of(rows.by_kind), None, anchor_of(structure, rows, {}))
    features = np.concatenate([terms.features, -group[None, None]])
    terms = terms._replace(features=features, weighted=features * terms.counts)
    top = climb(terms, np.array([[1.0], [0], [0]]), [1, 2])
    assert_allclose(np.exp(top.point[1:, 0]), [2, 10])
