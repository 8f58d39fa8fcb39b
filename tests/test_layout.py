"""Imports follow the flow in docs/architecture.md."""

import ast
from importlib.util import resolve_name

from tests.support import ROOT

FLOW = ["model", "generators", "formats", "experiment", "analysis", "report", "studies", "cli"]


def imports(folder):
    """Each module that a file under `folder` imports, or takes a name from, by its full name."""
    for path in (ROOT / folder).rglob("*.py"):
        package = ".".join(path.parent.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from (f"{module}.{alias.name}" for alias in node.names)


def parts_used(folder):
    return {name.split(".")[1] for name in imports(folder) if name.startswith("fdpbench.")}


def test_no_part_imports_a_later_one():
    for place, part in enumerate(FLOW):
        assert parts_used(f"fdpbench/{part}").isdisjoint(FLOW[place + 1 :]), part


def test_the_bench_imports_no_solver_and_solvers_only_the_model_and_the_contract():
    assert not [name for name in imports("fdpbench") if name.startswith("fdpbench_solvers")]
    assert parts_used("solvers") == {"model", "solver"}
