"""The package as a user gets it: in a new environment, outside the checkout."""

import json
import shutil
import subprocess
import sys
import tomllib

import pytest
from book_files import ROOT
from new_environment import new_python, run
from numpy.testing import assert_allclose
from packaging.requirements import Requirement

from frechetlab.notebooks.installing import WHEEL, build_wheel, install_cell

RUN_NOTEBOOK = """
import nbclient, nbformat, sys
notebook = nbclient.execute(nbformat.read(sys.argv[1], as_version=4))
outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
print(sum("image/png" in output.get("data", {}) for output in outputs))
"""
UNDER_IPYWIDGETS_7 = """
import ipywidgets, frechetlab as fl
from frechetlab.explorers import Slider, Upload, explorer, live
upload = Upload(fl.datasets.path("fans"))
file = upload.widget().children[0]
sent = {"metadata": [{"name": "mine.csv"}], "data": [memoryview(b"1\\n2\\n5")], "_counter": 1}
file.set_state(sent)
line = explorer(k=Slider("k", [1, 2]), alt="")(lambda ax, k: f"k is {k}")
slider, picture = live.live_widget(line).children
slider.index = 1
sample = upload.analysis.sample
print(ipywidgets.__version__, sample.name, sample.n, "k is 2" in picture.value)
"""


def as_wheel(folder):
    """Beside the notebook, so that no address is needed."""
    build_wheel(ROOT, folder)
    return ""


def as_git_url(folder):
    """A repository of the files as they are now, committed or not."""
    repository = folder / "repository"
    for name in ("src", "chapters"):
        shutil.copytree(ROOT / name, repository / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Everything"]):
        run(*git, *step, cwd=repository)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("packaged", [as_wheel, as_git_url])
def test_a_fit_and_a_chapter_run_with_no_clone(tmp_path, packaged):
    pins = (ROOT / "requirements.txt").read_text(encoding="utf-8").replace("-e .", "")
    (tmp_path / "pins.txt").write_text(pins)
    scripts = new_python(tmp_path).parent
    pip = {"cwd": tmp_path, "PIP_CONSTRAINT": "pins.txt", "PIP_COMPILE": "0"}
    run(scripts / "python", "-c", install_cell("", packaged(tmp_path)), **pip)
    run(scripts / "pip", "install", "nbclient", "ipykernel", **pip)
    shutil.rmtree(tmp_path / "repository", ignore_errors=True)

    shutil.copy(ROOT / "src/frechetlab/data/files/fans.csv", tmp_path)
    fit = run(scripts / "frechetlab", "fit", "fans.csv", "--model=weibull", "--json", cwd=tmp_path)
    assert_allclose(json.loads(fit)["params"]["shape"], 1.0584462, rtol=1e-6)
    run(scripts / "frechetlab", "notebooks", "book", cwd=tmp_path)
    chapter = "book/16-replication-doubly-type-ii.ipynb"  # it needs the bundled summaries too
    assert int(run(scripts / "python", "-c", RUN_NOTEBOOK, chapter, cwd=tmp_path)) > 0


def test_with_no_wheel_and_no_address_the_install_cell_says_what_to_do(tmp_path):
    # -S hides this environment's packages.
    command = [sys.executable, "-S", "-E", "-c", install_cell("which came with it")]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert f"{WHEEL}, which came with it. Put that file beside this notebook" in done.stderr


def test_colab_s_ipywidgets_is_kept_and_works(tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (wanted,) = (r for r in map(Requirement, project["dependencies"]) if r.name == "ipywidgets")
    assert "7.7.1" in wanted.specifier
    install = ["install", "--no-deps", "--target=.", "ipywidgets==7.7.1", "ipython-genutils==0.2.0"]
    run(sys.executable, "-m", "pip", *install, cwd=tmp_path)
    shown = run(sys.executable, "-c", UNDER_IPYWIDGETS_7, cwd=tmp_path)
    assert shown.split() == ["7.7.1", "mine.csv", "3", "True"]
