"""The six location–scale families, and one more written as a reader would."""

import numpy as np
import pytest
from monte_carlo import assert_within_error
from numpy.testing import assert_allclose
from schemes import PLANS, plan_name, scipy_loglik
from scipy import optimize, stats

import frechetlab as fl
from frechetlab.distributions.loglogistic import Logistic

PEERS = {
    fl.Exponential(0.8): lambda rate: stats.expon(scale=1 / rate),
    fl.LogNormal(0.6, 1): lambda shape, scale: stats.lognorm(shape, scale=scale),
    fl.LogLogistic(2.5, 1): lambda shape, scale: stats.fisk(shape, scale=scale),
    fl.Gumbel(1, 0.3): stats.gumbel_r,
}


class OnTheLine(fl.LocationScale):
    location = fl.Parameter(lower=-np.inf, in_data_units=True)
    scale = fl.Parameter()
    domain = (-np.inf, np.inf)
    structure = fl.OnLine(Logistic())


PEERS[OnTheLine(1.2, 0.15)] = stats.logistic


@pytest.mark.parametrize("plan", PLANS, ids=plan_name)
@pytest.mark.parametrize("truth", PEERS, ids=repr)
def test_every_scheme_matches_scipy(truth, plan):
    sample = plan.simulate(truth, rng=1)
    fit = fl.fit(type(truth), sample)
    ours = np.array(list(fit.params.values()))

    def height(params):
        return scipy_loglik(PEERS[truth](*params), sample)

    assert_allclose(height(ours), fit.loglik, rtol=1e-10)
    steps = 1e-4 * np.eye(len(ours))
    slopes = [(height(ours + d) - height(ours - d)) / 2e-4 for d in steps]
    assert_allclose(fit.cov @ slopes / list(fit.se.values()), 0, atol=1e-5)


# survreg(Surv(hours, status) ~ 1, genfan, dist = ...), survival 3.5: intercept, scale, loglik.
SURVREG = {
    fl.Weibull: [10.1772042556, 0.9447814454, -135.1527199434],
    fl.LogNormal: [10.143239095, 1.679592614, -134.549648222],
    fl.LogLogistic: [9.9601578998, 0.8803405471, -135.0083733782],
}


@pytest.mark.parametrize("family", SURVREG)
def test_the_fans_match_survreg(family):
    fit = fl.fit(family, fl.datasets.fans().sample)
    shape = fit.params["shape"]
    ours = [np.log(fit.params["scale"]), shape if family is fl.LogNormal else 1 / shape, fit.loglik]
    assert_allclose(ours, SURVREG[family], rtol=1e-7)


@pytest.mark.parametrize("family", [fl.Weibull, fl.LogNormal, fl.LogLogistic, fl.Gumbel])
@pytest.mark.parametrize("name", ["first", "second"])
@pytest.mark.parametrize("value", [1e-3, 0.3, 40.0, 300.0])
def test_a_parameter_held_far_from_the_data(family, name, value):
    sample = PLANS[3].simulate(fl.Weibull(2, 1), rng=1)
    held, free = list(family.parameters)[:: 1 if name == "first" else -1]
    fit = fl.fit(family, sample, fixed={held: value})
    best = optimize.minimize_scalar(
        lambda step: (
            -fl.log_likelihood(
                family(**fit.params | {free: fit.params[free] + step * fit.se[free]}), sample
            )
        ),
        bounds=(-1e-2, 1e-2),
    )
    assert_allclose(-best.fun, fit.loglik, rtol=1e-9, atol=1e-7)


def test_a_subclass_with_other_formulas_is_not_given_its_parent_s_solver():
    class Doubled(fl.Weibull):
        def _logsf(self, x):
            return super()._logsf(x / 2)

        def _logpdf(self, x):
            return super()._logpdf(x / 2) - np.log(2)

    sample = fl.datasets.fans().sample
    scales = [fl.fit(family, sample).params["scale"] for family in (Doubled, fl.Weibull)]
    assert_allclose(2 * scales[0], scales[1], rtol=1e-5)
    with pytest.raises(ValueError, match="no safe default prior"):
        fl.Posterior(Doubled, sample)


def test_a_reader_s_family_has_a_reference_prior_and_a_probability_paper():
    truth = OnTheLine(-3, 2)
    sample = fl.Sample.complete(truth.rvs(30, rng=1))
    assert fl.Posterior(OnTheLine, sample).notes == [
        "Prior: the reference prior 1/scale, flat in the location."
    ]
    from matplotlib.figure import Figure

    ax = fl.plots.probability(sample, {"truth": truth}, Figure().subplots(), paper=OnTheLine)
    x, y = ax.lines[1].get_data()
    assert_allclose(y, (x + 3) / 2, atol=1e-9)


def test_weibull3_matches_scipy():
    x = fl.Weibull3(2.2, 240, 550).rvs(60, rng=1)
    fit = fl.fit(fl.Weibull3, fl.Sample.complete(x))
    shape, location, scale = stats.weibull_min.fit(x, 2, loc=540, scale=250)
    assert fit.params == pytest.approx({"shape": shape, "scale": scale, "location": location}, 1e-4)
    assert fit.is_local


def test_many_fits_convert_to_pandas():
    fits = fl.fit_many(fl.Weibull, [fl.Sample.complete([1, 2, 5]), fl.Sample.complete([4, 4])])
    frame = fits.to_pandas()
    assert list(frame) == ["shape", "scale", "shape SE", "scale SE", "loglik", "failure"]
    assert frame["shape SE"][0] == fits.se["shape"][0]
    assert "shape → ∞" in frame["failure"][1]


@pytest.mark.parametrize("truth", [fl.Frechet(2, 1), fl.Weibull(2, 1), fl.Gumbel(0, 1)], ids=repr)
@pytest.mark.parametrize("seed", [1, 2])
def test_rounding_in_a_million_terms_does_not_stop_the_climb(truth, seed):
    x, cutoff = truth.rvs(1_000_000, rng=seed), truth.ppf(0.8)
    fit = fl.fit(type(truth), fl.Sample.right_censored(np.minimum(x, cutoff), x <= cutoff))
    for name, value in truth.params.items():
        assert_within_error(fit.params[name], value, fit.se[name])
