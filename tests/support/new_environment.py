"""Commands as a user would type them, away from the tests' own paths."""

import os
import subprocess
import sys


def run(*command, cwd, **variables):
    clean = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "JUPYTER"))}
    done = subprocess.run(command, cwd=cwd, env=clean | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def new_python(folder):
    """The Python of an empty environment."""
    run(sys.executable, "-m", "venv", "new", cwd=folder)
    return folder / "new" / ("Scripts" if os.name == "nt" else "bin") / "python"
