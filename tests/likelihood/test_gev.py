import numpy as np
import pytest
from numpy.testing import assert_allclose
from schemes import as_scipy_data
from scipy import optimize, stats

import frechetlab as fl

FLOODS = fl.datasets.nidd_floods()


def test_the_gev_and_frechet3_find_the_same_curve():
    gev, (shape, scale, location) = (
        fl.fit(fl.GEV, FLOODS.sample),
        fl.fit(fl.Frechet3, FLOODS.sample).params.values(),
    )
    assert_allclose(
        list(gev.params.values()), [location + scale, scale / shape, 1 / shape], rtol=1e-4
    )
    assert gev.is_local


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.5, 2.0])
def test_the_gev_is_found_wherever_its_shape_lies(shape):
    truth = fl.GEV(-50, 3, shape)
    batch = fl.plans.TypeI(80, truth.ppf(0.9)).simulate_many(truth, 20, rng=1)
    fits = fl.fit_many(fl.GEV, batch)
    assert fits.ok.all()
    assert np.all(fits.loglik >= [fl.log_likelihood(truth, sample) for sample in batch])


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_gumbel_and_log_normal_match_scipy():
    assert_allclose(
        list(fl.fit(fl.Gumbel, FLOODS.sample).params.values()),
        stats.gumbel_r.fit(FLOODS.values),
        1e-5,
    )
    for data in (fl.datasets.fans(), fl.datasets.turbine_cracks()):
        shape, _, scale = stats.lognorm.fit(as_scipy_data(data.sample), 1, floc=0, scale=5000)
        assert_allclose(
            list(fl.fit(fl.LogNormal, data.sample).params.values()), [shape, scale], 1e-4
        )


FANS = fl.datasets.fans().sample
CUT = stats.chi2.ppf(0.95, 1) / 2


def fans_loglik(shape, scale, log_gap):
    """In terms of the gap between the lower end and the first failure, which keeps its digits."""
    excess = FANS.lower - 450 + np.exp(log_gap)
    log_z = -np.log(shape * excess / scale) / shape
    exact = (1 + shape) * log_z - np.exp(log_z) - np.log(scale)
    return np.where(FANS.upper < np.inf, exact, np.log(-np.expm1(-np.exp(log_z)))).sum()


def best(function, start):
    options = {"xatol": 1e-8, "fatol": 1e-10, "maxfev": 5000}
    return -optimize.minimize(
        lambda p: -function(*p), start, method="Nelder-Mead", options=options
    ).fun


def test_the_fans_shape_limit_is_where_the_profile_crosses():
    fit = fl.fit(fl.GEV, FANS)
    upper = fit.interval()["shape"][1]
    top = best(lambda log_scale, log_gap: fans_loglik(upper, np.exp(log_scale), log_gap), [12, -5])
    assert 6 < upper < 7
    assert_allclose([top, fit.profile("shape", upper)], fit.loglik - CUT, atol=1e-5)


def test_the_fans_return_level_limits_are_where_the_profile_crosses():
    fit = fl.fit(fl.GEV, FANS)
    band, reduced = fl.prediction.return_levels(fit, [100]), -np.log(0.99)
    for level, start in [(band.lower[0], [1, 5]), (band.upper[0], [6, -5])]:

        def height(shape, log_gap, level=level):
            scale = shape * (level - 450 + np.exp(log_gap)) * reduced**shape
            return fans_loglik(shape, scale, log_gap)

        assert_allclose(best(height, start), fit.loglik - CUT, atol=1e-5)


@pytest.mark.parametrize("shape", [-0.95, -0.5, 0, 0.4, 3])
@pytest.mark.parametrize(
    "name", ["nidd_floods", "relief_times", "repair_times", "piracicaba_august"]
)
def test_any_fixed_shape_above_minus_one_has_a_maximum(name, shape):
    x = getattr(fl.datasets, name)().values
    fit = fl.fit(fl.GEV, fl.Sample.complete(x), fixed={"shape": shape})

    def height(location, scale):
        return max(stats.genextreme.logpdf(x, -shape, location, abs(scale)).sum(), -1e9)

    start = [fit.params["location"], fit.params["scale"]]
    assert_allclose([height(*start), best(height, start)], fit.loglik, atol=1e-6)


