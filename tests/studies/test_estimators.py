"""The batched estimators against the library's one-sample routes."""

import numpy as np
import pytest
from arviz_stats.base import array_stats
from monte_carlo import assert_mean
from numpy.testing import assert_allclose, assert_array_equal

import frechetlab as fl
from frechetlab.likelihood.coordinates import Coordinates
from frechetlab.studies import LaplaceEstimator, MaximumLikelihood, Sampler, chains, published
from frechetlab.studies.condensed import condensed
from frechetlab.studies.posteriors import Posteriors

TRUTH = fl.Frechet(2, 3)
BATCH = fl.plans.DoublyTypeII(20, 2, 15).simulate_many(TRUTH, 3, rng=1)


def test_maximum_likelihood_is_fit():
    in_range, plain = MaximumLikelihood()(BATCH, TRUTH), MaximumLikelihood("plain")(BATCH, TRUTH)
    fit = fl.fit(fl.Frechet, BATCH[2])
    assert_allclose(np.array(in_range.interval["shape"])[:, 2], fit.interval("wald")["shape"])
    expected = fit.params["shape"] + np.array([-1.959964, 1.959964]) * fit.se["shape"]
    assert_allclose(np.array(plain.interval["shape"])[:, 2], expected)


def test_laplace_is_laplace():
    found = LaplaceEstimator()(BATCH, TRUTH)
    for i, sample in enumerate(BATCH):
        normal = fl.laplace(fl.Posterior(fl.Frechet, sample), "natural")
        assert_allclose([x[i] for x in found["mode"].value.values()], normal.centre, rtol=1e-5)
        assert_allclose([x[i] ** 2 for x in found["mode"].se.values()], np.diag(normal.cov), 1e-4)
        mean = normal.tierney_kadane(lambda d: d.shape)
        assert_allclose(found["Tierney–Kadane"].value["shape"][i], mean, rtol=1e-4)
    assert "mean of the scale is infinite" in found["Tierney–Kadane"].notes[0]


def assert_agrees_with_quadrature(name, cell, parameter):
    """Independent runs on copies of two samples, so that a mix-up of replicates shows."""
    study = published.study(name)
    sampler, truth = study.estimators["Bayes"], study.design.cells[cell].truth
    samples = list(study.samples(cell, 0, seed=1)[:2])
    found = sampler(fl.SampleBatch.stack(samples * 20), truth, np.random.default_rng(1))["mean"]
    for i, sample in enumerate(samples):
        exact = fl.quadrature(fl.Posterior(type(truth), sample, sampler.prior))
        assert_mean(found.value[parameter][i::2], exact.summary()[parameter]["mean"])


@pytest.mark.parametrize(
    ("name", "cell", "parameter"),
    [("type-i", 0, "location"), ("type-i", 3, "shape"), ("composed", 0, "rate")],
)
def test_the_published_samplers_agree_with_quadrature(name, cell, parameter):
    assert_agrees_with_quadrature(name, cell, parameter)


def test_a_dropped_jacobian_fails_the_same_check(monkeypatch):
    call = Sampler.__call__

    def without_jacobian(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr(Coordinates, "log_jacobian", lambda self, points: 0.0)
            return call(*arguments)

    monkeypatch.setattr(Sampler, "__call__", without_jacobian)
    with pytest.raises(AssertionError, match="SE from"):
        assert_agrees_with_quadrature("composed", 0, "b")


@pytest.mark.parametrize("estimator", [Sampler(draws=20, warmup=20), LaplaceEstimator()])
def test_an_improper_posterior_gives_no_estimate(estimator):
    batch = fl.plans.TypeI(4, 3.0).simulate_many(TRUTH, 40, rng=1)
    found = next(iter(estimator(batch, TRUTH, np.random.default_rng(1)).values()))
    too_few = np.array([sample.n_exact < 2 for sample in batch])
    assert too_few.any()
    assert np.isnan(found.value["shape"][too_few]).all()
    refused = [flags for reason, flags in found.tallies.items() if "improper" in reason]
    assert_array_equal(np.any(refused, axis=0), too_few)


def test_chains_that_barely_move_are_said_not_to_have_converged():
    crawl = Sampler(draws=400, warmup=0, proposal=fl.proposals.Normal(1e-3), start="truth")
    slow, tuned = (s(BATCH, TRUTH, np.random.default_rng(1))["median"] for s in (crawl, Sampler()))
    assert slow.tallies["acceptance"].min() > 0.98
    assert "did not converge" in slow.notes[-1]
    assert not tuned.notes


def test_the_batched_hpd_interval_is_that_of_arviz():
    x = np.sort(np.random.default_rng(1).gamma(2, size=(5, 999)))
    expected = [array_stats.hdi(row, 0.95, method="nearest") for row in x]
    assert_array_equal(np.transpose(chains.shortest(x, 0.95)), expected)


def test_condensed_samples_have_the_same_posterior_or_are_not_used():
    truth = fl.ComposedFrechetExponential(10, 10, 10)
    prior = dict.fromkeys(truth.parameters, fl.priors.Gamma(2, 0.2))
    batch = fl.plans.TypeII(200, 150).simulate_many(truth, 5, rng=1)
    whole = Posteriors.of(type(truth), batch, prior, None).surfaces
    short, points = condensed(whole, truth), np.random.default_rng(1).normal(2.3, 0.3, (50, 5, 3))
    assert short.rows.exact.counts.shape == (5, 20)
    np.testing.assert_allclose(short(points), whole(points), rtol=1e-9)
    # Twenty nodes cannot follow the bend across twenty powers of ten.
    heavy = fl.ComposedFrechetExponential(0.1, 1, 1)
    batch = fl.plans.Complete(200).simulate_many(heavy, 5, rng=1)
    whole = Posteriors.of(type(heavy), batch, prior, None).surfaces
    assert condensed(whole, heavy) is whole
