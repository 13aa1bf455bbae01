"""Write the assignments: python -m coursework.release FOLDER"""

import shutil
import sys
import tempfile
from pathlib import Path

from coursework import course
from coursework.sources import FOLDER, NAMES
from frechetlab.notebooks.installing import build_wheel


def release(folder: Path) -> None:
    """student/ is to hand out, with the library's wheel. instructor/ has the answers."""
    with tempfile.TemporaryDirectory() as scratch:
        course.lay_out(Path(scratch), NAMES)
        for ours, theirs in [("student", "release"), ("instructor", "source")]:
            (folder / ours).mkdir(parents=True, exist_ok=True)
            for name in NAMES:
                shutil.copy(Path(scratch, theirs, name, f"{name}.ipynb"), folder / ours)
    build_wheel(FOLDER.parents[1], folder / "student")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    release(Path(sys.argv[1]))
    print(f"Hand out only {Path(sys.argv[1], 'student')}. The answers are in instructor/.")
