"""The library's wheel, and the cell with which a notebook that travels alone installs it."""

import subprocess
import sys
from pathlib import Path

from frechetlab.version import __version__

WHEEL = f"frechetlab-{__version__}-py3-none-any.whl"

_CELL = """\
# Installs the book's library, frechetlab, if it is missing, as on Colab: from
# its .whl file if that is beside this notebook, and otherwise from ADDRESS.
import importlib.util
import pathlib
import subprocess
import sys

ADDRESS = "{address}"
if importlib.util.find_spec("frechetlab") is None:
    wheels = sorted(pathlib.Path().glob("frechetlab-*-any.whl"))
    source = wheels[-1] if wheels else ADDRESS
    pip = [sys.executable, "-m", "pip", "install", "--quiet", source]
    if not source or subprocess.run(pip).returncode != 0:
        raise ImportError(
            "frechetlab could not be installed. It needs Python 3.11 or later, "
            "a network, and the file {wheel}, "
            "{where}. "
            "Put that file beside this notebook (on Colab, upload it under "
            "Files), and run this cell again."
        )
    importlib.invalidate_caches()"""


def install_cell(where: str, address: str = "") -> str:
    """It installs a wheel from beside the notebook, or else from `address`.

    `where` tells the reader where to find the wheel.
    """
    return _CELL.format(address=address, wheel=WHEEL, where=where)


def build_wheel(project: Path, folder: Path) -> Path:
    """From a clone, with hatchling and no network."""
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d"]
    done = subprocess.run([*command, folder.resolve()], cwd=project, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"The wheel could not be built:\n{done.stderr}")
    return folder / WHEEL
