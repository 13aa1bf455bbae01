"""Mark SUBMISSIONS/ID/*.ipynb, and write grades.csv and feedback pages. It runs students' code."""

import argparse
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from coursework import course, reports
from coursework.marking import Marks, mark
from coursework.sources import NAMES
from frechetlab.cli.terminal import spell_missing_characters


def find(submissions: Path) -> tuple[dict[tuple[str, str], list[Path]], list[Path]]:
    """The files for each student and each assignment that anyone sent, and any other files."""
    students = sorted(p.name for p in submissions.iterdir() if p.is_dir() and p.name[0] != ".")
    found: dict[tuple[str, str], list[Path]] = {}
    strays = []
    for path in sorted(submissions.rglob("*")):
        parts = path.relative_to(submissions).parts
        if path.is_dir() or any(part.startswith((".", "__MACOSX")) for part in parts):
            continue
        name = next((name for name in NAMES if name in path.stem.casefold()), None)
        if name and len(parts) > 1:
            found.setdefault((parts[0], name), []).append(path)
        else:
            strays.append(path)
    for key, files in found.items():  # a PDF beside the notebook does no harm
        found[key] = [path for path in files if path.suffix.lower() == ".ipynb"] or files[:1]
    sent = sorted({name for _, name in found})
    return {(s, name): found.get((s, name), []) for name in sent for s in students}, strays


def grade(submissions: Path, out: Path, cell_seconds: int = 60, workers: int = 2) -> list[Marks]:
    if not submissions.is_dir():
        raise ValueError(f"There is no folder {submissions}.")
    work, strays = find(submissions)
    for path in strays:
        print(f"Not marked: {str(path)!r} is not ID/ASSIGNMENT.ipynb for any assignment.")
    if not work:
        raise ValueError(f"Nothing to mark. Save each as {submissions}/ID/{NAMES[0]}.ipynb.")
    (out / "feedback").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(workers) as pool:
        course.lay_out(Path(scratch), sorted({name for _, name in work}))

        def marked(student: str, name: str) -> Marks:
            marks = mark(Path(scratch), name, student, work[student, name], cell_seconds)
            page = out / "feedback" / student / f"{name}.html"
            page.parent.mkdir(exist_ok=True)
            page.write_text(reports.feedback_page(marks), encoding="utf-8", errors="replace")
            print(f"{name} {student!r}: {sum(marks.earned.values()):g}", flush=True)
            return marks

        everyone = list(pool.map(lambda key: marked(*key), work))
    if kept := reports.write_grades(everyone, out / "grades.csv"):
        print(f"The earlier grades are kept as {kept}.")
    print(f"Wrote {out / 'grades.csv'} and {out / 'feedback'}.")
    return everyone


def main() -> None:
    spell_missing_characters()
    parser = argparse.ArgumentParser(prog="python -m coursework.grade", description=__doc__)
    parser.add_argument("submissions", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--cell-seconds", type=int, default=60, help="default: %(default)s")
    parser.add_argument("--workers", type=int, default=os.cpu_count() or 1)
    options = parser.parse_args()
    try:
        if min(options.cell_seconds, options.workers) < 1:
            raise ValueError("--cell-seconds and --workers must be at least 1.")
        grade(options.submissions, options.out, options.cell_seconds, options.workers)
    except (ValueError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
