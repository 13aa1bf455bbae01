"""What a program can depend on, as plain data.

To record a release, run this file in a checkout of it, with that checkout's src/ on the path:
python surface.py > tests/promises/COMMIT.json
"""

import argparse
import ast
import contextlib
import importlib
import inspect
import io
import json
import re
import textwrap
from pathlib import Path

import frechetlab as fl
from frechetlab import cli
from frechetlab.coursework import Student

JSON_COMMANDS = [
    "fit --bayes --return-periods=10 --replicates=9",
    "compare --models=frechet,weibull --bayes --replicates=9",
]


def names_in_use(root):
    """The names of the API reference, and those that the chapters and assignments call."""
    reference = (root / "chapters" / "api.md").read_text(encoding="utf-8")
    listed = re.findall(r"auto\w+:: (?:frechetlab\.)?([\w.]+)", reference)
    names = {f"frechetlab.{name}" for name in listed}
    for path in [*root.glob("chapters/*.md"), *root.glob("coursework/source/*.md")]:
        text = path.read_text(encoding="utf-8")
        names |= {f"frechetlab.{name}" for name in re.findall(r"\bfl\.(\w+(?:\.\w+)*)", text)}
        for module, imported in re.findall(r"from (frechetlab\S*) import (\([^)]*|.*)", text):
            names |= {f"{module}.{name}" for name in re.findall(r"\w+", imported)}
    return names


def api(names):
    """Each name, and each public member of it, with its parameters if it can be called."""
    found = {}
    for name in names:
        with contextlib.suppress(ImportError):
            found |= _described(name, _resolved(name))
    return dict(sorted(found.items()))


def _resolved(name):
    """As `from PARENT import LAST` finds it: an attribute before a module of the same name."""
    parent, _, last = name.rpartition(".")
    if parent and hasattr(found := _resolved(parent), last):
        return getattr(found, last)
    return importlib.import_module(name)


def _described(name, thing):
    found = {name: parameters(thing)}
    if inspect.ismodule(thing):
        for member in getattr(thing, "__all__", None) or _defined_in(thing):
            found |= _described(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        for member in _members(thing):
            found[f"{name}.{member}"] = parameters(getattr(thing, member, None))
    return found


def _defined_in(module):
    ours = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__]
    return [name for name in ours if name[0] != "_"]


def _members(kind):
    """Inherited ones too, and the attributes that its methods set."""
    names = set()
    for base in (base for base in kind.__mro__ if base.__module__.startswith("frechetlab")):
        names |= {*vars(base), *inspect.get_annotations(base)}
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(base)))):
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                names |= {node.attr} if ast.unparse(node.value) == "self" else set()
    protocols = {"__call__", "__getitem__", "__iter__", "__len__"}
    return [name for name in names if name[0] != "_" or name in protocols]


def parameters(thing):
    """As they are written: ["x", "*", "level=0.95"]. None for what cannot be called."""
    try:
        listed = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    written = []
    for each in listed:
        if each.kind is each.KEYWORD_ONLY and not any(word[0] == "*" for word in written):
            written.append("*")
        written.append(re.sub(r" at 0x\w+", "", str(each.replace(annotation=each.empty))))
    return written


def command_options():
    """Each command's options, with the words that each takes, and the models' names."""
    actions = cli.parser()._actions
    (commands,) = (each for each in actions if isinstance(each, argparse._SubParsersAction))
    found = {flag for each in actions for flag in each.option_strings}
    for name, parser in commands.choices.items():
        for each in parser._actions:
            for flag in each.option_strings or [each.metavar]:
                value = " VALUE" * (each.nargs != 0 and flag[0] == "-")
                found |= {f"{name} {flag}{value}{' (required)' * each.required}"}
                found |= {f"{name} {flag} {choice}" for choice in each.choices or ()}
    return sorted(found | {f"fit --model {name}" for name in cli.fit.FAMILIES})


def json_keys(command):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert cli.main([*command.split(), str(fl.datasets.path("relief_times")), "--json"]) == 0
    return sorted(set(_paths(json.loads(out.getvalue()))))


def _paths(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _paths(inner, f"{path}/{key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for inner in (inner for inner in value if isinstance(inner, dict)):
            yield from _paths(inner, f"{path}[]")
    else:
        yield f"{path}: {type(value).__name__}"


def make_targets(root):
    return re.findall(r"(?m)^([a-z]+):", (root / "Makefile").read_text(encoding="utf-8"))


def page_addresses(site):
    return sorted(
        path.relative_to(site).as_posix()
        for pattern in ("*.html", "chapters/*.html", "notebooks/*.ipynb")
        for path in site.glob(pattern)
    )


def assignments():
    """The names by which a submission's cells are matched, and the start of a student's data."""
    from coursework.sources import NAMES, source_notebook

    return {
        name: {
            "cells": [cell.id for cell in source_notebook(name).cells],
            "random": int(Student("s0", name).rng("data").integers(2**52)),
        }
        for name in NAMES
    }


if __name__ == "__main__":
    root = Path.cwd()
    record = {
        "api": api(names_in_use(root)),
        "options": command_options(),
        "json": {command: json_keys(command) for command in JSON_COMMANDS},
        "make": make_targets(root),
        "pages": page_addresses(root / "_build" / "html"),
        "assignments": assignments(),
    }
    # One line for each list, to keep the record short.
    print(re.sub(r"\n {3,}|\n  (?=[]}])", "", json.dumps(record, indent=1, ensure_ascii=False)))
