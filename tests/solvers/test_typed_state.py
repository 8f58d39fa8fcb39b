"""A reader can jump to each field of a kernel's state, and mypy can check its name."""

import ast

from tests.support import ROOT

DECORATORS, BASES = {"kernel", "inline", "view"}, {"NamedTuple", "Record"}


def last_name(node):
    """`Any` for both `Any` and `typing.Any`."""
    return ast.unparse(node).strip("'").rpartition(".")[2]


def names(nodes):
    return {last_name(node) for node in nodes}


def is_any(annotation):
    if isinstance(annotation, ast.BinOp):
        return is_any(annotation.left) or is_any(annotation.right)
    return annotation is not None and last_name(annotation) == "Any"


def untyped(source):
    """The parameters of kernels, and the fields of their states, that are annotated `Any`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef) and DECORATORS & names(node.decorator_list):
            parameters = (part for part in ast.walk(node.args) if isinstance(part, ast.arg))
            yield from (f"{node.name}.{p.arg}" for p in parameters if is_any(p.annotation))
        elif isinstance(node, ast.ClassDef) and BASES & names(node.bases):
            fields = (line for line in node.body if isinstance(line, ast.AnnAssign))
            yield from (f"{node.name}.{f.target.id}" for f in fields if is_any(f.annotation))


def test_no_kernel_or_state_is_annotated_any():
    sources = {path: path.read_text("utf-8") for path in (ROOT / "solvers").rglob("*.py")}
    assert [(path, name) for path, source in sources.items() for name in untyped(source)] == []


def test_the_check_finds_any_in_a_field_and_in_a_parameter():
    source = """
class State(NamedTuple):
    tally: Any | None
    items: NDArray[Any]
@inline
def step(state: State, site: typing.Any): ...
def outside(model: Any): ...
"""
    assert list(untyped(source)) == ["State.tally", "step.site"]
