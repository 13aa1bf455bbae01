"""Build JupyterLite into the site, as live/, with the chapters and the library's wheel.

Python itself comes from Pyodide's CDN, or, if `pyodide_folder` is set, from a copy in the site.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from browser_wheels import dependency_wheels
from pyodide_runtime import PROJECT, RUNTIME, copy_runtime
from site_notebooks import notebooks_of, write_notebooks
from sphinx.application import Sphinx
from sphinx.errors import ConfigError, ExtensionError

from frechetlab.notebooks.installing import WHEEL, build_wheel

_SOURCES = PROJECT / "browser"
_APPS = ["notebooks", "tree", "edit"]
_KERNEL_EXTENSION = "share/jupyter/labextensions/@jupyterlite/pyodide-kernel-extension"
_KERNEL = {"display_name": "Python (Pyodide)", "language": "python", "name": "python"}
_ADDITIONS = (
    '<link rel="stylesheet" href="../notebook.css">'
    '<script type="module" src="../notebook.mjs"></script>'
)


def _build(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    live, notebooks = app.outdir / "live", notebooks_of(app)
    for notebook in notebooks.values():
        notebook["metadata"]["kernelspec"] = _KERNEL
    fetched = dependency_wheels()
    (widgets,) = (wheel for wheel in fetched if wheel.name.startswith("jupyterlab_widgets"))
    _build_jupyterlite(notebooks, [Path(sys.prefix, _KERNEL_EXTENSION), widgets], live)

    build_wheel(PROJECT, app.outdir)
    (live / "wheels").mkdir()
    wheels = [shutil.copy(wheel, live / "wheels") for wheel in fetched if wheel != widgets]
    if folder := app.config.pyodide_folder:
        _host_runtime(Path(app.srcdir, Path(folder).expanduser()), live / "pyodide")
    settings = {
        "runtime": "pyodide/" if folder else RUNTIME["cdn"],
        "packages": RUNTIME["packages"],
        "wheels": [f"../{WHEEL}", *(f"wheels/{Path(wheel).name}" for wheel in wheels)],
        "megabytes": RUNTIME["first_start_megabytes"],
        "notebooks": list(notebooks),
    }
    module = f"export default {json.dumps(settings, indent=2)};\n"
    (live / "python-settings.mjs").write_text(module, encoding="utf-8")


def _build_jupyterlite(notebooks: dict[str, Any], extensions: list[Path], live: Path) -> None:
    shutil.rmtree(live, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        write_notebooks(notebooks, Path(scratch, "files"))
        for name in ("jupyter-lite.json", "overrides.json"):
            shutil.copy(_SOURCES / name, scratch)
        options = {
            "apps": _APPS,
            "output_dir": str(live),
            "no_sourcemaps": True,
            # The environment's other extensions, such as nbgrader's, need a server.
            "ignore_sys_prefix": ["federated_extensions"],
            "federated_extensions": list(map(str, extensions)),
        }
        Path(scratch, "jupyter_lite_config.json").write_text(
            json.dumps({"LiteBuildConfig": options})
        )
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise ExtensionError(f"JupyterLite could not be built:\n{done.stdout}{done.stderr}")
    for name in ("kernel.js", "python.mjs", "notebook.mjs", "notebook.css"):
        shutil.copy(_SOURCES / name, live)
    page = live / "notebooks" / "index.html"
    text = page.read_text(encoding="utf-8").replace("</head>", f"{_ADDITIONS}</head>")
    page.write_text(text, encoding="utf-8")


def _host_runtime(folder: Path, target: Path) -> None:
    try:
        copy_runtime(lambda name: (folder / name).read_bytes(), target)
    except (OSError, ValueError) as error:
        raise ConfigError(
            f"pyodide_folder cannot be used: {error}. Fill it with: make pyodide PYODIDE={folder}"
        ) from None


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_config_value("pyodide_folder", "", "html")
    app.connect("build-finished", _build)
    return {"parallel_read_safe": True}
