"""The progress bar for long runs."""

import os
import sys
from typing import Any


def progress_bar(label: str, total: int, show: bool) -> Any:
    """A bar that clears itself. Setting TQDM_DISABLE=1 in the environment hides every one."""
    from tqdm.auto import tqdm

    if sys.platform == "emscripten":  # a browser cannot start tqdm's watching thread
        tqdm.monitor_interval = 0
    # tqdm reads this variable itself in a terminal, but not in a notebook.
    hidden = not show or bool(os.environ.get("TQDM_DISABLE"))
    return tqdm(desc=label, total=total, leave=False, mininterval=0.3, disable=hidden)
