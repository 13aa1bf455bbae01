"""Posteriors with cliffs, funnels or no mode, against plain grids and closed forms."""

import json

import numpy as np
import pytest
from frechetlab.priors import Flat, Gamma, LogNormal, Normal, Reciprocal, Uniform
from monte_carlo import assert_within_error
from numpy.testing import assert_allclose
from scipy import integrate, stats

import frechetlab as fl
from frechetlab import cli
from frechetlab.bayes.importance import centre_and_covariance
from frechetlab.samplers.starts import scattered

P = np.array([0.025, 0.5, 0.975])
WIDE = {"location": Normal(0, 100), "scale": Reciprocal(), "shape": Normal(0, 0.5)}
SAMPLERS = [fl.run_emcee, fl.run_metropolis, fl.run_gibbs]
SIX = [fl.Frechet, fl.Weibull, fl.Exponential, fl.LogNormal, fl.LogLogistic, fl.Gumbel]
TWO_OF_200 = fl.Sample.type_i([300, 700], n=200, cutoff=1000)


def record(shape):
    return fl.GEV(35, 2, shape).rvs(15, rng=1)


def assert_draws_match(draws, name, exact):
    assert not draws.faults
    below = np.array([draws[name] <= quantile for quantile in exact], dtype=float)
    sizes = np.array([each.var() / draws.diagnostics.mcse_mean(each) ** 2 for each in below])
    # A run that seldom reaches one tail also underrates how long a visit there lasts.
    sizes[P != 0.5] = sizes.min()
    assert_within_error(below.mean(axis=(1, 2)), P, np.sqrt(P * (1 - P) / sizes))


@pytest.mark.parametrize("prior", [WIDE, None], ids=["wide", "default"])
def test_the_gev_s_quadrature_matches_a_plain_grid(prior):
    x, axes = (
        record(-0.3),
        [np.linspace(31, 39, 140), np.linspace(0.4, 7, 140), np.linspace(-1.6, 1.4, 140)],
    )
    location, scale, shape = np.meshgrid(*axes, indexing="ij", sparse=True)
    density = stats.beta.pdf(0.5 - shape, 6, 9) / scale  # as Martins and Stedinger write it
    if prior:
        density = stats.norm.pdf(location, 0, 100) * stats.norm.pdf(shape, 0, 0.5) / scale
    for value in x:
        with np.errstate(all="ignore"):
            z = (1 + shape * (value - location) / scale) ** (-1 / shape)
            density = density * np.nan_to_num(z ** (1 + shape) * np.exp(-z) / scale)
    found = fl.quadrature(fl.Posterior(fl.GEV, fl.Sample.complete(x), prior))
    for i, (name, axis) in enumerate(zip(found.names, axes, strict=True)):
        mass = density.sum(axis=tuple({0, 1, 2} - {i}))
        cdf = (np.cumsum(mass) - mass / 2) / mass.sum()
        assert_allclose(np.interp(found.quantile(name, P), axis, cdf), P, atol=4e-3)
    volume = np.prod([axis[1] - axis[0] for axis in axes])
    assert_allclose(found.log_evidence, np.log(density.sum() * volume), atol=1e-2)


class OwnGEV(fl.GEV):
    """A reader's family has only its own parameters to work in."""


@pytest.fixture(scope="module")
def no_mode():
    posterior = fl.Posterior(fl.GEV, fl.Sample.complete(record(-1.4)), WIDE)
    return posterior, fl.quadrature(posterior)


@pytest.mark.parametrize(
    ("family", "run"), [*((fl.GEV, run) for run in SAMPLERS), (OwnGEV, fl.run_emcee)]
)
def test_a_posterior_with_no_mode_is_sampled(no_mode, family, run):
    posterior = fl.Posterior(family, no_mode[0].sample, WIDE)
    with pytest.raises(ValueError, match=r"No mode.*run_emcee"):
        fl.laplace(posterior)
    draws = run(posterior, rng=1, progress=False)
    for name in posterior.names:
        assert_draws_match(draws, name, no_mode[1].quantile(name, P))


@pytest.mark.parametrize("shape", [-1.2, -1.4, -1.7, -2.0])
def test_no_walker_starts_on_the_spike_at_the_edge_of_the_support(shape):
    x = record(shape)
    posterior = fl.Posterior(OwnGEV, fl.Sample.complete(x), WIDE)
    start = scattered(posterior, 200, np.random.default_rng(1))
    upper_end = start["location"] - start["scale"] / start["shape"]
    assert (upper_end - x.max()).min() > 1e-9


