"""Workers, saving and resuming."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import frechetlab as fl
from frechetlab.studies import Design, MaximumLikelihood, Results, Sampler, Study, Summary

TRUTHS = [{"shape": 2, "scale": 1}, {"shape": 4, "scale": 1}]
STUDY = Study(
    Design(fl.Frechet, TRUTHS, [6], lambda n, truth: fl.plans.TypeI(n, truth.median())),
    {"ML": MaximumLikelihood(), "Bayes": Sampler(draws=20, warmup=20)},
    replicates=50,
    chunk=20,
)
SAVED = Path(__file__).parent / "saved"


def run(study=STUDY, rng=1, **settings):
    default = {} if "executor" in settings else {"workers": 1}
    return study.run(rng, progress=False, **(default | settings))


def assert_same(results, other):
    for method in ("ML", "Bayes, median"):
        for shape in (2, 4):
            for field in ("value", "se", "lower", "upper"):
                ours = results.estimates(method, "scale", field, shape=shape)
                assert ours.size == 50
                assert_array_equal(ours, other.estimates(method, "scale", field, shape=shape))
    assert repr(results) == repr(other)


@pytest.fixture(scope="module")
def alone():
    return run()


def test_processes_and_threads_give_the_same_results(alone):
    assert_same(run(workers=3), alone)
    with ThreadPoolExecutor(2) as threads:
        assert_same(run(executor=threads), alone)


def test_a_dask_cluster_gives_the_same_results(alone):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert_same(run(executor=client.get_executor()), alone)


def test_workers_can_run_a_local_function_on_a_composed_family():
    family = fl.compose(fl.Weibull, fl.Exponential)
    design = Design(family, [{"shape": 2, "scale": 1, "rate": 1}], [5])
    study = Study(design, {"first": lambda batch, *_: {"scale": batch.lower[:, 0]}}, 4, 2)
    assert repr(run(study, workers=2)) == repr(run(study))


def test_chunks_and_seeds_have_their_own_streams(alone):
    x = np.r_[tuple(alone.estimates("ML", "shape", shape=shape) / shape for shape in (2, 4))]
    x = np.r_[x, run(rng=2).estimates("ML", "shape", shape=2) / 2]
    assert np.diff(np.sort(x[~np.isnan(x)])).min() > 1e-9


def test_common_random_numbers_expose_a_pivot():
    results = run(replace(STUDY, common_random_numbers=True))
    assert_allclose(*(results.estimates("ML", "shape", shape=a) / a for a in (2, 4)), rtol=1e-7)


def test_adding_an_estimator_leaves_the_others_alone(alone):
    more = run(replace(STUDY, estimators={"other": Sampler(draws=8)} | STUDY.estimators))
    assert_array_equal(*(r.estimates("Bayes, mean", "shape", shape=2) for r in (more, alone)))


def test_the_file_is_strict_json_and_says_what_it_holds(alone, tmp_path):
    run(out=tmp_path / "new" / "study.jsonl")
    lines = (tmp_path / "new" / "study.jsonl").read_text().splitlines()
    header, *chunks = (json.loads(line, parse_constant=pytest.fail) for line in lines)
    assert (header["format_version"], header["seed"], len(chunks)) == (1, 1, 6)
    assert header["library_version"] == fl.__version__
    assert header["design"]["estimators"]["Bayes"]["draws"] == 20
    assert_same(Results.load(tmp_path / "new" / "study.jsonl"), alone)


@pytest.mark.parametrize("kept", [0.2, 0.55, 0.99999])
def test_a_file_cut_anywhere_resumes_and_recomputes_only_what_is_missing(
    alone, tmp_path, kept, monkeypatch
):
    out = tmp_path / "study.jsonl"
    run(out=out)
    whole = out.read_bytes()
    out.write_bytes(whole[: int(kept * len(whole))])
    assert kept < 0.3 or "unfinished" in repr(Results.load(out))
    done, computed, compute = out.read_bytes().count(b"\n") - 1, [], Study.compute
    monkeypatch.setattr(Study, "compute", lambda *task: computed.append(task) or compute(*task))
    assert_same(run(rng=None, out=out), alone)
    assert (len(computed), out.read_bytes()) == (6 - done, whole)


def test_a_killed_process_loses_no_finished_chunk(tmp_path):
    script = tmp_path / "study.py"
    script.write_text("""
