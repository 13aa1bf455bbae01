import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, special, stats

import frechetlab as fl
from frechetlab import losses
from frechetlab.bayes.priors import Gamma, Normal, Reciprocal, Uniform

REFERENCE = {"shape": Reciprocal(), "scale": Reciprocal()}


@pytest.fixture(scope="module")
def conjugate():
    """With the shape fixed at 1, a gamma prior on the scale gives this gamma posterior."""
    x = np.array([0.7, 1.5, 4.0])
    posterior = fl.Posterior(
        fl.Frechet, fl.Sample.complete(x), {"scale": Gamma(2, 1)}, fixed={"shape": 1}
    )
    rate = 1 + np.sum(1 / x)
    log_evidence = special.gammaln(5) - 5 * np.log(rate) - 2 * np.log(x).sum()
    return posterior, stats.gamma(5, scale=1 / rate), rate, log_evidence


def test_quadrature_recovers_a_known_posterior(conjugate):
    posterior, known, rate, log_evidence = conjugate
    exact, p = fl.quadrature(posterior), [0.001, 0.3, 0.975]
    assert_allclose(exact.log_evidence, log_evidence)
    assert_allclose(exact.quantile("scale", p), known.ppf(p), rtol=2e-5)
    row = exact.summary()["scale"]
    assert_allclose([row["mean"], row["SD"]], [known.mean(), known.std()], rtol=1e-5)
    assert_allclose(
        exact.estimate(losses.Linex(0.7))["scale"], 5 * np.log1p(0.7 / rate) / 0.7, 1e-5
    )
    assert_allclose(exact.estimate(losses.GeneralEntropy(1))["scale"], 4 / rate, 1e-5)
    lower, upper = exact.interval("hpd", 0.9)["scale"]
    assert_allclose(known.cdf(upper) - known.cdf(lower), 0.9, rtol=1e-5)
    assert_allclose(known.pdf(lower), known.pdf(upper), rtol=2e-3)
    derived = exact.derive(below=lambda d: d.cdf(2)).summary()["below"]
    assert_allclose(derived["mean"], (1 + 0.5 / rate) ** -5)


def test_an_estimate_that_leans_on_the_grid_s_end_says_so(conjugate):
    posterior, _, rate, _ = conjugate
    notes = fl.quadrature(posterior).estimate(losses.GeneralEntropy(1.99)).notes
    assert len(notes) == 2
    notes = fl.quadrature(posterior).estimate(losses.Linex(0.99 * -rate)).notes
    assert "unreliable" in notes[-1]


def test_laplace_has_its_closed_forms(conjugate):
    posterior, _, rate, log_evidence = conjugate

    def stirling(k):  # Laplace's value for the integral of θ^k·exp(−rate·θ)
        return (k / rate) ** k * np.exp(-k) * np.sqrt(2 * np.pi * k) / rate

    natural, logged = fl.laplace(posterior, "natural"), fl.laplace(posterior)
    assert_allclose([natural.mode["scale"], natural.cov[0, 0]], [4 / rate, 4 / rate**2], rtol=1e-5)
    assert_allclose([logged.mode["scale"], logged.cov[0, 0]], [5 / rate, 1 / 5], rtol=1e-5)
    assert_allclose(natural.tierney_kadane(lambda d: d.scale), stirling(5) / stirling(4), rtol=1e-5)
    assert_allclose(np.exp(natural.log_evidence - log_evidence), stirling(4) * rate**5 / 24, 1e-5)
    expected = 5 / rate * np.exp(np.array([-1, 1]) * 1.959964 / np.sqrt(5))
    assert_allclose(logged.interval()["scale"], expected, rtol=1e-5)
    assert natural.interval(level=0.99)["scale"][0] > 0
    assert "2.3% of its mass out of range" in " ".join(natural.notes)
    with pytest.raises(ValueError, match="positive at the mode"):
        natural.tierney_kadane(lambda d: d.scale - 99)


def marginal_of_shape(shape, x):
    """Complete data and the reference prior, with the scale integrated out by hand."""
    return shape ** (len(x) - 2) * np.prod(special.softmax(-shape * np.log(x))) / np.prod(x)


@pytest.mark.parametrize("n", [3, 20])
@pytest.mark.parametrize("unit", [1, 1e-9, 1e9])
def test_two_parameters_match_a_one_dimensional_integral(relief, n, unit):
    x = relief[:n]
    exact = fl.quadrature(fl.Posterior(fl.Frechet, fl.Sample.complete(x * unit)))

    def mass(upper):
        return integrate.quad(marginal_of_shape, 0, upper, (x,), epsabs=0)[0]

    for p in (0.025, 0.5, 0.975):
        assert_allclose(mass(exact.quantile("shape", p)) / mass(200), p, atol=2e-4)


def test_three_parameters_match_a_two_dimensional_integral(relief):
    prior = REFERENCE | {"location": Gamma(1, 1)}
    posterior = fl.Posterior(fl.Frechet3, fl.Sample.complete(relief), prior)
    exact = fl.quadrature(posterior)

    def moment(g):
        def integrand(shape, location):
            return (
                g(shape, location) * marginal_of_shape(shape, relief - location) * np.exp(-location)
            )

        return integrate.dblquad(integrand, 0, 1.1, 0, 15, epsabs=0, epsrel=1e-6)[0]

    total, means = moment(lambda *_: 1), exact.estimate(losses.Squared())
    assert_allclose(exact.log_evidence, np.log(total) + special.gammaln(20), atol=1e-5)
    assert_allclose(means["shape"], moment(lambda shape, _: shape) / total, rtol=1e-4)
    assert_allclose(means["location"], moment(lambda _, location: location) / total, rtol=1e-4)


def test_tierney_kadane_improves_on_the_mode_for_a_negative_location():
    prior = REFERENCE | {"location": Normal(0, 50)}
    posterior = fl.Posterior(fl.Frechet3, fl.datasets.nidd_floods().sample, prior)
    exact = fl.quadrature(posterior).summary()["location"]
    row = fl.laplace(posterior, warn=False).summary()
    assert abs(row["location"]["T–K mean"] - exact["mean"]) < 0.15 * exact["SD"]
    assert abs(row["location"]["mode"] - exact["mean"]) > 0.4 * exact["SD"]


def test_laplace_s_covariance_matches_scipy_s_mode_and_curvature(relief_2_15):
    posterior = fl.Posterior(fl.Frechet, relief_2_15)

    def minus_log(p):
        return -posterior.log_density(shape=p[0], scale=p[1])

    normal = fl.laplace(posterior, "natural")
    hessian = optimize.approx_fprime(
        normal.centre, lambda p: optimize.approx_fprime(p, minus_log, 1e-5), 1e-5
    )
    assert_allclose(normal.cov, np.linalg.inv(hessian), rtol=5e-3)


def test_a_mode_on_the_edge_is_refused_in_natural_coordinates(relief_2_15):
    posterior = fl.Posterior(fl.Frechet, relief_2_15, REFERENCE | {"shape": Uniform(1, 2)})
    with pytest.raises(ValueError, match="edge of their range"):
        fl.laplace(posterior, "natural")


def test_a_grid_that_cannot_hold_the_tails_warns():
    posterior = fl.Posterior(
        fl.Frechet3, fl.Sample.complete([1, 1.2, 9]), REFERENCE | {"location": Gamma(1, 1)}
    )
    with pytest.warns(fl.ReliabilityWarning, match="may be off"):
        fl.quadrature(posterior)