def test_a_support_that_leaves_out_its_mean_gets_a_centre_well_inside_it():
    def on_a_ring(points):
        return np.where(np.abs(np.linalg.norm(points, axis=-1) - 1.5) <= 0.5, 0.0, -np.inf)

    centre, covariance = centre_and_covariance(on_a_ring, np.array([2.0, 0.0]))
    assert 1 < np.linalg.norm(centre) < 1.5
    assert_allclose(covariance, 1.25 * np.eye(2), atol=0.1)  # (1² + 2²)/4


def test_a_prior_that_cuts_into_the_gev_s_posterior_is_honoured():
    sample, prior = fl.Sample.complete(record(0.1)), WIDE | {"location": Uniform(35, 50)}
    whole = fl.run_emcee(
        fl.Posterior(fl.GEV, sample, prior | {"location": Flat()}), rng=1, progress=False
    )
    cut = fl.run_emcee(fl.Posterior(fl.GEV, sample, prior), rng=2, progress=False)
    kept = whole["scale"][whole["location"] > 35]
    error = np.hypot(
        cut.mcse("scale", 0.5), whole.mcse("scale", 0.5) * np.sqrt(whole["scale"].size / kept.size)
    )
    assert cut["location"].min() > 35
    assert_within_error(cut.quantile("scale", 0.5), np.median(kept), error)


@pytest.mark.parametrize("run", [fl.quadrature, *SAMPLERS])
def test_two_failures_in_200_units(run):
    """With the scale integrated out, the Weibull's shape has a density in closed form."""
    shape = np.linspace(0, 15, 300_001)
    density = 0.21**shape / (0.3**shape + 0.7**shape + 198) ** 2
    cdf = integrate.cumulative_trapezoid(density, shape, initial=0)
    exact, posterior = np.interp(P, cdf / cdf[-1], shape), fl.Posterior(fl.Weibull, TWO_OF_200)
    if run is fl.quadrature:
        assert_allclose(run(posterior).quantile("shape", P), exact, rtol=1e-3)
        assert "has a scale too large for a float" in run(posterior).notes[-1]
    else:
        assert_draws_match(run(posterior, rng=1, progress=False), "shape", exact)


@pytest.mark.parametrize("family", SIX)
@pytest.mark.parametrize("sample", [TWO_OF_200, fl.datasets.fans().sample], ids=["two", "fans"])
def test_each_of_the_six_works_unaided(family, sample):
    posterior = fl.Posterior(family, sample)
    exact, draws = fl.quadrature(posterior), fl.run_emcee(posterior, rng=1, progress=False)
    assert "reference prior" in posterior.notes[0]
    assert len(posterior.notes) == 1
    for name in posterior.names:
        assert_draws_match(draws, name, exact.quantile(name, P))


def test_the_log_normal_s_posterior_is_the_normal_theory_one():
    y = np.log(fl.datasets.relief_times().values)
    found = fl.quadrature(fl.Posterior(fl.LogNormal, fl.Sample.complete(np.exp(y))))
    mean = stats.t.ppf(P, 19, y.mean(), stats.sem(y))
    assert_allclose(np.log(found.quantile("scale", P)), mean, rtol=1e-4)
    assert_allclose(
        found.quantile("shape", P) ** 2, 20 * y.var() / stats.chi2.isf(P, 19), rtol=1e-4
    )
    assert found.summary()["scale"]["mean"] == np.inf  # Student's t has no generating function


@pytest.mark.parametrize("n", [2, 3, 4])
def test_moments_exist_as_in_normal_theory(n):
    """σ² is inverse chi-squared on n − 1 degrees of freedom, and the location is Student's t."""
    sample = fl.Sample.complete(np.arange(1, n + 1))
    for family, names in ((fl.LogNormal, ["shape"]), (fl.Gumbel, ["location", "scale"])):
        for name in names:
            existence = fl.Posterior(family, sample).existence
            assert [existence.power(name, p).finite for p in (1, 2)] == [n > 2, n > 3]


@pytest.mark.parametrize("family", [fl.LogNormal, fl.LogLogistic, fl.Gumbel, fl.GEV])
@pytest.mark.parametrize(
    ("sample", "cause"),
    [
        (fl.Sample.type_i([], 9, 5), "same side"),
        (fl.Sample.type_i([3], 9, 5), "at least 2 values"),
        (fl.Sample.complete([3, 3, 3]), "single value 3"),
    ],
)
def test_an_improper_posterior_is_refused_and_a_proper_prior_mends_it(family, sample, cause):
    with pytest.raises(ValueError, match=f"improper.*{cause}"):
        fl.Posterior(family, sample)
    prior = {
        k: Normal(0, 3) if p.lower < 0 else LogNormal(0, 1) for k, p in family.parameters.items()
    }
    assert fl.Posterior(family, sample, prior).existence.mass().finite is not False


