"""The `frechetlab` command. It exits with 0, with 2 for bad input, or with 3 for no maximum."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from frechetlab.cli import compare, fit, notebooks, study
from frechetlab.cli.terminal import spell_missing_characters
from frechetlab.errors import NoMaximumError
from frechetlab.version import __version__

_COMMANDS = (fit, compare, study, notebooks)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="frechetlab",
        description="Likelihood and Bayesian inference for censored lifetimes and extremes.",
        epilog="Exit status: 0 done, 2 bad input, 3 the likelihood has no maximum.",
    )
    top.add_argument("--version", action="version", version=f"frechetlab {__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.add_to(commands)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    spell_missing_characters()
    options = parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            options.run(options)
    except NoMaximumError as error:
        return _fail(str(error), 3)
    except ValueError as error:
        return _fail(str(error), 2)
    except BrokenPipeError:
        sys.stdout = None  # nobody is reading, so do not flush at exit
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 2)
    except KeyboardInterrupt:
        return _fail("Interrupted.", 130)
    return 0


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    print(f"frechetlab: warning: {message}", file=sys.stderr)


def _fail(message: str, status: int) -> int:
    print(f"frechetlab: {message}", file=sys.stderr)
    return status