@pytest.mark.parametrize("offset", [1e9, -1e12])
@pytest.mark.parametrize(
    "truth",
    [fl.GEV(0, 1, -0.88), fl.GEV(0, 1, 0.4), fl.Gumbel(0, 1), fl.Weibull3(2, 3, 0)],
    ids=repr,
)
def test_an_offset_moves_only_the_location(truth, offset):
    x = truth.ppf((np.arange(200) + 0.5) / 200) + offset - offset
    plain, moved = (fl.fit(type(truth), fl.Sample.complete(x + by)) for by in (0, offset))
    assert moved.se == pytest.approx(plain.se, rel=2e-2)
    for name, limits in plain.interval().items():
        back = np.subtract(moved.interval()[name], offset * (name == "location"))
        assert_allclose(back, limits, atol=1e-3)
    levels = [fl.prediction.return_levels(fit, [50]).upper for fit in (plain, moved)]
    assert_allclose(levels[1] - offset, levels[0], atol=1e-3)
    chances = [
        fl.prediction.reliability(f, [0.5 + by]).lower for f, by in ((plain, 0), (moved, offset))
    ]
    assert_allclose(*chances, atol=1e-3)


def test_a_profile_that_reaches_minus_one_has_no_lower_limit_and_says_so():
    x = fl.GEV(0, 1, -0.7).ppf((np.arange(15) + 0.5) / 15)
    fit = fl.fit(fl.GEV, fl.Sample.complete(x))
    at_minus_one = -x.size * (1 + np.log(x.max() - x.mean()))  # a reversed exponential
    assert at_minus_one > fit.loglik - CUT
    intervals = fit.interval()
    assert intervals["shape"][0] == -np.inf
    assert "no lower limit on the shape" in intervals.notes[0]
    assert "a shape of -1, below which the likelihood is unbounded" in intervals.notes[1]


class OwnGEV(fl.GEV):
    """As a reader's family whose support moves, it gets only the general search."""


@pytest.mark.parametrize("fixed", [{"shape": -0.5}, {"shape": 2.0}, {"scale": 20.0}])
def test_the_general_search_finds_a_possible_start(fixed):
    searched, exact = (fl.fit(family, FLOODS.sample, fixed=fixed) for family in (OwnGEV, fl.GEV))
    assert searched.params == pytest.approx(exact.params, rel=1e-4)


def test_a_profile_that_cannot_be_followed_gives_no_false_limit():
    """In its own parameters, the fans' gap below the first failure is soon less than a float."""
    intervals = fl.fit(OwnGEV, FANS).interval()
    assert intervals["shape"][1] == np.inf
    assert "No upper limit on the shape was found" in " ".join(intervals.notes)


def test_a_profile_is_nan_where_no_search_settles():
    with pytest.warns(fl.ReliabilityWarning, match="not known at shape = -1.5"):
        heights = fl.fit(fl.GEV, FLOODS.sample).profile("shape", [-1.5, 0])
    assert np.isnan(heights[0])
    assert_allclose(heights[1], fl.fit(fl.Gumbel, FLOODS.sample).loglik)


def test_a_spike_that_cannot_reach_a_limit_does_not_remove_it():
    """With ten values the shape has no upper limit, but no large shape has so low a level."""
    x = np.array([58.1, 77.6, 84.5, 91.5, 101.0, 102.3, 104.4, 125.4, 133.1, 138.3])
    fit = fl.fit(fl.GEV, fl.Sample.complete(x))
    level = fl.prediction.return_levels(fit, [10, 100]).lower[1]

    def height(scale, shape):
        location = level - stats.genextreme.ppf(0.99, -shape, 0, abs(scale))
        return max(stats.genextreme.logpdf(x, -shape, location, abs(scale)).sum(), -1e9)

    assert_allclose(best(height, [25, -0.3]), fit.loglik - CUT, atol=1e-4)


def test_a_corner_that_beats_a_smooth_peak_is_not_passed_over():
    sample = fl.Sample.rounded([6, 8, 8, 9, 9, 10, 11, 12, 12, 13, 13, 13], 1)
    at_the_corner = fl.log_likelihood(fl.GEV(8.47841805, 6, -1.19484259), sample)
    with pytest.raises(fl.NoMaximumError, match="corner"):
        fl.fit(fl.GEV, sample, fixed={"scale": 6})
    fit = fl.fit(fl.GEV, sample)
    assert_allclose(fit.profile("scale", 6), at_the_corner, atol=1e-3)
    for name, (_, upper) in list(fit.interval().items())[:2]:
        assert_allclose(fit.profile(name, upper), fit.loglik - CUT, atol=1e-2)


def test_a_limit_at_a_sheer_drop():
    """With most values below a detection limit, the location cannot pass that limit."""
    lower, upper = [-np.inf, 0.04, 0.04, 15, 100], [0.04, 10, 100, 15, np.inf]
    fit = fl.fit(fl.GEV, fl.Sample.intervals(lower, upper, [57, 20, 20, 1, 3]))
    limit = fit.interval()["location"][1]
    before, at = fit.profile("location", [0.0399, limit])
    assert_allclose(limit, 0.04, atol=1e-5)
    assert before > fit.loglik - CUT > at
