"""Finding solvers: by name in the entry-point group, or in a user's Python file."""

import hashlib
import importlib.util
import inspect
import re
import sys
import tempfile
from collections.abc import Iterable
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import EntryPoint, PackageNotFoundError, entry_points, version
from pathlib import Path
from typing import Any

from ..errors import InputError, located
from ..messages.notices import notice
from ..messages.wording import quoted, suggestion
from ..model.rules import RULES
from .parameters import parse_settings
from .solver import Solver

GROUP = "fdpbench.solvers"
PAPER_SOLVERS = ("hcsa", "naive", "dbo", "dbp", "ga")
"""In the order of the paper's Table 4."""
# Any colon but that of a drive letter, as in write=C:\m.lp.
_COLON = re.compile(r"(?<!=[A-Za-z]):|:(?![\\/])")


@dataclass(frozen=True)
class Spec:
    """A solver with its parameters, as plain data that can travel to another machine."""

    label: str
    """As the user typed it."""
    name: str
    """An entry point's name, or the absolute path of a file."""
    parameters: tuple[tuple[str, Any], ...]
    version: str
    """The version of the solver's package, or a hash of its file; and those of its libraries."""
    source: bytes | None = None

    @property
    def solver_class(self) -> type[Solver]:
        return _solver_class(self.name, self.source)

    def build(self) -> Solver:
        return self.solver_class(**dict(self.parameters))


def solver_names() -> list[str]:
    """Every registered solver, the paper's first."""
    names = _registered()
    return [name for name in PAPER_SOLVERS if name in names] + sorted(names.keys() - PAPER_SOLVERS)


def parse_spec(text: str) -> Spec:
    """Read `name:key=value:...`, where the name may be the path of a .py file."""
    label = text.strip()
    with located(f"solver {quoted(label)}"):
        if in_file := re.fullmatch(r"([^=]*?\.py)((?::.*)?)", label):
            path = Path(in_file[1]).expanduser().resolve()
            name, settings, source = str(path), _COLON.split(in_file[2])[1:], path.read_bytes()
        else:
            name, *settings = _COLON.split(label)
            name, source = name.strip(), None
        solver_class = _solver_class(name, source)
        for rule in (rule for rule in solver_class.tanker_rules if rule not in RULES):
            raise InputError(f"it declares the rule {quoted(rule)}; there are {', '.join(RULES)}")
        parameters = parse_settings(solver_class, settings)
        try:
            solver_class(**parameters)
        except Exception as error:
            raise InputError(str(error)) from None
        return Spec(label, name, tuple(parameters.items()), installed_version(name, source), source)


@cache
def installed_version(name: str, source: bytes | None) -> str:
    """The version that the solver has on this machine, with those of its libraries."""
    package = None if source else _entry_point(name).dist
    parts = [_digest(source) if source else package.version if package else ""]
    libraries = _solver_class(name, source).libraries
    for library in libraries if isinstance(libraries, tuple) else ():
        with suppress(PackageNotFoundError, TypeError):
            parts.append(f"{library} {version(library)}")
    return ", ".join(parts)


def default_specs() -> list[Spec]:
    """The solvers of a comparison that names none. Ours must all load."""
    specs = []
    for name in solver_names():
        try:
            with located(f"solver {quoted(name)}"):
                by_default = _solver_class(name, None).by_default
            specs += [parse_spec(name)] if by_default else []
        except InputError as error:
            if _registered()[name].module.startswith("fdpbench_solvers."):
                raise InputError(f"{error}; name the others with --solvers") from None
            notice(f"{error}; it is left out")
    return specs


def parse_specs(specs: str | Iterable[str]) -> list[Spec]:
    """Read a list of specs, or one text with commas between them."""
    texts = [text.strip() for text in (specs.split(",") if isinstance(specs, str) else specs)]
    if not any(texts):
        raise InputError("the list of solvers is empty")
    return [parse_spec(text) for text in dict.fromkeys(texts) if text]


@cache
def _registered() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=GROUP)}


def _entry_point(name: str) -> EntryPoint:
    if name not in _registered():
        names = solver_names()
        raise InputError(
            f"no such solver{suggestion(name, names)}; choose from {', '.join(names)}, "
            "or name a .py file"
        )
    return _registered()[name]


@cache
def _solver_class(name: str, source: bytes | None) -> type[Solver]:
    try:
        with redirect_stdout(sys.stderr):
            found = _entry_point(name).load() if source is None else _from_file(Path(name), source)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"it cannot be loaded: {type(error).__name__}: {error}") from None
    if not _is_solver(found):
        raise InputError("its entry point is not a subclass of fdpbench.Solver with a solve method")
    return found


def _from_file(path: Path, source: bytes) -> type[Solver]:
    if not (path.is_file() and path.read_bytes() == source):
        # On another machine, or the file was edited after the experiment began.
        path = Path(_scratch_folder().name, f"{_digest(source)}.py")
        path.write_bytes(source)
    spec = importlib.util.spec_from_file_location(f"fdpbench_user_{_digest(source)}", path)
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.parent))
    exec(compile(source, path, "exec"), vars(module))
    own = [c for c in vars(module).values() if _is_solver(c) and c.__module__ == spec.name]
    if len(own) != 1:
        raise InputError(
            f"it defines {len(own)} subclasses of fdpbench.Solver with a solve method; it needs one"
        )
    return own[0]  # type: ignore[no-any-return]


@cache
def _scratch_folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="fdpbench-")


def _is_solver(thing: object) -> bool:
    return inspect.isclass(thing) and issubclass(thing, Solver) and not inspect.isabstract(thing)


def _digest(source: bytes) -> str:
    return hashlib.sha256(source).hexdigest()[:12]
