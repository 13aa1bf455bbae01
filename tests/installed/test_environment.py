"""How the Makefile chooses a Python, with stand-ins that install nothing."""

import os
import shutil
import subprocess
import sys

import pytest
from book_files import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="There is no make.")

# It claims a version, and its environments hold only a copy of itself.
STAND_IN = """#!{python}
import pathlib, shutil, sys
words, sys.version_info = sys.argv[1:], (3, {minor}, 0)
if words[0] == "--version":
    print("Python 3.{minor}.0")
elif words[0] == "-c":
    exec(words[1])
elif words[:2] == ["-m", "venv"]:
    folder = pathlib.Path(words[-1])
    if "--clear" in words:
        shutil.rmtree(folder)
    (folder / "bin").mkdir(parents=True, exist_ok=True)
    (folder / "pyvenv.cfg").touch()
    for name in ("python", "pip"):
        if not (folder / "bin" / name).exists():  # venv, too, keeps the Python that it finds
            shutil.copy(sys.argv[0], folder / "bin" / name)
"""


class Checkout:
    """The Makefile, on a computer whose python3 is 3.9."""

    def __init__(self, folder):
        self.folder, self.programs = folder, folder / "programs"
        for name in ("programs", "browser"):
            (folder / name).mkdir()
        for name in ("Makefile", "requirements.txt", "pyproject.toml", "browser/wheels.txt"):
            shutil.copy(ROOT / name, folder / name)
        for name, minor in {"python3": 9, "python3.11": 11, "python3.13": 13}.items():
            (self.programs / name).write_text(STAND_IN.format(python=sys.executable, minor=minor))
            (self.programs / name).chmod(0o755)

    def run(self, *command):
        path = {"PATH": f"{self.programs}{os.pathsep}{os.environ['PATH']}"}
        return subprocess.run(command, cwd=self.folder, env=path, capture_output=True, text=True)

    def version(self):
        return self.run(".venv/bin/python", "--version").stdout.strip()


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


@pytest.mark.parametrize("left_behind", [False, True])
def test_an_old_python_is_refused_and_the_advice_works(checkout, left_behind):
    if left_behind:
        checkout.run("python3", "-m", "venv", ".venv")
    refused = checkout.run("make", "coursework")
    assert refused.returncode != 0
    assert "3.11 or later, but python3 gives: Python 3.9.0" in refused.stderr
    assert (checkout.folder / ".venv").exists() == left_behind

    advice = refused.stderr.partition("as in: ")[2].splitlines()[0]
    assert checkout.run(*advice.split()).returncode == 0
    assert checkout.version() == "Python 3.13.0"


def test_an_environment_is_kept_until_another_python_is_named(checkout):
    checkout.run("make", "coursework", "PYTHON=python3.11")
    (theirs := checkout.folder / ".venv" / "theirs").touch()
    assert "pip install" not in checkout.run("make", "coursework", "PYTHON=python3.11").stdout
    os.utime(checkout.folder / ".venv" / ".installed", (0, 0))
    assert "pip install" in checkout.run("make", "coursework").stdout
    for unusable in ("python3", "no-such-python"):
        assert checkout.run("make", "coursework", f"PYTHON={unusable}").returncode != 0
    assert theirs.exists()
    checkout.run("make", "coursework", "PYTHON=python3.13")
    assert checkout.version() == "Python 3.13.0"
