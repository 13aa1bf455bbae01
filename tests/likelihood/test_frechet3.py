import numpy as np
import pytest
from numpy.testing import assert_allclose
from schemes import plan_name, scipy_loglik
from scipy import optimize, stats

import frechetlab as fl
from frechetlab.likelihood.surfaces import anchor_of, ties_of

TRUTH = fl.Frechet3(1.4, 1, 3)
PLANS = [
    fl.plans.Complete(80),
    fl.plans.TypeI(80, TRUTH.ppf(0.8)),
    fl.plans.DoublyTypeII(80, 4, 70),
    fl.plans.ProgressiveTypeII([1, 0] * 30),
    fl.plans.RightCensored(80, fl.Weibull(2, 8)),
    fl.plans.Inspections(300, [2, 3.4, 3.6, 4, 5, 7, 12]),
]


class SearchedFrechet3(fl.Frechet3):
    """A subclass takes the general numerical route."""


def test_moments_match_scipy():
    ours, theirs = fl.Frechet3(4.5, 2, -3), stats.invweibull(4.5, -3, 2)
    assert_allclose([ours.mean(), ours.var(), ours.moment(3)], [*theirs.stats(), theirs.moment(3)])
    assert fl.Frechet3(1.5, 2, -3).moment(2) == np.inf


@pytest.mark.parametrize("plan", PLANS, ids=plan_name)
def test_the_local_maximum_matches_scipy_and_its_errors_the_full_hessian(plan):
    sample = plan.simulate(TRUTH, rng=1)
    fit = fl.fit(fl.Frechet3, sample)
    with np.errstate(divide="ignore"):
        best = optimize.minimize(
            lambda p: -scipy_loglik(stats.invweibull(p[0], p[2], p[1]), sample),
            [1.4, 1, 3],
            method="Nelder-Mead",
            options={"xatol": 1e-6, "fatol": 1e-9},
        )
    assert_allclose(list(fit.params.values()), best.x, rtol=1e-4)
    assert_allclose(fit.loglik, -best.fun, atol=1e-7)
    assert_allclose(fit.cov, fl.fit(SearchedFrechet3, sample).cov, rtol=2e-3)


@pytest.mark.parametrize(
    "fixed", [{"shape": 2}, {"scale": 2}, {"location": 2.5}, {"shape": 2, "scale": 2}]
)
def test_fixed_parameters_and_profiles(fixed):
    sample = PLANS[1].simulate(TRUTH, rng=1)
    held, searched = (fl.fit(f, sample, fixed=fixed) for f in (fl.Frechet3, SearchedFrechet3))
    assert held.params == pytest.approx(searched.params, rel=1e-5)
    assert held.se == pytest.approx(searched.se, rel=1e-3)
    assert held.is_local == (list(fixed) == ["scale"])
    if len(fixed) == 1:
        assert_allclose(
            fl.fit(fl.Frechet3, sample).profile(*fixed, *fixed.values()), searched.loglik
        )


@pytest.mark.parametrize("method", ["wald", "profile", "bootstrap"])
def test_the_location_s_interval_stays_below_the_data(method):
    sample = fl.plans.Complete(60).simulate(fl.Frechet3(0.6, 1, 3), rng=2)
    fit = fl.fit(fl.Frechet3, sample)
    lower, upper = fit.interval(method, replicates=299, rng=1)["location"]
    assert lower < fit.params["location"] < upper < sample.exact.min()
    assert fit.profile("location", sample.exact.min()) == -np.inf


def test_it_says_that_it_is_local_and_it_is():
    sample = fl.Sample.complete(np.array([1, 1.2, 1.5, 1.7, 2.1, 2.6, 3.5, 6, 15]) - 1)
    fit = fl.fit(fl.Frechet3, sample)
    assert "local maximum" in repr(fit)
    assert fit.profile("location", -1e-30) > fit.loglik


@pytest.mark.parametrize("method", ["likelihood", "spacings"])
def test_the_scale_s_profile_follows_the_ridge_to_the_gumbel(relief, method):
    sample = fl.Sample.complete(relief)
    fit, gumbel = (fl.fit(family, sample, method=method) for family in (fl.Frechet3, fl.Gumbel))
    heights = fit.profile("scale", np.geomspace(3, 1e6, 60))
    assert np.all(np.diff(heights) < 1e-7)
    assert_allclose(heights[-1], gumbel.objective, atol=1e-4)
    assert fit.interval()["scale"][1] == np.inf


