"""Verdicts under flat and beta priors, against the integrand far out, computed with SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import frechetlab as fl
from frechetlab import Sample
from frechetlab.bayes.priors import Beta, Flat, Gamma, Normal, Reciprocal, Uniform

X = np.array([1.0, 1.5, 2.5, 6.0])
FOUR = Sample.complete(X)


def verdict(family, prior, sample=FOUR, **fixed):
    """True, False, or None for not known."""
    try:
        return fl.Posterior(family, sample, prior, fixed=fixed).existence.mass().finite
    except ValueError as error:
        if "improper" not in str(error):
            raise
        return False


def test_a_flat_scale_gives_the_closed_form_for_a_known_shape():
    # The Weibull of shape 1 is the exponential, whose scale is then inverse gamma.
    posterior = fl.Posterior(fl.Weibull, FOUR, {"scale": Flat()}, fixed={"shape": 1})
    exact, p = stats.invgamma(3, scale=X.sum()), [0.05, 0.5, 0.95]
    assert_allclose(fl.quadrature(posterior).quantile("scale", p), exact.ppf(p), rtol=2e-3)
    assert [posterior.existence.power("scale", p).finite for p in (2.9, 3.1)] == [True, False]


@pytest.mark.parametrize("shape", [0.2, 0.3])
def test_a_flat_weibull_scale_needs_a_shape_above_one_over_n(shape):
    far, farther = (
        stats.weibull_min.logpdf(X, shape, scale=s).sum() + np.log(s) for s in (1e50, 1e100)
    )
    assert verdict(fl.Weibull, {"scale": Flat()}, shape=shape) == (farther < far)
    assert verdict(fl.Weibull, {"shape": Uniform(shape, 9), "scale": Flat()}) == (farther < far)


def test_a_flat_frechet_scale_diverges_at_small_shapes():
    def log_marginal(a):
        power = 4 + 1 / a
        return 3 * np.log(a) + special.gammaln(power) - power * np.log(np.sum(X**-a))

    assert log_marginal(1e-4) > log_marginal(1e-3) + 1000
    for shape in (Flat(), Reciprocal(), Gamma(50, 10)):
        assert verdict(fl.Frechet, {"shape": shape, "scale": Flat()}) is False
    assert verdict(fl.Frechet, {"shape": Uniform(1, 9), "scale": Flat()})
    assert verdict(fl.Frechet, {"scale": Flat()}, shape=0.1)


@pytest.mark.parametrize("family", [fl.Frechet, fl.Weibull])
def test_a_flat_scale_has_infinite_mass_on_one_side_only(family):
    below, above = Sample.left_censored(X, [0] * 4), Sample.right_censored(X, [0] * 4)
    assert verdict(family, {"scale": Flat()}, below, shape=2)
    assert verdict(family, {"scale": Flat()}, above, shape=2) is False


@pytest.mark.parametrize("family", [fl.Frechet, fl.Weibull])
def test_a_flat_shape_needs_two_distinct_values(family):
    prior, shapes = {"shape": Flat(), "scale": Reciprocal()}, np.linspace(1e-6, 30, 30_001)
    powers = family.sign * shapes[:, None] * np.log(X)
    density = shapes**3 * np.exp(powers.sum(1) - 4 * special.logsumexp(powers, 1))
    found = fl.quadrature(fl.Posterior(family, FOUR, prior)).summary()["shape"]["mean"]
    assert found == pytest.approx(np.average(shapes, weights=density), rel=1e-3)
    assert verdict(family, prior, Sample.complete([2.0])) is False
    assert verdict(family, prior, Sample.intervals([1], [2], [5])) is False


def log_height(prior, x, **at):
    shape, location, scale = at["shape"], at["location"], at["scale"]
    loglik = stats.invweibull.logpdf(x, shape, location, scale).sum()
    return loglik + sum(each.logpdf(at[name]) for name, each in prior.items())


@pytest.mark.parametrize(
    ("shape", "scale", "location"),
    [
        (Reciprocal(), Reciprocal(), Flat()),
        (Flat(), Reciprocal(), Flat()),
        (Gamma(2, 1), Reciprocal(), Flat()),
        (Reciprocal(), stats.halfcauchy(), Flat()),
        (Flat(), stats.halfcauchy(), Flat()),
        (Flat(), Reciprocal(), stats.cauchy()),
        (Flat(), Reciprocal(), Normal(0, 1)),
    ],
)
def test_along_the_ridge_to_the_gumbel(shape, scale, location):
    prior = {"shape": shape, "scale": scale, "location": location}
    # Per unit of log shape, the Gumbel's own parameters sweep a volume of shape².
    far, farther = (
        log_height(prior, X, shape=a, scale=a, location=2 - a) + 2 * np.log(a) for a in (1e4, 1e6)
    )
    assert verdict(fl.Frechet3, prior) == (farther < far - 0.1)


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("scale", [Reciprocal(), Flat()])
def test_a_flat_location_at_a_known_shape(scale, n):
    prior = {"scale": scale, "location": Flat()}
    far, farther = (
        log_height(prior, X[:n], shape=2, scale=s, location=-s) + 2 * np.log(s) for s in (1e4, 1e6)
    )
    assert verdict(fl.Frechet3, prior, Sample.complete(X[:n]), shape=2) == (farther < far - 0.1)


def test_what_is_not_worked_out_is_not_claimed():
    prior = {"shape": Gamma(2, 1), "scale": Gamma(2, 1), "location": Flat()}
    existence = fl.Posterior(fl.Frechet3, Sample.right_censored(X, [0] * 4), prior).existence
    assert existence.mass().finite is existence.power("scale", -1).finite is None
    assert verdict(fl.GEV, dict.fromkeys(fl.GEV.parameters, Flat())) is None


@pytest.mark.parametrize(("b", "expected"), [(0.5, False), (1, True), (3, None)])
def test_a_beta_location_that_ends_on_the_minimum(b, expected):
    def log_mass(log_gap):
        x, shapes = X - 1 + np.exp(log_gap), np.geomspace(1e-5, 5, 400)
        powers = -shapes[:, None] * np.log(x)
        terms = 3 * np.log(shapes) + powers.sum(1) - 4 * special.logsumexp(powers, 1)
        return special.logsumexp(terms) - np.log(x).sum() + b * log_gap

    assert (log_mass(-200) > log_mass(-100)) == (expected is False)
    prior = {"shape": Reciprocal(), "scale": Reciprocal(), "location": Beta(2, b, 0, 1)}
    assert verdict(fl.Frechet3, prior) is expected
    assert verdict(fl.Frechet3, prior | {"location": Beta(2, b, 0, 0.9)})
