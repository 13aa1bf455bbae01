"""The wheels that the site serves. Run as a program, it fetches them ahead of an offline build."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pyodide_runtime import PROJECT

_PINS = PROJECT / "browser" / "wheels.txt"


def dependency_wheels() -> list[Path]:
    """Fetched by pip once, and kept in the environment, where `make clean` leaves them."""
    pins = hashlib.sha256(_PINS.read_bytes()).hexdigest()[:12]
    folder = Path(sys.prefix, "share", "frechetlab", f"wheels-{pins}")
    if not folder.exists():
        with tempfile.TemporaryDirectory() as scratch:
            pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
            pip += ["--only-binary=:all:", "--requirement", str(_PINS), "--dest", scratch]
            subprocess.run(pip, check=True)
            shutil.copytree(scratch, folder)
    return sorted(folder.glob("*.whl"))


if __name__ == "__main__":
    dependency_wheels()
