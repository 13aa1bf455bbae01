import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import frechetlab as fl
from frechetlab.distributions.catalogue import FAMILIES

ROOT = Path(__file__).parent.parent
LAYERS = [
    "distributions",
    "data",
    "reading",
    "likelihood",
    "bayes",
    "samplers",
    "prediction",
    "comparison",
    "studies",
    "plots",
    "reports",
    "explorers",
    "notebooks",
    "cli",
]


def test_a_layer_imports_only_from_those_before_it():
    for rank, layer in enumerate(LAYERS):
        for path in (ROOT / "src" / "frechetlab" / layer).rglob("*.py"):
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
            used = {name.split(".")[1] for name in modules if name.startswith("frechetlab.")}
            assert not used & set(LAYERS[rank + 1 :]), path


def test_no_layer_asks_which_family_it_has():
    """Only the papers' own studies, and the composed model's closed forms, name a family."""
    families, found = {family.__name__ for family in FAMILIES.values()}, set()
    for layer in LAYERS[1:]:
        for path in (ROOT / "src" / "frechetlab" / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                imports = isinstance(node, ast.ImportFrom) and "distributions" in node.module
                if imports and families & {alias.name for alias in node.names}:
                    found.add(f"{path.parent.name}/{path.name}")
    assert found == {"published/designs.py", "likelihood/composed.py", "bayes/conjugate.py"}


def test_a_fit_loads_no_plotting_or_sampling_library():
    program = (
        "import sys, frechetlab as fl; fl.fit(fl.Frechet, fl.datasets.fans().sample).interval();"
        "print({'matplotlib', 'ipywidgets', 'emcee', 'arviz_stats', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_the_pins_satisfy_every_declared_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if line[0] not in "#-"]
    for text in (
        project["dependencies"]
        + extras["book"]
        + extras["lab"]
        + extras["test"]
        + extras["coursework"]
    ):
        wanted = Requirement(text)
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == wanted.name]
        assert versions, f"{wanted.name} is not pinned: run make lock"
        assert all(version in wanted.specifier for version in versions), wanted


def test_text_in_a_table_stays_text():
    page = fl.Table({"<i>": {"<b>": "<u>"}}, "<em>", ["<s>"], corner="<q>")._repr_html_()
    assert not any(tag in page for tag in ["<i>", "<b>", "<u>", "<em>", "<s>", "<q>"])
    assert page.count("&lt;") == 6


def test_the_api_reference_names_everything_public():
    page = (ROOT / "chapters" / "api.md").read_text(encoding="utf-8")
    assert set(fl.__all__) <= set(re.findall(r"auto\w+:: (?:frechetlab\.)?(\w+)", page))


@pytest.mark.parametrize("page", ["README.md", "docs/adding-a-family.md"])
def test_the_manual_s_example_runs(page, capsys):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    exec("\n".join(blocks), {})
    assert capsys.readouterr().out.count("by maximum likelihood") == len(blocks) > 0


def test_the_manual_s_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        prose = re.sub(r"(?s)(```+).*?\1", "", page.read_text(encoding="utf-8"))
        for link in re.findall(r"\]\(([^)]+)\)", prose):
            assert (page.parent / link).exists(), (page.name, link)
