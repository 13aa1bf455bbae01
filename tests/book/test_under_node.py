"""Every chapter's cells in the browser's Python, with the wheels of the built site."""

import json
import shutil
import subprocess

import pytest
from book_files import CHAPTERS, ROOT, SITE

PROGRAM = """
import json, os, pathlib, sys
sys.dont_write_bytecode = True
sys.path.append("/project/_ext")
os.environ["TQDM_DISABLE"] = "1"
from chapter_run import run_chapter
for name in {names}:
    steps = run_chapter(pathlib.Path("/project", name + ".md").read_text())
    faults = [f"line {{step.line}}: {{fault}}" for step in steps for fault in step.faults]
    print(json.dumps([name, sum(not step.is_quoted for step in steps), faults]))
"""
# Starting Python and importing SciPy takes as long as a chapter, so chapters share a start.
BATCHES = [CHAPTERS[first::4] for first in range(4)]


@pytest.mark.usefixtures("site")
@pytest.mark.parametrize("names", BATCHES, ids=lambda names: " ".join(n[9:11] for n in names))
def test_every_cell_runs(pyodide, names):
    assert shutil.which("node"), "With PYODIDE set, the tests need Node."
    script = ROOT / "tests" / "support" / "under_node.mjs"
    command = ["node", script, SITE, pyodide, ROOT, PROGRAM.format(names=names)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    sources = {name: (ROOT / f"{name}.md").read_text(encoding="utf-8") for name in names}
    expected = [[name, text.count("```{code-cell}"), []] for name, text in sources.items()]
    assert list(map(json.loads, done.stdout.splitlines())) == expected
