"""A refusal names the true cause, and each remedy that it offers is followed here."""

import ast
import re

import numpy as np
import pytest

import frechetlab as fl
from frechetlab import Sample, cli
from frechetlab.distributions.catalogue import short_name

INF = np.inf
REPAIRS = fl.datasets.repair_times()
PILED_AT_THE_TOP = Sample.complete(100 - fl.Weibull(0.6, 3).rvs(25, rng=1))
DRY_YEARS = Sample.complete(
    np.r_[np.zeros(7), np.round(fl.Weibull(0.7, 5).rvs(16, rng=1) + 0.1, 1)]
)
ONE_LOOK = Sample.intervals([-INF, -INF, 1, 2], [1, 2, INF, INF], [7, 2, 3, 8])

REFUSALS = [
    (fl.GEV, PILED_AT_THE_TOP, {}, "upper end meets the largest value.*unbounded.*spacings"),
    (fl.GEV, PILED_AT_THE_TOP, {"shape": -1.3}, "upper end meets.*unbounded.*hold the shape"),
    (fl.GEV, DRY_YEARS, {}, "smallest value, 0.*7 values are tied.*rounded"),
    (fl.GEV, Sample.complete([4.0]), {}, "one value at 4.*scale → 0"),
    (fl.Frechet3, Sample.complete(np.floor(REPAIRS.values + 0.5)), {}, "tied.*rounded"),
    (fl.GEV, Sample.intervals([-INF, 2, 1], [3, INF, 4]), {}, "between 2 and 3"),
    (fl.Frechet3, PILED_AT_THE_TOP, {}, "Gumbel limit"),
    (fl.Weibull3, REPAIRS.sample, {}, "nears the smallest value, 0.5.*unbounded"),
    (fl.Weibull3, PILED_AT_THE_TOP, {}, "no lower end"),
    (fl.Weibull, Sample.complete([4.0] * 3), {}, "shape → ∞.*prior"),
    (fl.LogNormal, Sample.complete([4.0] * 3), {}, "shape → 0"),
    (fl.Gumbel, Sample.complete([4.0] * 3), {}, "scale → 0"),
    (fl.LogNormal, ONE_LOOK, {}, "only once.*shape → ∞"),
    (fl.Gumbel, ONE_LOOK, {}, "only once.*scale → ∞"),
    (fl.Gumbel, Sample.type_i([], 5, 4), {}, "right-censored.*location → ∞"),
    (fl.Exponential, Sample.type_i([], 5, 4), {}, "right-censored.*rate → 0"),
    (fl.LogLogistic, Sample.left_censored([1, 2], [0, 0]), {}, "left-censored.*scale → 0"),
    (fl.ComposedFrechetExponential, fl.datasets.turbine_cracks().sample, {}, "plain Frechet"),
    (fl.ComposedFrechetExponential, REPAIRS.sample.rescaled(1e290), {}, "range of a float"),
    (fl.ExponentiatedGeneralisedFrechet, REPAIRS.sample, {}, "is unbounded"),
]


def proper_priors(family, sample, fixed):
    """Wide, and placed by the data's size, as a reader might choose them."""
    size = np.median(np.abs(sample.finite_bounds()))
    centres = {"scale": np.log(size), "rate": -np.log(size)}
    return {
        name: fl.priors.LogNormal(centres.get(name, 0), 1)
        if each.lower == 0
        else fl.priors.Normal(0, size if each.in_data_units else 0.3)
        for name, each in family.parameters.items()
        if name not in fixed
    }


def follow(remedy, family, sample, fixed):
    if found := re.search(r"sample\.(widened|rescaled)\((.*?)\)", remedy):
        fl.fit(family, getattr(sample, found[1])(float(found[2])), fixed=fixed)
    elif "method='spacings'" in remedy:
        fl.fit(family, sample, fixed=fixed, method="spacings")
    elif found := re.search(r"fixed=(\{.*\})", remedy):
        fl.fit(family, sample, fixed=ast.literal_eval(found[1]))
    elif found := re.search(r"fit fl\.(\w+)", remedy):
        fl.fit(getattr(fl, found[1]), sample)
    elif "every parameter free" in remedy:
        fl.fit(family, sample)
    else:
        assert "proper prior" in remedy
        posterior = fl.Posterior(family, sample, proper_priors(family, sample, fixed), fixed=fixed)
        assert posterior.existence.mass().finite
        assert not fl.run_emcee(posterior, rng=1, progress=False).faults


@pytest.mark.parametrize(
    ("family", "sample", "fixed", "cause"), REFUSALS, ids=lambda x: getattr(x, "__name__", "")
)
def test_the_cause_is_named_and_every_remedy_works(family, sample, fixed, cause, tmp_path, capsys):
    with pytest.raises(fl.NoMaximumError, match=cause) as caught:
        fl.fit(family, sample, fixed=fixed)
    advice = str(caught.value).split("from these data, ")[1]
    for remedy in advice.split("; or "):
        follow(remedy, family, sample, fixed)

    file = tmp_path / "data.csv"
    rows = sample.to_pandas().replace([INF, -INF], np.nan)
    rows.to_csv(file, index=False)
    for option, value in re.findall(r"\((--\w+) (\S+)\)", advice):
        kept = {} if option == "--model" else fixed
        held = [f"--fix={k}={x}" for k, x in kept.items() if not value.startswith(k)]
        command = ["fit", str(file), "--model", short_name(family), *held, option, value]
        assert cli.main([*command, "--replicates=0", "--interval=wald"]) == 0, capsys.readouterr()


def test_a_remedy_that_would_fail_is_not_offered():
    with pytest.raises(fl.NoMaximumError, match="No other method") as caught:
        fl.fit(fl.Frechet3, Sample.complete([2, 2, 2]))
    assert "prior" not in str(caught.value)
    with pytest.raises(fl.NoMaximumError):
        fl.fit(fl.Frechet3, Sample.complete([2, 2, 2]), method="spacings")


BINS = np.array([0, 1, 2, 3]), np.array([1, 2, 3, 4]), [12, 4, 2, 1]


@pytest.mark.parametrize("family", [fl.Gumbel, fl.GEV])
def test_a_bin_from_zero_is_not_left_censored_in_silence(family):
    sample = Sample.intervals(*BINS)
    with pytest.warns(fl.ReliabilityWarning, match=r"left-censored.*closed_at_zero"):
        fit = fl.fit(family, sample)
    assert "left-censored" in " ".join(fit.notes)
    assert "closed_at_zero" in " ".join(fl.Posterior(family, sample).notes)
    held = {"shape": 0.2} if family is fl.GEV else {}
    closed = fl.fit(family, sample.closed_at_zero(), fixed=held).params
    moved = fl.fit(
        family, Sample.intervals(BINS[0] + 100, BINS[1] + 100, BINS[2]), fixed=held
    ).params
    assert closed == pytest.approx(moved | {"location": moved["location"] - 100}, rel=1e-5)


def test_a_family_of_positive_values_says_nothing_of_it():
    assert not fl.fit(fl.Weibull, Sample.intervals(*BINS)).limit_notes
