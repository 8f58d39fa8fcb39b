"""Every module has its place in the flow of docs/architecture.md, and imports follow that flow."""

import ast
import tomllib
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from tests.support import ROOT

FLOW = """errors messages model contract generators formats catalogue outside experiment analysis
rendering report dispatch jobs tuning studies api cli __main__""".split()  # noqa: SIM905
SOLVER_FLOW = ["common", "sisr", "permutation", "adapters", "exact"]
MODULES = {
    ".".join([package, *path.relative_to(ROOT / folder).with_suffix("").parts]): path
    for package, folder in (("fdpbench", "fdpbench"), ("fdpbench_solvers", "solvers"))
    for path in (ROOT / folder).rglob("*.py")
}


def imports(module):
    """Our modules that it imports, also inside functions and for type checking."""
    package = module.rpartition(".")[0]
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield from {home, f"{home}.{alias.name}"} & MODULES.keys()


def place(module):
    package, part, *_ = module.split(".")
    return package, (FLOW if package == "fdpbench" else SOLVER_FLOW).index(part)


GRAPH = {m: set(imports(m)) for m in MODULES if m.split(".")[1] != "__init__"}


def test_no_module_imports_one_from_later_in_the_flow():
    assert not [(m, used) for m in GRAPH for used in GRAPH[m] if place(used) > place(m)]


def test_the_reports_and_the_dispatch_pages_import_nothing_from_each_other():
    links = {(m.split(".")[1], used.split(".")[1]) for m in GRAPH for used in GRAPH[m]}
    assert {("report", "rendering"), ("dispatch", "rendering")} <= links
    assert not links & {("report", "dispatch"), ("dispatch", "report")}


def test_solvers_use_only_the_model_and_the_contract():
    used = {u for m in GRAPH for u in GRAPH[m] if place(m)[0] != place(u)[0]}
    assert {name.split(".")[1] for name in used} == {"model", "contract"}


def test_there_is_no_circle_of_imports():
    assert set(TopologicalSorter(GRAPH).static_order()) == set(GRAPH)


def test_every_module_says_what_it_does():
    texts = {name: path.read_text("utf-8") for name, path in MODULES.items()}
    assert not [name for name, text in texts.items() if not ast.get_docstring(ast.parse(text))]


def test_every_folder_is_installed_and_is_in_the_manual():
    folders = {module.rpartition(".")[0] for module in MODULES}
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    assert set(settings["tool"]["setuptools"]["packages"]) == {*folders, "fdpbench_instances"}
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    assert not [name for name in folders if "." in name and f" {name.split('.')[-1]}/" not in page]
