"""What makes a chapter run again, on a one-cell book with the real settings."""

import subprocess

from preview import build_command, lay_out

CHAPTER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---

# Probe

```{code-cell} ipython3
with open("../runs.log", "a") as log:
    log.write("x")
exec(open("../src/library.py").read());
```

The answer is {eval}`answer`.
"""


def test_a_chapter_reruns_when_the_library_changes_or_it_warned_and_not_otherwise(tmp_path):
    book, chapter = tmp_path / "book", tmp_path / "probe.md"
    chapter.write_text(CHAPTER)
    # With more than five pages to read, as after a change to the library, Sphinx forks.
    others = [tmp_path / f"other-{number}.md" for number in range(5)]
    for other in others:
        other.write_text("# Other\n")
    lay_out([chapter, *others], book)
    (book / "src").mkdir()

    def build(library):
        (book / "src" / "library.py").write_text(library)
        command = [*build_command(book), "--warningiserror", "--keep-going"]
        passed = subprocess.run(command, capture_output=True, check=False).returncode == 0
        return passed, len((book / "runs.log").read_text())

    assert build("answer = 314159") == (True, 1)
    assert build("answer = 314159") == (True, 1)
    assert build("answer = 271828") == (True, 2)
    assert "271828" in (book / "_build/html/chapters/probe.html").read_text(encoding="utf-8")
    warns = "import warnings; warnings.warn('careful'); answer = 1"
    assert build(warns) == (False, 3)
    assert build(warns) == (False, 4)
