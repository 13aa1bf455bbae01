"""The notebooks of the pages that a build holds, with that build's numbers in their prose."""

import contextlib
import json
from pathlib import Path

from sphinx.application import Sphinx

from frechetlab.notebooks.book import Book
from frechetlab.notebooks.cells import Notebook, notebook_of


def notebooks_of(app: Sphinx) -> dict[str, Notebook]:
    """By file name."""
    book = Book(Path(app.srcdir) / "chapters", quoted_folder=app.outdir.parent / "quoted")
    notebooks = {}
    for name in (name for name in book.pages if f"chapters/{name}" in app.env.found_docs):
        # Sphinx has warned of the unknown label or the failed cell behind either.
        with contextlib.suppress(KeyError, ValueError):
            notebooks[f"{name}.ipynb"] = notebook_of(name, book)
    return notebooks


def write_notebooks(notebooks: dict[str, Notebook], folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name, notebook in notebooks.items():
        text = json.dumps(notebook, indent=1, ensure_ascii=False)
        (folder / name).write_text(text, encoding="utf-8")
