"""For every family and kind of censoring, SciPy finds nothing where the library says none."""

import zlib

import numpy as np
import pytest
from families import CASES
from hypothesis import given, settings
from hypothesis import strategies as st
from second_opinion import KINDS, Surface, excess_at_limits, plan_for

import frechetlab as fl


def check(truth, sample, fixed=None):
    family = type(truth)
    try:
        fit = fl.fit(family, sample, fixed=fixed)
    except fl.NoMaximumError as error:
        fit, reached = None, error.loglik
    if fit:
        assert max(excess_at_limits(fit).values(), default=0) < 3e-3
    elif (peak := Surface(family, sample, truth.params, fixed or {}).peak()) is not None:
        # A lower peak is no estimate, unless a local maximum is all that the family can have.
        assert family not in (fl.GEV, fl.Frechet3, fl.Weibull3) or not sample.n_exact
        assert peak < reached + 1e-4


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("case", CASES, ids=str)
def test_every_family_under_every_kind_of_censoring(case, kind):
    truth = case.family(**case.examples[0])
    check(truth, plan_for(kind, truth, 32).simulate(truth, zlib.crc32(f"{case}{kind}".encode())))


MOVING = st.one_of(
    st.floats(-0.9, 1.3).map(lambda shape: fl.GEV(10, 2, shape)),
    st.floats(0.8, 5).map(lambda shape: fl.Weibull3(shape, 2, 3)),
    st.floats(0.6, 5).map(lambda shape: fl.Frechet3(shape, 2, 3)),
)


@settings(max_examples=40)
@given(
    truth=MOVING,
    kind=st.sampled_from(KINDS),
    n=st.integers(16, 40),
    held=st.sampled_from([None, None, "shape", "scale", "location"]),
    seed=st.integers(0, 2**32),
)
def test_short_records_where_the_support_moves(truth, kind, n, held, seed):
    sample = plan_for(kind, truth, n).simulate(truth, seed)
    check(truth, sample, held and {held: truth.params[held]})


def test_the_check_finds_a_limit_that_stops_short():
    fit = fl.fit(fl.GEV, fl.datasets.fans().sample)
    surface = Surface(fl.GEV, fit.sample, fit.params, {"shape": 2.6})
    assert surface.highest() > fit.loglik - 1


def test_the_check_finds_a_peak_where_there_is_one():
    sample, truth = fl.datasets.nidd_floods().sample, {"location": 100, "scale": 40, "shape": 0.1}
    assert np.isclose(Surface(fl.GEV, sample, truth, {}).peak(), fl.fit(fl.GEV, sample).loglik)
