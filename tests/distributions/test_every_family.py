"""The identities that every family must satisfy."""

import itertools
import pickle

import mpmath as mp
import numpy as np
import pytest
from families import CASES
from hypothesis import given
from hypothesis import strategies as st
from monte_carlo import assert_frequency
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import fixed_quad, quad

import frechetlab as fl

pytestmark = pytest.mark.parametrize("case", CASES, ids=str)
probabilities = st.floats(1e-6, 1 - 1e-6)
FUNCTIONS = ["pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "hazard", "ppf", "isf"]


def test_every_public_family_is_listed(case):
    public = [getattr(fl, name) for name in fl.__all__]
    families = {f for f in public if isinstance(f, type) and getattr(f, "parameters", None)}
    assert families <= {each.family for each in CASES}


def test_both_tails_match_mpmath(case):
    for params in case.examples:
        d = case.family(**params)
        small = [1e-100, 1e-30, 1e-8, 0.01, 0.4]
        points = np.r_[d.ppf(small), d.isf(small)]
        low, high = d.support()
        # Next to a non-zero end of the support, floats are too coarse to tell points apart.
        points = points[~np.isclose(points, low, 1e-5, 0) & ~np.isclose(points, high, 1e-5, 0)]
        assert len(points) >= 5
        with mp.workdps(260):
            exact = {name: mp.mpf(value) for name, value in params.items()}
            for x in points:
                at, step = mp.mpf(x), abs(mp.mpf(x)) * mp.mpf("1e-40")
                below, cdf, above = (case.cdf(at + k * step, **exact) for k in (-1, 0, 1))
                pdf = (above - below) / (2 * step)
                assert_allclose(d.logcdf(x), float(mp.log(cdf)), rtol=1e-9)
                assert_allclose(d.logsf(x), float(mp.log(1 - cdf)), rtol=1e-9)
                assert_allclose(d.logpdf(x), float(mp.log(pdf)), rtol=1e-9, atol=1e-9)
                assert_allclose(d.hazard(x), float(pdf / (1 - cdf)), rtol=1e-8)
                assert_allclose(d.reversed_hazard(x), float(pdf / cdf), rtol=1e-8)


def test_interval_probabilities_match_mpmath(case):
    params = case.examples[0]
    d = case.family(**params)
    for lower in (d.ppf(1e-20), d.ppf(0.3), d.ppf(0.7), d.isf(1e-20)):
        for relative_width in (1e-13, 1e-8, 1e-6, 1e-3, 2.0):
            upper = lower + abs(lower) * relative_width
            with mp.workdps(80):
                exact = case.cdf(mp.mpf(upper), **params) - case.cdf(mp.mpf(lower), **params)
                assert_allclose(d.log_between(lower, upper), float(mp.log(exact)), atol=1e-8)


@given(data=st.data(), p=probabilities)
def test_quantiles_invert_the_tails(case, data, p):
    d = case.draw(data)
    x, y = d.ppf(p), d.isf(p)
    # Allow for the gap between neighbouring floats.
    assert_allclose(d.cdf(x), p, rtol=1e-9, atol=4 * d.pdf(x) * abs(np.spacing(x)))
    assert_allclose(d.sf(y), p, rtol=1e-9, atol=4 * d.pdf(y) * abs(np.spacing(y)))


@given(data=st.data(), p=probabilities)
def test_the_functions_agree_with_each_other(case, data, p):
    d = case.draw(data)
    x = d.ppf(p)
    assert_allclose(d.cdf(x) + d.sf(x), 1, rtol=1e-12)
    assert_allclose(d.hazard(x) * d.sf(x), d.pdf(x), rtol=1e-10)


@given(data=st.data(), p=st.floats(0.05, 0.85))
def test_the_density_integrates_to_the_cdf(case, data, p):
    d = case.draw(data)
    lower, upper = d.ppf([p, p + 0.1])
    assert_allclose(quad(d.pdf, lower, upper, epsabs=1e-9)[0], 0.1, rtol=1e-6)


@given(data=st.data(), x=st.floats(allow_nan=False))
def test_any_float_gives_a_probability(case, data, x):
    d = case.draw(data)
    assert 0 <= d.cdf(x) <= 1
    assert 0 <= d.sf(x) <= 1


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_units_change_nothing(case, factor):
    params = case.examples[0]
    d, scaled = case.family(**params), case.family(**case.rescale(params, factor))
    x = d.ppf([0.01, 0.5, 0.99])
    assert_allclose(scaled.cdf(x * factor), d.cdf(x), rtol=1e-11)
    assert_allclose(scaled.pdf(x * factor) * factor, d.pdf(x), rtol=1e-11)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_parameters_broadcast(case, function):
    stacked = {name: [[each[name]] for each in case.examples] for name in case.family.parameters}
    x = np.array([0.1, 0.5, 0.9, 0.99])
    one_by_one = [getattr(case.family(**each), function)(x) for each in case.examples]
    assert_allclose(getattr(case.family(**stacked), function)(x), one_by_one, rtol=1e-13)


def test_the_ends_of_the_support(case):
    d = case.family(**case.examples[0])
    low, high = d.support()
    x = [-np.inf, low, high, np.inf]
    assert_array_equal(d.cdf(x), [0, 0, 1, 1])
    assert_array_equal(d.sf(x), [1, 1, 0, 0])
    assert_array_equal(d.pdf(x), 0)
    assert_array_equal(d.ppf([0, 1]), [low, high])
    assert_array_equal(d.isf([0, 1]), [high, low])


def test_variates_follow_the_cdf_and_the_seed(case):
    params = case.examples[0]
    d = case.family(**params)
    x = d.rvs(20_000, rng=1)
    cuts = d.ppf([0.01, 0.3, 0.7, 0.99])
    assert_frequency(x[:, None] <= cuts, [float(case.cdf(mp.mpf(c), **params)) for c in cuts])
    assert_array_equal(x, d.rvs(20_000, rng=np.random.default_rng(1)))


def test_moments_match_quadrature_and_end_at_the_tail_index(case):
    d = case.family(**case.examples[0])
    index = d.tail_index()

    def expect(g):
        cuts = [
            *d.ppf([1e-14, 1e-8, 1e-4, 1e-2, 0.3]),
            *d.isf([0.3, 1e-2, 1e-4, 1e-7, 1e-10, 1e-14]),
        ]
        return sum(
            fixed_quad(lambda x: g(x) * d.pdf(x), *ends, n=200)[0]
            for ends in itertools.pairwise(cuts)
        )

    assert_allclose(d.mean(), expect(lambda x: x), rtol=1e-3 if index < 2 else 1e-7)
    if index > 2:
        assert_allclose(
            d.var(), expect(lambda x: (x - d.mean()) ** 2), rtol=1e-2 if index < 4 else 1e-6
        )
    if index < np.inf:
        assert_allclose(d.isf(1e-40) / d.isf(1e-30), 1e10 ** (1 / index), rtol=1e-4)
        assert d.moment(np.ceil(index - 1e-6)) == np.inf
    stacked = case.family(**{name: [value] * 2 for name, value in case.examples[0].items()})
    assert_allclose([stacked.mean(), stacked.var()], [[d.mean()] * 2, [d.var()] * 2])


def test_bad_input_names_its_cause(case):
    params = case.examples[0]
    for name, parameter in case.family.parameters.items():
        for bad in (np.nan, parameter.lower, parameter.upper, "two"):
            with pytest.raises(ValueError, match=name):
                case.family(**params | {name: bad})
    d = case.family(**params)
    for function in FUNCTIONS:
        with pytest.raises(ValueError, match=r"NaN.* at index 1"):
            getattr(d, function)([0.5, np.nan])
    with pytest.raises(ValueError, match=r"between 0 and 1, but got 1\.5"):
        d.ppf(1.5)


def test_pickling_keeps_the_parameters(case):
    d = case.family(**case.examples[0])
    assert pickle.loads(pickle.dumps(d)).params == case.examples[0]
