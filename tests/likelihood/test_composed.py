import numpy as np
import pytest
from numpy.testing import assert_allclose
from schemes import PLANS, plan_name
from scipy import integrate

import frechetlab as fl
from frechetlab import ComposedFrechetExponential as CFE
from frechetlab.bayes.priors import Gamma

TRUTH = CFE(1.2, 0.3, 1.0)
NAMED = [CFE, fl.ComposedWeibullExponential, fl.ComposedExponentialExponential]
REPAIRS = fl.datasets.repair_times().sample


def best_reached(family, sample, **options):
    try:
        return fl.fit(family, sample, **options)
    except fl.NoMaximumError as error:
        return error


@pytest.mark.parametrize("plan", PLANS, ids=plan_name)
def test_the_score_and_information_match_finite_differences(plan):
    sample, point, steps = plan.simulate(TRUTH, rng=1), np.array([1.5, 0.4, 0.7]), 1e-6 * np.eye(3)

    def slopes(f):
        return (
            np.array([f(CFE(*point + e), sample) - f(CFE(*point - e), sample) for e in steps])
            / 2e-6
        )

    assert_allclose(fl.composed.score(CFE(*point), sample), slopes(fl.log_likelihood), rtol=1e-6)
    information = fl.composed.information(CFE(*point), sample)
    assert_allclose(information, -slopes(fl.composed.score), rtol=1e-6, atol=1e-6)


def test_the_fit_zeroes_the_score_and_inverts_the_information():
    sample = fl.datasets.piracicaba_august().sample
    fit = fl.fit(CFE, sample)
    assert_allclose(
        fl.composed.score(fit.distribution, sample) * list(fit.se.values()), 0, atol=1e-3
    )
    assert_allclose(fit.cov, np.linalg.inv(fl.composed.information(fit.distribution, sample)), 1e-3)


@pytest.mark.parametrize("plan", PLANS, ids=plan_name)
@pytest.mark.parametrize("family", NAMED)
@pytest.mark.parametrize("method", ["likelihood", "spacings"])
def test_the_scan_and_the_general_search_agree_under_every_scheme(plan, family, method):
    sample = plan.simulate(TRUTH, rng=2)
    scan, search = (
        best_reached(f, sample, method=method) for f in (family, type("Searched", (family,), {}))
    )
    assert type(scan) is type(search)
    if isinstance(scan, fl.Fit):
        assert_allclose(scan.objective, search.objective, atol=1e-7)
        assert scan.params == pytest.approx(search.params, rel=1e-2)
        assert scan.curvature_se == pytest.approx(search.curvature_se, rel=3e-2)
    elif method == "likelihood":
        assert_allclose(scan.loglik, search.loglik, atol=1e-3)


@pytest.mark.parametrize("fixed", [{"a": 1.3}, {"b": 2.0}, {"rate": 1.0}, {"a": 1.3, "rate": 1.0}])
def test_fixed_parameters(fixed):
    scan, search = (fl.fit(f, REPAIRS, fixed=fixed) for f in (CFE, type("Searched", (CFE,), {})))
    assert scan.params == pytest.approx(search.params, rel=1e-4)
    assert scan.se == pytest.approx(search.se, rel=1e-3)


def test_the_profile_in_the_rate_ends_at_the_frechet_on_both_sides():
    profile = fl.fit(CFE, REPAIRS).profile("rate", [1e-9, 1e9])
    assert_allclose(profile, fl.fit(fl.Frechet, REPAIRS).loglik)


def test_data_that_gain_nothing_from_the_rate_run_to_the_frechet_limit():
    sample = fl.datasets.turbine_cracks().sample
    with pytest.raises(fl.NoMaximumError, match="plain Frechet") as caught:
        fl.fit(CFE, sample)
    assert_allclose(caught.value.loglik, fl.fit(fl.Frechet, sample).loglik, atol=1e-4)


def test_units_in_which_b_overflows_are_refused_with_a_remedy():
    with pytest.raises(ValueError, match=r"range of a float.*rescaled\(5e-291\)"):
        fl.fit(CFE, REPAIRS.rescaled(1e290))


def test_b_in_closed_form_and_its_conditional():
    sample = fl.plans.LeftCensored(40, 0.75).apply(REPAIRS.exact)
    held = {"a": 1.3, "rate": 2.0}
    assert_allclose(fl.composed.best_b(sample, **held), fl.fit(CFE, sample, fixed=held).params["b"])
    posterior = fl.Posterior(CFE, sample, dict.fromkeys(CFE.parameters, Gamma(3, 2)))
    shape, rate = fl.composed.b_conditional(posterior, **held)
    b = np.linspace(0.3, 5, 2000)
    density = np.exp(posterior.log_density(b=b, **held))
    assert_allclose(density / integrate.simpson(density, x=b), Gamma(shape, rate).pdf(b), rtol=1e-6)


def test_b_has_no_closed_form_under_right_censoring():
    fans = fl.datasets.fans().sample
    with pytest.raises(ValueError, match="right- or interval-censored"):
        fl.run_gibbs(
            fl.Posterior(CFE, fans.rescaled(1e-4), dict.fromkeys(CFE.parameters, Gamma(3, 2))),
            conjugate=True,
        )


def test_moment_matching():
    estimates = np.array([1.0, 2.0, 4.0])
    prior = Gamma.from_estimates(estimates)
    assert_allclose([prior.shape / prior.rate, prior.shape / prior.rate**2], [7 / 3, 7 / 3])


def test_a_searched_profile_does_not_fall_too_soon():
    """The Topp–Leone tends to a Fréchet as its power → 0, and that limit is inside the interval."""
    fit = fl.fit(fl.ToppLeoneFrechet, REPAIRS)
    assert fl.fit(fl.Frechet, REPAIRS).loglik > fit.loglik - 1.92
    assert fit.interval()["power"][0] == 0


def test_a_profile_interval_stops_at_a_narrow_rejected_band():
    fit = fl.fit(fl.ComposedFrechetExponential, fl.datasets.repair_times().sample)
    lower = fit.interval("profile")["b"][0]
    falls = fit.loglik - fit.profile("b", np.linspace(lower, fit.params["b"], 8))
    assert_allclose(falls[0], 1.920729, atol=1e-4)
    assert (falls[1:] < falls[0]).all()
