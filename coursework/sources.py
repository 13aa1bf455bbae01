"""An assignment's Markdown source as an nbgrader notebook. See docs/writing-an-assignment.md."""

from pathlib import Path
from typing import Any

import jupytext
import nbformat

from frechetlab.notebooks.installing import install_cell

FOLDER = Path(__file__).parent / "source"
NAMES = sorted(path.stem for path in FOLDER.glob("*.md"))
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def source_notebook(name: str, text: str | None = None) -> Any:
    """With its solutions, hidden tests and marking guide."""
    text = (FOLDER / f"{name}.md").read_text(encoding="utf-8") if text is None else text
    cells = jupytext.reads(text, "md").cells
    for index, cell in enumerate(cells):
        cell.metadata = nbformat.from_dict({"nbgrader": _role(cell.metadata, index)})
        cell.id = cell.metadata.nbgrader.grade_id
    # Added after the numbering, because students' notebooks are matched by their cells' names.
    cells.insert(1, _installer())
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return nbformat.v4.new_notebook(cells=cells, metadata=metadata)


def _installer() -> Any:
    source = install_cell("which came with the assignment and is on the book's website")
    role = _role({}, 0) | {"grade_id": "install"}
    return nbformat.v4.new_code_cell(source, id="install", metadata={"nbgrader": role})


def _role(marks: dict[str, Any], index: int) -> dict[str, Any]:
    kind = next((key for key in ("answer", "tests", "written") if key in marks), None)
    role = {
        "schema_version": 3,
        "grade_id": marks[kind] if kind else f"given-{index}",
        "solution": kind in ("answer", "written"),
        "grade": kind in ("tests", "written"),
        "locked": kind in ("tests", None),
        "task": False,
    }
    return role | ({"points": marks["points"]} if role["grade"] else {})


def points(notebook: Any, written: bool = False) -> dict[str, float]:
    """The marks on offer, by part: the automatic ones, or the written ones."""
    roles = (cell.metadata.nbgrader for cell in notebook.cells)
    return {role.grade_id: role.points for role in roles if role.grade and role.solution == written}
