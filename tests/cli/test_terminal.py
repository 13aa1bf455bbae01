"""The command in a terminal that is not UTF-8."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

import frechetlab as fl
from frechetlab.cli.terminal import spelt_in_ascii


def shown(encoding, *words, given=b""):
    command, narrow = [sys.executable, "-m", "frechetlab", *words], {"PYTHONIOENCODING": encoding}
    done = subprocess.run(command, input=given, capture_output=True, env=os.environ | narrow)
    return (done.stdout + done.stderr).decode(encoding)


def test_a_table_keeps_its_signs_and_its_alignment_under_cp1252():
    words = ["compare", fl.datasets.path("fans"), "--models=frechet,weibull", "--replicates=0"]
    wide, narrow = shown("utf-8", *words), shown("cp1252", *words)
    assert "-2 log L" in narrow
    assert narrow == wide.replace("−", "-").replace("Δ", "d")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_refusal_is_spelt_out(encoding):
    text = shown(encoding, "fit", "-", given=b"hours,failed\n5,0\n7,0\n")
    assert f"scale -> {'∞' if encoding == 'cp437' else 'infinity'}" in text


def test_every_character_that_the_library_can_print_has_a_spelling():
    characters = set()
    for path in Path(fl.__file__).parent.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = [n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
        characters.update(*(text for text in texts if isinstance(text, str)))
    signs = [each for each in characters if each.isprintable() and not each.isascii()]
    assert "→" in signs
    assert [each for each in signs if "\\" in spelt_in_ascii(each)] == []


def test_a_heading_in_another_script_can_still_be_told_from_others():
    assert [spelt_in_ascii(character) for character in "ř寿"] == ["r", "\\u5bff"]