import os, signal, sys
import frechetlab as fl
calls = 0
def first(batch, truth, rng):
    global calls
    if (calls := calls + 1) == int(sys.argv[2]):
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    return {"rate": batch.lower[:, 0]}
design = fl.studies.Design(fl.Exponential, [{"rate": 1}], [3])
fl.studies.Study(design, {"first": first}, 50, 10).run(1, out=sys.argv[1], workers=1)
""")

    def status(name, dies_at):
        command = [sys.executable, script, tmp_path / name, str(dies_at)]
        return subprocess.run(command, capture_output=True, check=False).returncode

    assert status("killed", dies_at=4) != 0
    assert Results.load(tmp_path / "killed").estimates("first", "rate").size == 30
    assert status("killed", dies_at=3) == status("whole", dies_at=0) == 0
    assert (tmp_path / "killed").read_bytes() == (tmp_path / "whole").read_bytes()


def shrunk_by(factor):
    return {"shrunk": lambda batch, *_: {"scale": factor * batch.lower[:, 0]}}


def with_prior(prior):
    return {"estimators": {"Bayes": Sampler({"shape": prior, "scale": prior}, 8, 0)}}


@pytest.mark.parametrize(
    ("before", "after", "named"),
    [
        ({}, {"replicates": 60}, "replicates"),
        ({}, {"chunk": 25}, "chunk"),
        ({}, {"design": Design(fl.Frechet, TRUTHS, [6])}, "cells"),
        ({}, {"estimators": {"ML": MaximumLikelihood(level=0.9)}}, "estimators"),
        ({"estimators": shrunk_by(0.5)}, {"estimators": shrunk_by(0.6)}, "estimators"),
        (with_prior(fl.priors.Gamma(2, 1)), with_prior(fl.priors.Gamma(2, 1.00001)), "estimators"),
    ],
)
def test_another_design_is_refused_and_the_file_kept(tmp_path, before, after, named):
    out = tmp_path / "study.jsonl"
    run(replace(STUDY, **before), out=out)
    saved = out.read_bytes()
    with pytest.raises(ValueError, match=f"another study: it differs in its {named}"):
        run(replace(STUDY, **after), out=out)
    with pytest.raises(ValueError, match="differs in its seed"):
        run(replace(STUDY, **before), rng=2, out=out)
    assert out.read_bytes() == saved


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: "hours\n1.5\n", "not a frechetlab study file"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 99'), "Upgrade"),
        (lambda text: text.replace('{"cell":0,"chunk":1', "oops"), "Line 3 .* is damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_left_alone(tmp_path, spoil, message):
    out = tmp_path / "study.jsonl"
    run(out=out)
    out.write_text(spoilt := spoil(out.read_text()))
    with pytest.raises(ValueError, match=message):
        run(out=out)
    assert out.read_text() == spoilt


def test_resuming_under_another_library_version_warns(tmp_path, monkeypatch):
    run(out=tmp_path / "study")
    monkeypatch.setattr("frechetlab.studies.study.__version__", "99")
    with pytest.warns(fl.ReliabilityWarning, match="was begun by frechetlab"):
        run(out=tmp_path / "study")


def test_files_of_format_1_open_whole(tmp_path):
    results = Results.load(SAVED / "study-1.jsonl")
    first = json.loads((SAVED / "study-1.jsonl").read_text().splitlines()[1])
    written = np.array(first["methods"]["ML"]["quantities"]["shape"]["value"], dtype=float)
    assert np.isnan(written).any()
    assert_array_equal(results.estimates("ML", "shape")[: written.size], written)
    results.summary().save(tmp_path / "summary")
    for path in (SAVED / "summary-1.jsonl", tmp_path / "summary"):
        for ours, stored in zip(results.summary(), Summary.load(path), strict=True):
            assert (ours.labels, ours.missing) == (stored.labels, stored.missing)
            assert_allclose(list(ours.measures.values()), list(stored.measures.values()), 5e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Design(fl.Frechet, [{"shape": 1}], [5]), "list of dicts"),
        (lambda: Design(fl.Frechet, TRUTHS, []), "empty"),
        (lambda: Design(fl.Frechet, TRUTHS, [5], lambda n, _: fl.plans.Complete(6)), "5 units"),
        (lambda: replace(STUDY, estimators={"ML": MaximumLikelihood}), "Name each estimator"),
        (lambda: replace(STUDY, replicates=1), "replicates"),
        (lambda: run(workers=0), "workers"),
        (lambda: run(replace(STUDY, estimators={"e": lambda *_: 3})), "must return a dict"),
        (lambda: run(replace(STUDY, estimators={"e": lambda *_: {"shape": 3}})), "each of 20"),
        (lambda: run(replace(STUDY, estimators={"e": lambda *_: {"x": 3}})), "true value"),
        (lambda: Sampler(proposal=fl.proposals.Normal(0.1)), "a start and a proposal"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_vague_or_wrong_query_lists_the_choices(alone):
    with pytest.raises(ValueError, match="2 cells match"):
        alone.estimates("ML", "shape")
    with pytest.raises(ValueError, match=r"values are \[2.0, 4.0\]"):
        alone.summary().where(shape=3)
    with pytest.raises(ValueError, match=r"choose by \['parameter'\]"):
        alone.summary().one(shape=2, method="ML")
