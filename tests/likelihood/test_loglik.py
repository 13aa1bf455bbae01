import numpy as np
import pytest
from numpy.testing import assert_allclose
from schemes import PLANS, SCIPY, plan_name, scipy_loglik

import frechetlab as fl
from frechetlab.likelihood.coordinates import Range


@pytest.mark.parametrize("plan", PLANS, ids=plan_name)
@pytest.mark.parametrize("family", SCIPY)
def test_every_scheme_matches_scipy(plan, family):
    sample = plan.simulate(family(2, 1), rng=1)
    expected = scipy_loglik(SCIPY[family](1.7, scale=1.2), sample)
    assert_allclose(fl.log_likelihood(family(1.7, 1.2), sample), expected, rtol=1e-10)


def test_a_large_grid_is_summed_in_pieces_to_the_same_values():
    sample = fl.plans.TypeI(3000, 2).simulate(fl.Frechet(2, 1), rng=1)
    shapes, scales = np.linspace(1, 3, 40), np.linspace(0.5, 2, 30)[:, None]
    grid = fl.log_likelihood(fl.Frechet(shapes, scales), sample)
    assert grid.shape == (30, 40)
    assert_allclose(grid[7, 9], fl.log_likelihood(fl.Frechet(shapes[9], scales[7, 0]), sample))


def test_impossible_data_give_minus_infinity():
    assert fl.log_likelihood(fl.Frechet(2, 1), fl.Sample.complete([-1, 1])) == -np.inf
    assert fl.log_likelihood(fl.Frechet(2, 1), fl.Sample.intervals([-2], [-1])) == -np.inf


@pytest.mark.parametrize(
    "span", [Range(1, np.inf), Range(-np.inf, 2), Range(-1, 3), Range(-np.inf, np.inf, 5, 0.1)]
)
def test_coordinates_invert_and_know_their_slope(span):
    u = np.linspace(-4, 4, 9)
    assert span.holds(span.value(u)).all()
    assert_allclose(span.coordinate(span.value(u)), u, atol=1e-12)
    slope = (span.value(u + 1e-6) - span.value(u - 1e-6)) / 2e-6
    assert_allclose(np.exp(span.log_slope(u)), slope, rtol=1e-6)


@pytest.mark.parametrize(
    "truth",
    [
        fl.Frechet(2.0, 1e-9),
        fl.Weibull(0.3, 1e9),
        fl.Frechet3(0.4, 2.0, 3.0),
        fl.ComposedFrechetExponential(1.1, 1.4, 3.4),
    ],
    ids=repr,
)
def test_the_short_sums_agree_with_the_density(truth):
    rng = np.random.default_rng(1)
    x, counts = truth.rvs(30, rng), rng.integers(1, 4, 30)
    spreads = np.repeat([0.01, 1, 30], 100)
    params = {k: v * np.exp(spreads * rng.standard_normal(300)) for k, v in truth.params.items()}
    sample = fl.Sample.intervals(x, x, counts)
    for member in map(type(truth)(**params).take, range(300)):
        with np.errstate(over="ignore"):
            expected = member.logpdf(x) @ counts
        assert_allclose(fl.log_likelihood(member, sample), expected, rtol=1e-11)