def test_ties_that_make_the_gev_s_posterior_improper():
    sample = fl.Sample.complete([0] * 8 + [1, 2, 4])
    with pytest.raises(ValueError, match=r"8 exact values are tied.*widened"):
        fl.Posterior(fl.GEV, sample)
    assert not fl.run_emcee(fl.Posterior(fl.GEV, sample.widened(1)), rng=1, progress=False).faults


def test_the_gev_s_default_prior_is_stated_with_its_source():
    (note,) = fl.Posterior(fl.GEV, fl.Sample.complete(record(0.1))).notes
    assert "Beta(a=9, b=6, lower=-0.5, upper=0.5)" in note
    assert "mean 0.10 and SD 0.12" in note
    assert "Martins and Stedinger 2000" in note
    assert_allclose(stats.beta(9, 6, -0.5).stats() ** np.array([1, 0.5]), [0.10, 0.12], atol=5e-3)


def test_the_command_says_when_the_default_prior_rules_out_the_estimate(capsys):
    def record_of(*options):
        command = ["fit", str(fl.datasets.path("fans")), "--model=gev", "--json", *options]
        assert cli.main(command) == 0
        return json.loads(capsys.readouterr().out)

    (warning,) = record_of("--bayes")["warnings"]
    assert "which the default prior rules out" in warning
    wider = record_of(*warning.split("wider one: ")[1].split())
    assert wider["posterior"]["converged"]
    assert wider["posterior"]["summary"]["shape"]["median"] > 1
    assert not wider["warnings"]


def test_laplace_says_how_far_off_it_is():
    floods = fl.datasets.nidd_floods().sample
    prior = {"shape": Reciprocal(), "scale": Reciprocal(), "location": Normal(0, 50)}
    posterior = fl.Posterior(fl.Frechet3, floods, prior)
    with pytest.warns(fl.ReliabilityWarning, match="far from this normal"):
        normal = fl.laplace(posterior)
    exact, p = fl.quadrature(posterior), np.linspace(0.01, 0.99, 99)
    gap = max(np.abs(normal.cdf(k, exact.quantile(k, p)) - p).max() for k in posterior.names)
    assert_allclose(normal.error, gap, atol=0.05)


@pytest.mark.parametrize("n", [400, 20_000])
def test_laplace_says_nothing_where_it_is_good(n):
    sample = fl.Sample.complete(fl.Weibull(2, 1).rvs(n, rng=1))
    assert (
        len(
            fl.laplace(
                fl.Posterior(fl.Weibull, sample, dict.fromkeys(["shape", "scale"], Gamma(1, 1)))
            ).notes
        )
        == 1
    )


@pytest.mark.parametrize("end", ["minimum", "maximum"])
def test_a_tie_whose_spike_is_far_beyond_the_posterior_is_named_and_left_out(end):
    x = fl.GEV(4, 0.2, -0.05).rvs(65, rng=1)
    tied = fl.Sample.complete(np.r_[x, x.min() if end == "minimum" else x.max()])
    posterior = fl.Posterior(fl.GEV, tied, WIDE)
    assert f"2 exact values are tied at the {end}" in posterior.notes[-1]
    bounded = fl.Posterior(fl.GEV, tied, WIDE | {"shape": stats.truncnorm(-3, 3, 0, 0.5)})
    assert bounded.existence.mass().finite
    shapes = [fl.quadrature(each).quantile("shape", P) for each in (posterior, bounded)]
    assert_allclose(*shapes, atol=1e-3)


def test_verdicts_that_turn_on_how_fast_a_prior_falls():
    """Given σ, the mean of the log-normal's scale grows like exp(σ²/2n)."""
    relief = fl.datasets.relief_times().sample
    for shape, finite in ((Normal(0, 1), None), (Gamma(1, 1), False)):
        posterior = fl.Posterior(fl.LogNormal, relief, {"shape": shape, "scale": Reciprocal()})
        assert posterior.existence.power("scale", 1).finite is finite
    for family in (fl.LogNormal, fl.LogLogistic):
        with pytest.raises(ValueError, match=r"improper.*enormous scales"):
            fl.Posterior(family, relief, {"shape": Reciprocal(), "scale": Flat()})
    # This location's left tail goes like |μ|^(−8/3), so it has no variance.
    held = fl.Posterior(fl.GEV, fl.Sample.complete([3, 5]), fixed={"scale": 1, "shape": 3})
    assert not held.existence.power("location", 2).finite
