"""Download the part of Pyodide that the book uses, from its CDN: pyodide_runtime.py FOLDER"""

import hashlib
import json
import sys
from collections.abc import Callable
from pathlib import Path
from urllib.request import urlopen

import frechetlab

# Found from the library, because a preview holds a copy of this file.
PROJECT = Path(frechetlab.__file__).resolve().parents[2]
RUNTIME = json.loads((PROJECT / "browser" / "runtime.json").read_text(encoding="utf-8"))
_LOCK = "pyodide-lock.json"
_CORE = ["pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]


def copy_runtime(read: Callable[[str], bytes], target: Path) -> None:
    """`read` gives a file of Pyodide by name. Packages are checked against its list of hashes."""
    lock = json.loads(lock_text := read(_LOCK))
    if (version := lock["info"]["version"]) != RUNTIME["version"]:
        raise ValueError(f"it holds Pyodide {version}, and the book needs {RUNTIME['version']}")
    target.mkdir(parents=True, exist_ok=True)
    for name in _CORE:
        (target / name).write_bytes(read(name))
    for name, digest in _package_files(lock["packages"]).items():
        if hashlib.sha256(content := read(name)).hexdigest() != digest:
            raise ValueError(f"{name} is damaged")
        (target / name).write_bytes(content)
    (target / _LOCK).write_bytes(lock_text)


def _package_files(packages: dict[str, dict]) -> dict[str, str]:
    """The book's packages and all that they depend on, as file names and hashes."""
    files, waiting = {}, list(RUNTIME["packages"])
    while waiting:
        package = packages[waiting.pop().replace("_", "-")]
        if package["file_name"] not in files:
            files[package["file_name"]] = package["sha256"]
            waiting += package["depends"]
    return files


def download(target: Path, address: str = RUNTIME["cdn"]) -> None:
    def read(name: str) -> bytes:
        with urlopen(address + name, timeout=120) as response:
            return bytes(response.read())

    copy_runtime(read, target)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        download(Path(sys.argv[1]))
    except (OSError, ValueError) as error:
        sys.exit(f"Pyodide could not be fetched from {RUNTIME['cdn']}: {error}")
    print(f"Pyodide {RUNTIME['version']} is in {sys.argv[1]}.")
