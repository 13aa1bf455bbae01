"""What was released keeps working. Each COMMIT.json is a record from support/surface.py.

Never edit a record to make a test pass. Saved studies are opened in studies/test_running.py.
"""

import json
from pathlib import Path

import pytest
import surface
from book_files import ROOT

RECORDS = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in Path(__file__).parent.glob("*.json")
}


@pytest.fixture(params=RECORDS)
def released(request):
    return RECORDS[request.param]


def accepts_every_call(old, new):
    """Whether a call that suited the `old` parameters means the same to the `new`."""
    if old is None or new is None:
        return old is None

    def by_position(words):
        starred = [i for i, word in enumerate(words) if word[0] == "*"]
        return [word.partition("=")[0] for word in words[: min(starred, default=len(words))]]

    named = {word.partition("=")[0] for word in new}
    kept = all(word in new or word in named or word == "*" for word in old)
    optional = all("=" in word or word[0] == "*" or word in old for word in new)
    return kept and optional and by_position(new)[: len(by_position(old))] == by_position(old)


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("x y=1 * z=2", True),
        ("x=0 y=1 z=2 w=3", True),
        ("x y=1 * z=2 w", False),
        ("x y=5 * z=2", False),
        ("x y * z=2", False),
        ("x w=0 y=1 * z=2", False),
        ("x * y=1 z=2", False),
        ("x y=1", False),
        ("a y=1 * z=2", False),
    ],
)
def test_the_comparison_knows_a_break(new, accepted):
    assert accepts_every_call(["x", "y=1", "*", "z=2"], new.split()) == accepted


def test_every_name_and_argument(released):
    now = surface.api(released["api"])
    assert set(released["api"]) - set(now) == set()
    changed = {
        k: now[k] for k, old in released["api"].items() if not accepts_every_call(old, now[k])
    }
    assert changed == {}


def test_every_command_option(released):
    old, now = set(released["options"]), set(surface.command_options())
    assert old - now == set()
    commands = {option.split()[0] for option in old}
    assert [new for new in now - old if "required" in new and new.split()[0] in commands] == []


@pytest.mark.parametrize("command", surface.JSON_COMMANDS)
def test_every_json_key(released, command):
    assert set(released["json"][command]) - set(surface.json_keys(command)) == set()


def test_every_make_target(released):
    assert set(released["make"]) - set(surface.make_targets(ROOT)) == set()


def test_every_assignment_s_cells_and_data(released):
    now = surface.assignments()
    for name, old in released["assignments"].items():
        assert [cell for cell in now[name]["cells"] if cell in old["cells"]] == old["cells"]
        assert now[name]["random"] == old["random"]
