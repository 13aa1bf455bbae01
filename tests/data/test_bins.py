import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import frechetlab as fl
from frechetlab import Sample
from frechetlab.cli import main

INF = np.inf
FILE = b"lower,upper,count\n0,1,0\n,1,2\n0,2,5\n2,3,4\n4,4,3\n0,,1\n"


def rows(sample):
    return list(zip(sample.lower, sample.upper, sample.counts, strict=True))


def test_only_the_rows_that_were_opened_are_closed():
    sample = Sample.intervals([0, -INF, 0, 0, 0], [1, 1, 2, 0, INF], [0, 2, 5, 1, 1])
    assert (sample.bins_from_zero, sample.rescaled(10).bins_from_zero) == (5, 5)
    assert rows(sample)[1] == (-INF, 2, 5)
    closed = sample.rescaled(10).closed_at_zero()
    assert rows(closed) == [(-INF, 10, 2), (0, 20, 5), (0, 0, 1), (0, INF, 1)]
    assert closed.bins_from_zero == 0


@pytest.mark.parametrize(
    "sample", [Sample.complete([0, 1]), Sample.intervals([-1, 0], [0, 1]), Sample.rounded([0], 1)]
)
def test_other_samples_have_no_bins_from_zero(sample):
    assert sample.bins_from_zero == 0
    assert rows(sample.closed_at_zero()) == rows(sample)


def test_a_file_keeps_its_account():
    sample = fl.read_sample(FILE, name="bins.csv")
    assert (sample.bins_from_zero, sample.widened(1).bins_from_zero) == (5, 5)
    for both in (sample.widened(1).closed_at_zero(), sample.closed_at_zero().widened(1)):
        assert rows(both) == [(3.5, 4.5, 3), (-INF, 1, 2), (0, 2, 5), (2, 3, 4), (0, INF, 1)]
        assert (both.name, both.label, both.notes) == ("bins.csv", "value", sample.notes)


@pytest.mark.parametrize(("least", "first_bound"), [(0, -INF), (-0.1, -0.15)])
def test_values_on_the_grid_share_their_bounds(least, first_bound):
    values = [0.3, least, 0.1, 0.1 + 0.2, 0.2, 0]
    widened = Sample.complete(values).widened(0.1)
    assert (rows(widened), widened.plan) == (rows(Sample.rounded(values, 0.1)), None)
    assert list(widened.lower[1:]) == list(widened.upper[:-1])
    assert_allclose([widened.lower[0], *rows(widened)[-1]], [first_bound, 0.25, 0.35, 2])


def test_values_off_the_grid_stay_at_the_centre():
    assert rows(Sample.complete([2.25, 0.25]).widened(1)) == [(-INF, 0.75, 1), (1.75, 2.75, 1)]
    assert rows(Sample.complete([-2.25, 0.25]).widened(1))[1] == (-0.25, 0.75, 1)
    assert rows(Sample.intervals([1], [2]).widened(1)) == [(1, 2, 1)]


@pytest.mark.parametrize("step", [0, -1, np.nan, INF])
def test_a_bad_step(step):
    with pytest.raises(ValueError, match="step must"):
        Sample.complete([1, 2]).widened(step)


@pytest.mark.parametrize("command", ["fit --model=gumbel", "compare --models=gumbel"])
def test_the_options_change_the_likelihood_and_say_so(command, tmp_path, capsys):
    (path := tmp_path / "bins.csv").write_bytes(FILE)
    options = ["--from-zero", "--rounded=1", "--replicates=0", "--json"]
    assert main([*command.split(), str(path), *options]) == 0
    found = json.loads(capsys.readouterr().out)
    fit = found.get("models", [found])[0]
    cdf = stats.gumbel_r(fit["params"]["location"], fit["params"]["scale"]).cdf
    chances = cdf([1, 2, 3, 4.5, INF]) - cdf([-INF, 0, 2, 3.5, 0])
    assert fit["loglik"] == pytest.approx(np.log(chances) @ [2, 5, 4, 3, 1])
    assert [note[-8:] for note in found["reading"][-2:]] == ["5 units.", "3 units."]
