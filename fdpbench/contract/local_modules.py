"""The user's own modules that a solver imports. They are part of its version.

A module is *local* unless it belongs to Python, to an installed package or to fdpbench.
"""

import ast
import hashlib
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.machinery import ModuleSpec
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

_OURS = ("fdpbench", "fdpbench_solvers", "fdpbench_instances", "__main__")
_INSTALLED = {"site-packages", "dist-packages"}


class LocalModule(NamedTuple):
    name: str
    path: str
    """Its file, or the folder of a package that has no `__init__.py`."""
    content: bytes
    """Its source text; for a compiled module, a hash of its file."""
    is_package: bool

    @property
    def is_compiled(self) -> bool:
        return not self.is_package and not self.path.endswith(".py")

    @property
    def root(self) -> str:
        """The entry of `sys.path` under which it is found."""
        depth = self.name.count(".") + self.path.endswith("__init__.py")
        return str(Path(self.path).parents[depth])

    def is_current(self) -> bool:
        """Whether the file still holds what was read from it."""
        with suppress(OSError):
            return _content(Path(self.path)) == self.content
        return False


def digest_of(source: bytes, modules: Iterable[LocalModule] = ()) -> str:
    """A short hash of the code, which is the same wherever its files lie."""
    total = hashlib.sha256(source)
    for module in modules:
        total.update(f"\0{module.name}\0{len(module.content)}\0".encode() + module.content)
    return total.hexdigest()[:12]


def local_modules(names: Iterable[str], own_package: str = "") -> tuple[LocalModule, ...]:
    """Those among `names`, and all that they import in turn. None of them is run.

    The modules of `own_package` count wherever they are installed.
    """
    found: dict[str, LocalModule] = {}
    specs: dict[str, ModuleSpec | None] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name in found or (spec := _find(name, specs, own_package)) is None:
            continue
        folders = spec.submodule_search_locations
        path = Path(spec.origin or next(iter(folders or ())))
        module = found[name] = LocalModule(name, str(path), _content(path), folders is not None)
        parent = name.rpartition(".")[0]
        waiting.append(parent)
        if not module.is_compiled:
            waiting += imported_names(module.content, name if module.is_package else parent)
    return tuple(sorted(found.values()))


def imported_names(source: bytes, package: str = "") -> Iterator[str]:
    """Every name that the source may import as a module, also inside its functions."""
    for node in _nodes(source):
        with suppress(ImportError):  # a relative import outside a package
            match node:
                case ast.Import(names=aliases):
                    yield from (alias.name for alias in aliases)
                case ast.ImportFrom(module=module, names=aliases, level=level):
                    home = resolve_name("." * level + (module or ""), package)
                    yield from (home, *(f"{home}.{alias.name}" for alias in aliases))
                case ast.Call(
                    func=ast.Name("import_module" | "__import__")
                    | ast.Attribute(attr="import_module"),
                    args=[ast.Constant(str(name)), *_],
                ):
                    yield resolve_name(name, package)


def named_paths(module: LocalModule) -> Iterator[Path]:
    """The folders and Python files near a module that its source names in quotes.

    It may add such a folder to `sys.path` during a run, or load such a file by its place.
    """
    folder = Path(module.path).parent
    for node in _nodes(module.content):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value.strip("/"):
            for path in (folder / node.value, folder.parent / node.value):
                with suppress(OSError, ValueError):
                    if path.is_dir() or (path.suffix == ".py" and path.is_file()):
                        yield path.resolve()


def _nodes(source: bytes) -> Iterator[ast.AST]:
    with suppress(SyntaxError, ValueError):  # importing it will say what is wrong
        yield from ast.walk(ast.parse(source))


def is_local(name: str, spec: ModuleSpec | None) -> bool:
    top = name.partition(".")[0]
    if spec is None or top in _OURS or top in sys.stdlib_module_names:
        return False
    places = [spec.origin] if spec.has_location else spec.submodule_search_locations or []
    return bool(places) and not any(_is_installed(Path(str(place))) for place in places)


def _is_installed(path: Path) -> bool:
    return bool(_INSTALLED & {*path.parts}) or path.is_relative_to(sysconfig.get_path("stdlib"))


def _find(name: str, specs: dict[str, ModuleSpec | None], own_package: str) -> ModuleSpec | None:
    """Where `import` would find a local module. `specs` holds the earlier answers."""
    if name not in specs:
        specs[name], parent_name = None, name.rpartition(".")[0]
        parent = _find(parent_name, specs, own_package) if parent_name else None
        folders = parent.submodule_search_locations if parent else None
        if name and (folders or not parent_name):
            spec = _ask_finders(name, list(folders) if folders else None)
            if name.partition(".")[0] == own_package or is_local(name, spec):
                specs[name] = spec
    return specs[name]


def _ask_finders(name: str, folders: list[str] | None) -> ModuleSpec | None:
    for finder in sys.meta_path:
        try:
            spec = finder.find_spec(name, folders)
        except KeyError:  # a folder without __init__.py asks for its parent, which is not imported
            spec = ModuleSpec(name, None, is_package=True)
            inner = (Path(folder, name.rpartition(".")[2]) for folder in folders or ())
            spec.submodule_search_locations = [str(path) for path in inner if path.is_dir()]
        if spec:
            return spec
    return None


def _content(path: Path) -> bytes:
    if path.is_dir():
        return b""
    if path.suffix == ".py":
        return path.read_bytes()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()