def test_a_small_fixed_shape_leaves_the_likelihood_unbounded():
    x = np.r_[0, 0, 0, np.geomspace(0.5, 20, 5)]
    sample, structure = fl.Sample.complete(x), fl.Frechet3.structure
    for shape, unbounded in [(0.55, True), (0.65, False)]:  # the border is 3/5
        near, nearer = (
            fl.fit(fl.Frechet, fl.Sample.complete(x + g), fixed={"shape": shape}).loglik
            for g in (1e-50, 1e-100)
        )
        ties = ties_of(sample, anchor_of(structure, sample, {}))
        assert (nearer > near) == unbounded == structure.unbounded(ties, {"shape": shape})[0]


def test_a_profile_that_stays_high_to_the_gumbel_limit_gives_no_false_limit():
    floods = fl.datasets.nidd_floods()
    fit = fl.fit(fl.Frechet3, floods.sample)
    gumbel = stats.gumbel_r.logpdf(floods.values, *stats.gumbel_r.fit(floods.values)).sum()
    assert_allclose(fit.profile("location", -1e8), gumbel, atol=1e-4)
    assert gumbel > fit.loglik - 1.92
    limits = fit.interval()
    assert (limits["location"][0], limits["shape"][1], limits["scale"][1]) == (
        -np.inf,
        np.inf,
        np.inf,
    )


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (stats.norm.ppf(np.linspace(0.02, 0.98, 40)), "Gumbel limit.*fl.GEV"),
        ([3.0, 3.001, 3.1, 5, 40, 900], "nears the smallest value, 3.*spacings"),
        ([2, 2, 2], "shape → ∞"),
    ],
)
def test_no_maximum_names_the_limit_and_a_remedy(values, message):
    with pytest.raises(fl.NoMaximumError, match=message):
        fl.fit(fl.Frechet3, fl.Sample.complete(values))


def test_two_inspections_cannot_fix_three_parameters():
    with pytest.raises(fl.NoMaximumError, match="equally well"):
        fl.fit(fl.Frechet3, fl.Sample.intervals([0, 1, 2], [1, 2, np.inf], [5, 9, 7]))


def test_a_fixed_location_must_be_below_the_data():
    with pytest.raises(ValueError, match="not above the fixed location"):
        fl.fit(fl.Frechet3, fl.Sample.complete([1, 2, 4]), fixed={"location": 1})


@pytest.mark.parametrize("shift", [-50, 1e6])
def test_a_shift_moves_only_the_location(shift):
    x = TRUTH.rvs(50, rng=3)
    plain, moved = (fl.fit(fl.Frechet3, fl.Sample.complete(x + by)).params for by in (0, shift))
    moved["location"] -= shift
    assert moved == pytest.approx(plain, rel=1e-5)


def test_a_batch_finds_the_local_maxima_that_a_far_finer_scan_does():
    truth = fl.Frechet3(0.4, 1, 3)
    batch = fl.plans.TypeI(25, truth.ppf(0.8)).simulate_many(truth, 60, rng=4)
    fits, gaps = fl.fit_many(fl.Frechet3, batch), np.geomspace(1e-9, 1e3, 700)
    assert 0 < len(fits.failures) < 20
    for i, sample in enumerate(batch):
        low = sample.exact.min()
        shifts = [
            fl.Sample.intervals(sample.lower - low + g, sample.upper - low + g, sample.counts)
            for g in gaps[::2]
        ]
        curve = fl.fit_many(fl.Frechet, shifts).loglik
        peaks = curve[1:-1][(curve[1:-1] > curve[:-2]) & (curve[1:-1] > curve[2:])]
        assert fits.ok[i] == bool(peaks.size)
        if peaks.size:
            assert 0 <= fits.loglik[i] - peaks.max() < 0.01


def test_with_the_shape_fixed_the_error_blames_the_scale():
    hours = fl.Sample.complete(np.ceil(fl.datasets.repair_times().values))
    with pytest.raises(fl.NoMaximumError, match="with the scale → 0"):
        fl.fit(fl.Frechet3, hours, fixed={"shape": 0.4})
