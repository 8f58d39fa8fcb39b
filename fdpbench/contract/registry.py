"""Finding solvers: by name in the entry-point group, or in a user's Python file."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import EntryPoint, PackageNotFoundError, entry_points, version
from pathlib import Path
from typing import Any

from ..errors import InputError, located
from ..messages.notices import notice
from ..messages.wording import quoted, suggestion
from ..model.rules import ALL_RULES
from .local_modules import digest_of, local_modules
from .origin import Origin
from .parameters import Parameter, parameters_of, parse_settings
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
    """An entry point's name, or that of a file, a folder or a class."""
    parameters: tuple[tuple[str, Any], ...]
    version: str
    """The version of the solver's package, or a hash of its code; and those of its libraries."""
    source: Origin | None = None

    @property
    def solver_class(self) -> type[Solver]:
        return _solver_class(self.name, self.source)

    def build(self) -> Solver:
        if self.source is None:
            return self.solver_class(**dict(self.parameters))
        with _loading():
            self.source.solver_class()
        return self.source.build(dict(self.parameters))


def solver_names() -> list[str]:
    """Every registered solver, the paper's first."""
    names = _registered()
    return [name for name in PAPER_SOLVERS if name in names] + sorted(names.keys() - PAPER_SOLVERS)


def is_registered(name: str) -> bool:
    return name in _registered()


def split_spec(text: str) -> tuple[str, list[str]]:
    """`name:key=value:...` as the name and the settings. A file's path may hold a colon."""
    if in_file := re.fullmatch(r"([^=]*?\.(?:py|(?i:toml)))((?::.*)?)", text, re.DOTALL):
        return in_file[1], _COLON.split(in_file[2])[1:]
    name, *settings = _COLON.split(text)
    return name.strip(), settings


def parse_spec(text: str) -> Spec:
    """Read `name:key=value:...`, where the name is registered or is the path of a .py file."""
    label = text.strip()
    name, settings = split_spec(label)
    with located(f"solver {quoted(label)}"):
        source = _python_file(name)
        values = parse_settings(parameters_of(_solver_class(name, source)), settings)
        return checked_spec(label, source.main.path if source else name, source, values)


def declared_parameters(name: str) -> dict[str, Parameter]:
    """Those of a registered solver, or of one in a .py file."""
    return parameters_of(_solver_class(name, _python_file(name)))


def checked_spec(label: str, name: str, source: Origin | None, values: dict[str, Any]) -> Spec:
    """The spec, if the solver accepts these values."""
    spec = Spec(label, name, tuple(values.items()), "", source)
    for rule in (rule for rule in spec.solver_class.tanker_rules if rule not in ALL_RULES):
        raise InputError(f"it declares the rule {quoted(rule)}; there are {', '.join(ALL_RULES)}")
    try:
        spec.build()
    except Exception as error:
        raise InputError(str(error)) from None
    return replace(spec, version=installed_version(name, source))


def installed_version(name: str, source: Origin | None) -> str:
    """The version that the solver has on this machine, with those of its libraries."""
    parts = [source.version if source else _package_version(name)]
    libraries = _solver_class(name, source).libraries
    for library in libraries if isinstance(libraries, tuple) else ():
        with suppress(PackageNotFoundError, TypeError):
            parts.append(f"{library} {_library_version(library)}")
    return ", ".join(parts)


_library_version = cache(version)


def _python_file(name: str) -> PythonFile | None:
    if not name.endswith(".py"):
        return None
    path = Path(name).expanduser().resolve()
    path.open("rb").close()  # so that a missing file is not called a fault in its code
    with _loading():
        return PythonFile.read(path)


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


@cache
def _registered() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=GROUP)}


def _entry_point(name: str) -> EntryPoint:
    if name not in _registered():
        names = solver_names()
        raise InputError(
            f"no such solver{suggestion(name, names)}; choose from {', '.join(names)}, "
            "or name a .py file, a program's .toml file or a folder of plans"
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


def _solver_class(name: str, source: Origin | None) -> type[Solver]:
    with _loading():
        return source.solver_class() if source else _registered_class(name)


@cache
def _registered_class(name: str) -> type[Solver]:
    if not is_solver(found := _entry_point(name).load()):
        raise InputError("its entry point is not a subclass of fdpbench.Solver with a solve method")
    return found  # type: ignore[no-any-return]


@cache
def _package_version(name: str) -> str:
    """Someone else's package may be edited in place, so a hash of its code is added."""
    entry = _entry_point(name)
    number, package = entry.dist.version if entry.dist else "", entry.module.partition(".")[0]
    if package == _OUR_PACKAGE:
        return number
    return f"{number}+{digest_of(b'', local_modules([entry.module], package))}"
