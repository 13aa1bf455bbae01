from dataclasses import replace

import numpy as np
import pytest
from monte_carlo import assert_frequency
from numpy.testing import assert_allclose
from scipy import stats

import frechetlab as fl
from frechetlab.bayes.joint_prior import JointPrior
from frechetlab.bayes.prior_text import parse
from frechetlab.bayes.priors import Beta, Flat, Gamma, LogNormal, Normal, Reciprocal, Uniform
from frechetlab.bayes.scipy_prior import ScipyPrior

PAIRS = [
    (Gamma(2.5, 4), stats.gamma(2.5, scale=0.25)),
    (LogNormal(1, 0.7), stats.lognorm(0.7, scale=np.e)),
    (Normal(-1, 2), stats.norm(-1, 2)),
    (Uniform(0, 3), stats.uniform(0, 3)),
    (Beta(2.5, 0.7), stats.beta(2.5, 0.7)),
    (Beta(0.5, 3, 0, 4), stats.beta(0.5, 3, 0, 4)),
    (Beta(3, 2, -1, 4), stats.beta(3, 2, -1, 5)),
]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_each_prior_matches_scipy_tails_included(ours, theirs):
    x, p = np.array([-1, 0.1, 2, 50]), [0.01, 0.6]
    assert_allclose(ours.logpdf(x), theirs.logpdf(x))
    assert_allclose(ours.cdf(x), theirs.cdf(x))
    assert_allclose(ours.ppf(p), theirs.ppf(p))
    stated, measured = (prior.tails.within(0, np.inf) for prior in (ours, ScipyPrior(theirs)))
    stated = replace(stated, power_at_upper=1)  # which is not measured
    assert vars(measured) == pytest.approx(vars(stated), rel=1e-4)


def test_heavy_tails_are_read_off_a_scipy_density():
    assert ScipyPrior(stats.halfcauchy(scale=1e6)).tails.power_at_infinity == 1
    assert ScipyPrior(stats.t(3)).tails.power_at_infinity == 3
    assert ScipyPrior(stats.invgamma(2.5)).tails.power_at_infinity == 2.5


def test_the_evidence_allows_for_a_prior_being_cut(relief_2_15):
    cut, whole = (
        fl.quadrature(fl.Posterior(fl.Frechet, relief_2_15, {"shape": each, "scale": Gamma(2, 1)}))
        for each in (Normal(1, 3), stats.truncnorm(-1 / 3, np.inf, 1, 3))
    )
    assert_allclose(cut.log_evidence, whole.log_evidence)


@pytest.mark.parametrize("kind", [Gamma, LogNormal, Normal])
@pytest.mark.parametrize(("low", "high"), [(1, 8), (1e-9, 1.01e-9), (3, 4e9)])
def test_elicitation_returns_its_quantiles(kind, low, high):
    assert_allclose(kind.from_quantiles(low, high, (0.1, 0.75)).cdf([low, high]), [0.1, 0.75])


def test_prior_draws_are_cut_to_the_range():
    drawn = fl.draw_prior(
        fl.Frechet, {"shape": Normal(1, 2), "scale": Uniform(1, 2)}, 20_000, rng=1
    )
    cuts = np.array([0.3, 2, 5])
    assert_frequency(drawn.shape[:, None] < cuts, stats.truncnorm.cdf(cuts, -0.5, np.inf, 1, 2))


def test_the_prior_predictive_has_its_closed_form():
    x = fl.prior_predictive(fl.Frechet, {"scale": Gamma(3, 2)}, 20_000, rng=2, fixed={"shape": 1})
    cuts = np.array([0.3, 2, 50])
    assert_frequency(x[:, None] < cuts, (1 + 1 / (2 * cuts)) ** -3)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Gamma(0, 1), "shape must be positive"),
        (lambda: Normal(np.nan, 1), "NaN"),
        (lambda: LogNormal(0, -1), "log_sd"),
        (lambda: Uniform(2, 1), "below upper"),
        (lambda: Beta(1, 0), "b must be positive"),
        (lambda: Beta(1, 1, 2), "below upper"),
        (lambda: Flat().cdf(1), "improper"),
        (lambda: parse("beta:1,2,3"), "beta:A,B,LOW,HIGH"),
        (lambda: parse("flat:1,2"), "not a prior"),
        (lambda: parse("gamma"), "not a prior"),
        (lambda: parse("gamma:1,x"), "list of numbers"),
        (lambda: parse("gamma:1,-1"), "rate must be positive"),
        (lambda: Uniform(0, np.inf), "finite"),
        (lambda: Gamma.from_quantiles(3, 2), "below high"),
        (lambda: LogNormal.from_quantiles(0, 2), "positive"),
        (lambda: Normal.from_quantiles(1, 2, (5, 95)), "probabilities"),
        (
            lambda: fl.draw_prior(fl.Frechet, {"shape": Reciprocal(), "scale": Gamma(1, 1)}, 5),
            "improper",
        ),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(ValueError, match=message):
        build()


@pytest.mark.parametrize(
    ("text", "prior"),
    [
        ("Flat", Flat()),
        ("reciprocal", Reciprocal()),
        ("Normal(-1, 2e3)", Normal(-1, 2000)),
        ("beta:2,3", Beta(2, 3, 0, 1)),
        ("beta:2,3,-1,5", Beta(2, 3, -1, 5)),
        ("between:1,8", LogNormal.from_quantiles(1, 8)),
    ],
)
def test_a_prior_as_text(text, prior):
    assert parse(text) == prior


def test_flat_is_proper_only_on_a_finite_range():
    ranges = [(-np.inf, np.inf), (0, np.inf), (-np.inf, 0), (-1, 1)]
    assert [Flat().tails.within(*ends).proper for ends in ranges] == [False, False, False, True]
    family = fl.TransmutedExponentiatedFrechet
    fixed = {name: 1.0 for name in family.parameters if name != "weight"}
    joint = JointPrior(family, {"weight": Flat()}, fixed)
    assert joint["weight"].logpdf(0.3) - joint.log_mass == pytest.approx(np.log(1 / 2))
    drawn = fl.draw_prior(family, {"weight": Flat()}, 5000, rng=1, fixed=fixed)
    assert_frequency(drawn.weight[:, None] < [-0.5, 0.8], np.array([0.25, 0.9]))
