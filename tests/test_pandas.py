import copy
import pickle
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter
from numpy.testing import assert_allclose, assert_array_equal

import frechetlab as fl
from frechetlab.reports.contest import Contest

SAMPLE = fl.datasets.relief_times().sample
FIT = fl.fit(fl.Frechet, SAMPLE)


@pytest.fixture(scope="module")
def draws():
    return fl.run_metropolis(fl.Posterior(fl.Frechet, SAMPLE), rng=1)


@pytest.fixture(params=["table", "intervals", "estimates", "draws"])
def result(request, draws):
    named = {"table": FIT.summary(), "intervals": FIT.interval(), "estimates": draws.estimate()}
    return named.get(request.param, draws)


def test_pandas_gets_the_numbers_or_raises(draws):
    assert pd.DataFrame(FIT.summary())["shape"]["SE"] == FIT.se["shape"]
    assert tuple(pd.DataFrame(FIT.interval())["scale"]) == FIT.interval()["scale"]
    assert pd.Series(draws.estimate())["shape"] == np.median(draws["shape"])
    for neither_rows_nor_columns in (draws, draws.estimate()):
        with pytest.raises(ValueError, match=r"scalar|dimension"):
            pd.DataFrame(neither_rows_nor_columns)


def test_a_result_survives_pickling_and_copying(result):
    for twin in (pickle.loads(pickle.dumps(result)), copy.copy(result), copy.deepcopy(result)):
        assert (type(twin), repr(twin)) == (type(result), repr(result))
        np.testing.assert_equal(dict(twin), dict(result))


def test_a_result_displays_as_a_table(result):
    shown, _ = DisplayFormatter().format(result)
    assert shown["text/plain"] == repr(result)
    assert "{" not in shown["text/plain"]
    assert "<table>" in shown["text/html"]


def test_a_result_cannot_be_changed(result):
    with pytest.raises(TypeError, match="cannot be changed"):
        result["shape"] = 1
    with pytest.raises(TypeError, match="cannot be changed"):
        result.pop("shape")


def test_a_table_keeps_its_rows_in_order_even_empty_ones():
    table = fl.Table({"b": {"x": 1 / 3}, (1, 2): {}, "a": {"y": 2, "x": 5.0}}, corner="name")
    frame = table.to_pandas()
    assert (frame.index.name, list(frame.index)) == ("name", ["b", (1, 2), "a"])
    assert_array_equal(frame, [[1 / 3, np.nan], [np.nan, np.nan], [5, 2]])
    assert table == {"a": {"x": 5, "y": 2}, "b": {"x": 1 / 3}, (1, 2): {}}


def test_draws_give_one_row_each(draws):
    frame = draws.derive(p=lambda d: d.sf(3)).to_pandas()
    assert (frame.index.names, list(frame)) == (["chain", "draw"], ["shape", "scale", "p"])
    assert_array_equal(frame.loc[1, "shape"], draws["shape"][1])
    assert_allclose(frame["p"], -np.expm1(-((3 / frame["scale"]) ** -frame["shape"])))
    assert list(draws) == ["shape", "scale"]


def test_fits_and_documents_give_their_estimates():
    for found in (FIT, fl.analyse(fl.Frechet, SAMPLE, replicates=0)):
        assert found.to_pandas()["estimate"].to_dict() == FIT.params
    contest = Contest(fl.compare([fl.Weibull, fl.Frechet], SAMPLE, replicates=0))
    assert contest.to_pandas().loc["Frechet", "AIC"] == pytest.approx(FIT.aic)


def test_curves_are_indexed_by_numbers_and_samples_are_whole():
    band = fl.prediction.return_levels(FIT, [10, 100]).to_pandas()
    assert band.loc[100, "estimate"] == pytest.approx(FIT.distribution.ppf(0.99))
    sample = fl.Sample.complete(np.arange(100, 0, -1) / 3)
    assert fl.kaplan_meier(sample).to_pandas().loc[1 / 3, "survival"] == pytest.approx(0.99)
    assert_array_equal(sample.to_pandas()["upper"], np.arange(100, 0, -1) / 3)
    assert fl.datasets.fans().to_pandas()["count"].sum() == 70


def test_a_study_gives_one_row_for_each_of_its_own():
    files = Path(fl.studies.__file__).parent / "published" / "files"
    summary = fl.studies.Summary.load(files / "type-i.jsonl")
    frame = summary.to_pandas()
    assert list(frame["method"]) == [row.method for row in summary]
    assert_array_equal(frame["bias"], summary.values("bias"))
    assert_array_equal(frame["bias MCSE"], summary.errors("bias"))
    assert_array_equal(summary.table("mse").to_pandas()["MSE"], summary.values("mse"))


def test_without_pandas_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        FIT.to_pandas()


def test_an_analysis_with_a_warning_still_converts_to_its_estimates():
    sample = fl.Sample.intervals([0, 1, 2, 3], [1, 2, 3, 5], [5, 9, 6, 3])
    with pytest.warns(fl.ReliabilityWarning, match="bins from 0"):
        fit = fl.fit(fl.Gumbel, sample)
    with warnings.catch_warnings(action="ignore", category=fl.ReliabilityWarning):
        found = fl.analyse(fl.Gumbel, sample, replicates=0)
    assert found.warnings
    assert found.to_pandas()["estimate"].to_dict() == fit.params
