"""Finding solvers: by name in the entry-point group, or in a user's Python file."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import EntryPoint, PackageNotFoundError, entry_points, version
from pathlib import Path
from typing import Any

from ..errors import InputError, located
from ..messages.notices import notice
from ..messages.wording import quoted, suggestion
from ..model.rules import RULES
from .local_modules import digest_of, local_modules
from .parameters import parse_settings
from .python_file import PythonFile
from .solver import Solver, is_solver

GROUP = "fdpbench.solvers"
_OUR_PACKAGE = "fdpbench_solvers"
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
    """The version of the solver's package, or a hash of its code; and those of its libraries."""
    source: PythonFile | None = None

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
            name, settings = str(path), _COLON.split(in_file[2])[1:]
            path.open("rb").close()  # so that a missing file is not called a fault in its code
            with _loading():
                source: PythonFile | None = PythonFile.read(path)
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
def installed_version(name: str, source: PythonFile | None) -> str:
    """The version that the solver has on this machine, with those of its libraries."""
    parts = [source.version if source else _package_version(_entry_point(name))]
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
            if _registered()[name].module.startswith(f"{_OUR_PACKAGE}."):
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


@contextmanager
def _loading() -> Iterator[None]:
    """Around a solver's own code, which may print, raise or exit."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"it cannot be loaded: {type(error).__name__}: {error}") from None


def _solver_class(name: str, source: PythonFile | None) -> type[Solver]:
    with _loading():
        return source.solver_class() if source else _registered_class(name)


@cache
def _registered_class(name: str) -> type[Solver]:
    if not is_solver(found := _entry_point(name).load()):
        raise InputError("its entry point is not a subclass of fdpbench.Solver with a solve method")
    return found  # type: ignore[no-any-return]


def _package_version(entry: EntryPoint) -> str:
    """Someone else's package may be edited in place, so a hash of its code is added."""
    number, package = entry.dist.version if entry.dist else "", entry.module.partition(".")[0]
    if package == _OUR_PACKAGE:
        return number
    return f"{number}+{digest_of(b'', local_modules([entry.module], package))}"
