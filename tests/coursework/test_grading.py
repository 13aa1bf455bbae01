"""Release and grading from end to end, through nbgrader."""

import csv
import json
import re

import nbformat
import pytest
from assignments import EDITS, edited
from book_files import SITE

from coursework.grade import grade
from coursework.marking import Marks
from coursework.release import release
from coursework.reports import feedback_page, write_grades
from coursework.sources import NAMES, source_notebook

FIRST = NAMES[0]
SECRET = re.compile(r"### BEGIN (?:SOLUTION|HIDDEN TESTS)\n(.*?)### END", re.DOTALL)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    release(folder := tmp_path_factory.mktemp("released"))
    return folder


def submit(folder, student, name, notebook):
    (folder / "in" / student).mkdir(parents=True, exist_ok=True)
    text = notebook if isinstance(notebook, str) else json.dumps(notebook)
    text = text.replace('STUDENT_ID = \\"\\"', f'STUDENT_ID = \\"{student}\\"')
    (folder / "in" / student / f"{name}.ipynb").write_text(text, encoding="utf-8")


def graded(folder, **settings):
    return {marks.student: marks for marks in grade(folder / "in", folder / "out", **settings)}


def lost(marks):
    return {part for part, most in marks.available.items() if marks.earned.get(part) != most}


@pytest.mark.parametrize("name", NAMES)
def test_the_reference_earns_all_a_blank_none_and_a_mistake_loses_its_parts(
    released, tmp_path, name
):
    mistake = EDITS[name][0]
    submit(tmp_path, "reference", name, source_notebook(name))
    submit(tmp_path, "blank", name, (released / "student" / f"{name}.ipynb").read_text("utf-8"))
    submit(tmp_path, "s0", name, source_notebook(name, edited(name, mistake)))
    marks = graded(tmp_path, workers=1)
    assert (lost(marks["reference"]), marks["reference"].remarks) == (set(), [])
    assert marks["blank"].earned == dict.fromkeys(marks["blank"].available, 0)
    assert lost(marks["s0"]) == set(mistake["loses"]) == set(marks["s0"].messages) != set()


