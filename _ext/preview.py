"""Build some chapters alone, away from the main build: preview.py CHAPTER... FOLDER"""

import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def lay_out(chapters: Sequence[Path], folder: Path, live: bool = False) -> None:
    """Make `folder` a book with the real settings and only these chapters.

    JupyterLite adds seconds to every build, and is left out unless `live`.
    """
    (folder / "chapters").mkdir(parents=True, exist_ok=True)
    for name in ("_ext", "_static"):
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    settings = (ROOT / "_config.yml").read_text(encoding="utf-8")
    if not live:
        settings = re.sub(r"(?m)^ *(live_notebooks|pyodide_folder):.*\n", "", settings)
    (folder / "_config.yml").write_text(settings, encoding="utf-8")
    pages = [*chapters, ROOT / "chapters" / "bibliography.md"]
    for path in [*pages, ROOT / "chapters" / "references.bib"]:
        shutil.copy2(path, folder / "chapters")
    (folder / "index.md").write_text("# Preview\n", encoding="utf-8")
    entries = "".join(f"  - file: chapters/{path.stem}\n" for path in pages)
    toc = f"format: jb-book\nroot: index\noptions: {{numbered: true}}\nchapters:\n{entries}"
    (folder / "_toc.yml").write_text(toc, encoding="utf-8")


def build_command(folder: Path) -> list[str]:
    """The command that builds the book in `folder`."""
    return [str(Path(sys.executable).with_name("jupyter-book")), "build", str(folder)]


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    *sources, target = map(Path, sys.argv[1:])
    lay_out(sources, target)
    sys.exit(subprocess.run(build_command(target), check=False).returncode)
