"""Every import counts, whether at the top, inside a function or only for the type checker."""

import ast
from importlib.util import resolve_name
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"


def import_graph(source):
    paths = {
        ".".join(path.relative_to(source).with_suffix("").parts): path
        for path in source.rglob("*.py")
    }
    modules = {name.removesuffix(".__init__") for name in paths}
    graph = {}
    for name, path in paths.items():
        used = graph[name.removesuffix(".__init__")] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                used |= {alias.name for alias in node.names} & modules
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                wanted = (f"{base}.{alias.name}" for alias in node.names)
                used |= {each if each in modules else base for each in wanted} & modules
    return graph


def modules_in_cycles(graph):
    def reached_from(name):
        seen, waiting = set(), set(graph[name])
        while waiting:
            seen |= waiting
            waiting = set().union(*(graph[each] for each in waiting)) - seen
        return seen

    return sorted(name for name in graph if name in reached_from(name))


def test_no_module_imports_itself_by_way_of_others():
    assert modules_in_cycles(import_graph(SOURCE)) == []


def test_a_hidden_cycle_is_found(tmp_path):
    (tmp_path / "top").mkdir()
    for name, text in {
        "__init__": "from top.a import A",
        "a": "if TYPE_CHECKING:\n    from . import b",
        "b": "def f():\n    import top",
        "c": "from top import a",
    }.items():
        (tmp_path / "top" / f"{name}.py").write_text(text, encoding="utf-8")
    assert modules_in_cycles(import_graph(tmp_path)) == ["top", "top.a", "top.b"]