def test_a_notebook_with_no_install_cell_keeps_its_marks(tmp_path):
    """As those of 45520ce are."""
    notebook = source_notebook(FIRST)
    notebook.cells = [cell for cell in notebook.cells if cell.id != "install"]
    submit(tmp_path, "s0", FIRST, notebook)
    marks = graded(tmp_path)["s0"]
    assert (lost(marks), marks.remarks) == (set(), [])
    headings = (tmp_path / "out" / "grades.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    assert headings == "student,assignment,automatic,out of,written,written out of,remarks"


@pytest.mark.parametrize("name", NAMES)
def test_an_assignment_s_first_code_installs_the_wheel_that_is_handed_out(released, name):
    cells = nbformat.read(released / "student" / f"{name}.ipynb", as_version=4).cells
    (wheel,) = (released / "student").glob("*.whl")
    assert wheel.name in next(cell.source for cell in cells if cell.cell_type == "code")


def with_code(code, at=4):
    notebook = source_notebook(FIRST)
    notebook.cells.insert(at, nbformat.v4.new_code_cell(code))
    return notebook


def test_a_broken_submission_loses_its_own_marks_only(released, tmp_path):
    untested = nbformat.read(released / "student" / f"{FIRST}.ipynb", as_version=4)
    tests = [cell for cell in untested.cells if cell.metadata.nbgrader.grade]
    untested.cells.remove(tests[0])
    for cell in tests:
        cell.source = "pass"
    deaf = "import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\ntime.sleep(1e6)"
    submissions = {
        "crashes": with_code("import os; os._exit(1)"),
        "hangs": with_code(deaf),
        "not a notebook": "hello",
        "other notebook": nbformat.v4.new_notebook(),
        "edits the tests": untested,
        "loops once": with_code("import time; time.sleep(1e6)"),
        "warns": with_code("import warnings; warnings.warn('harmless'); 1 / 0"),
    }
    for student, notebook in submissions.items():
        submit(tmp_path, student, FIRST, notebook)
    (tmp_path / "in" / "absent").mkdir()
    marks = graded(tmp_path, cell_seconds=12)
    totals = {student: sum(each.earned.values()) for student, each in marks.items()}
    assert totals == dict.fromkeys([*submissions, "absent"], 0) | {"loops once": 70, "warns": 70}
    for student in ("crashes", "hangs", "not a notebook", "other notebook", "absent"):
        page = (tmp_path / "out" / "feedback" / student / f"{FIRST}.html").read_text("utf-8")
        assert re.search("Not marked|No automatic marks", page)
    with (tmp_path / "out" / "grades.csv").open(encoding="utf-8-sig") as file:
        assert {row["student"]: int(row["automatic"]) for row in csv.DictReader(file)} == totals


def test_numbers_copied_from_another_student_fail(tmp_path):
    """The copy even has the other's ID in it. Only the owner's folder earns the marks."""
    notebook = source_notebook(FIRST)
    names = {}
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        exec(cell.source.replace('STUDENT_ID = ""', 'STUDENT_ID = "owner"'), names)
    frozen = 0
    for cell in notebook.cells:
        if cell.cell_type == "code" and cell.metadata.nbgrader.solution:
            assigned = re.findall(r"\w+", " ".join(re.findall(r"(?m)^(\w[\w, ]*) = ", cell.source)))
            numbers = [name for name in assigned if isinstance(names[name], float)]
            cell.source += "".join(f"\n{name} = {float(names[name])!r}" for name in numbers)
            cell.source = cell.source.replace('STUDENT_ID = ""', 'STUDENT_ID = "owner"')
            frozen += len(numbers)
    for student in ("owner", "copier"):
        submit(tmp_path, student, FIRST, notebook)
    marks = graded(tmp_path, workers=1)
    assert frozen >= 2
    assert lost(marks["owner"]) == set()
    assert len(lost(marks["copier"])) >= 2
    assert 'the ID "owner"' in marks["copier"].remarks[0]


def secrets(name):
    """Each solution, hidden test and marking guide, less any line that the student is given."""
    for cell in source_notebook(name).cells:
        role = cell.metadata.nbgrader
        yield from [cell.source] if role.grade and role.solution else SECRET.findall(cell.source)


@pytest.mark.parametrize("name", NAMES)
def test_no_solution_or_hidden_test_is_released(released, name):
    student, instructor = (
        "\n".join(c.source for c in nbformat.read(released / who / f"{name}.ipynb", 4).cells)
        for who in ("student", "instructor")
    )
    assert not re.search("BEGIN|HIDDEN|Marking guide", student)
    for secret in secrets(name):
        assert secret.strip() in instructor
        assert secret.strip() not in student


@pytest.mark.skipif(not SITE.exists(), reason="The book has not been built: run make book.")
def test_no_solution_or_hidden_test_is_in_the_site():
    texts = [p for p in SITE.rglob("*") if p.suffix in (".html", ".ipynb", ".md", ".txt", ".js")]
    site = "\n".join(p.read_text(encoding="utf-8") for p in texts if "_static" not in p.parts)
    assert not re.search("BEGIN SOLUTION|HIDDEN TESTS|Marking guide\\.|check_close\\(", site)
    for name in NAMES:
        longest = (max(secret.splitlines(), key=len).strip() for secret in secrets(name))
        assert [line for line in longest if len(line) > 70 and line in site] == []


def test_a_student_s_text_stays_text_and_typed_marks_are_kept(tmp_path):
    markup = "<script>a()</script>"
    marks = Marks(f"=1+1;@{markup}", FIRST, {"a": 5}, {"w": 5}, {}, {"a": markup}, {"w": markup})
    marks.remarks.append(f"\t-2+3 {markup}")
    assert "<script" not in feedback_page(marks)
    (path := tmp_path / "grades.csv").write_text("marks typed by hand")
    assert write_grades([marks], path).read_text() == "marks typed by hand"
    assert write_grades([marks], path) is None
    for delimiter in ",;":
        with path.open(encoding="utf-8-sig") as file:
            cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
        assert not any(cell.strip().startswith(("=", "+", "-", "@")) for cell in cells)
