"""A program as a solver: its command, the files that it names, and its version."""

import hashlib
import os
import shutil
import sysconfig
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..contract.local_modules import digest_of
from ..contract.origin import Origin
from ..contract.parameters import Parameter, parse_settings
from ..contract.problem import Problem
from ..contract.solver import Result, Run, Solver
from ..errors import InputError, located
from ..formats.vrplib.writing import why_not_vrplib
from ..messages.wording import quoted
from .attempt import Attempt, OutsideSolver
from .program_file import ProgramFile, filled, placeholders_in, read_program_file
from .program_run import run_program


class Needed(NamedTuple):
    """A file or a folder that is part of the version."""

    path: str
    digest: str


@dataclass(frozen=True)
class Program(Origin):
    file: ProgramFile
    """Each word of its command that names a file has become an absolute path."""
    values: tuple[tuple[str, Any], ...]
    """Those of its parameters; also with absolute paths."""
    needed: tuple[Needed, ...]
    executable_digest: str
    text_digest: str

    @classmethod
    def read(cls, path: Path, settings: list[str]) -> Self:
        file, files = read_program_file(path), _NamedFiles(path.parent)
        values = parse_settings(_parameters(file), settings)
        pattern = (file.plan or "").removeprefix("{folder}/")
        executable = filled(file.command[0], values) if _is_fixed(file.command[0], values) else ""
        command = [_escaped(files.executable(executable))]
        for word in file.command[1:]:
            is_plain = _is_fixed(word, values) and not fnmatch(word, pattern)
            command.append(_escaped(files.resolved(filled(word, values))) if is_plain else word)
        for name in file.depends:
            files.add_dependency(name)
        found = _executable_digest(filled(command[0], {}))
        text = digest_of(path.read_bytes())
        file = file._replace(command=tuple(command))
        return cls(file, tuple(values.items()), tuple(files.needed), found, text)

    @property
    def version(self) -> str:
        parts = [self.text_digest, self.executable_digest, *(file.digest for file in self.needed)]
        return digest_of(" ".join(parts).encode())

    def parameters(self) -> dict[str, Parameter]:
        return _parameters(self.file)

    def solver_class(self) -> type[Solver]:
        file = self.file
        return _class_with(file.uses("seed"), file.uses("max_evals"), file.rules)

    def build(self, values: Mapping[str, Any]) -> Solver:
        return self.solver_class()(program=self)  # type: ignore[call-arg]

    def require_here(self) -> None:
        name = filled(self.file.command[0], {})
        if _executable_digest(name) != self.executable_digest:
            raise InputError(f"{name} is not the program that it was when the command began")
        for path, digest in self.needed:
            with located(path):
                if _digest(Path(path)) != digest:
                    raise InputError("it is not the file that it was when the command began")


class _ProgramSolver(OutsideSolver):
    program: Program

    def skip(self, problem: Problem) -> str | None:
        is_written = self.program.file.instance == "vrp" and not problem.instance.vrplib_file
        return why_not_vrplib(problem.instance) if is_written else None

    def attempt(self, problem: Problem, run: Run, timeout: float | None) -> Attempt:
        try:
            self.program.require_here()
        except InputError as error:
            return Attempt(Result(message=str(error)), "error", 0.0)
        file = self.program.file
        executable = _escaped(_find(filled(file.command[0], {})))
        file = file._replace(command=(executable, *file.command[1:]))
        return run_program(file, dict(self.program.values), problem, run, timeout)


@cache
def _class_with(seeded: bool, counts_evaluations: bool, rules: tuple[str, ...]) -> type[Solver]:
    traits = {"seeded": seeded, "counts_evaluations": counts_evaluations, "tanker_rules": rules}
    return type("Program", (_ProgramSolver,), traits)


def _parameters(file: ProgramFile) -> dict[str, Parameter]:
    return {name: Parameter(name, type(value), value) for name, value in file.parameters}


def _is_fixed(word: str, values: Mapping[str, Any]) -> bool:
    """Whether the word is the same in every run."""
    return all(name in values for name in placeholders_in(word))


def _escaped(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


class _NamedFiles:
    """Turns the words that name files into absolute paths, and collects those files."""

    def __init__(self, home: Path) -> None:
        self._home = home
        self.needed: list[Needed] = []

    def executable(self, word: str) -> str:
        if not word:
            raise InputError("command, word 1: it must name the program")
        path = self._home / os.path.expanduser(word)  # noqa: PTH111 (it never raises)
        is_path = os.sep in word or "/" in word or os.path.isfile(path)  # noqa: PTH113
        with located("command, word 1"):
            _find(name := os.path.normpath(path) if is_path else word)
        return name

    def resolved(self, word: str) -> str:
        """Also after the = of a flag, and in a list of paths such as Java's class path."""
        if path := self._path(word):
            return path
        flag, equals, value = word.partition("=") if word.startswith("-") else ("", "", word)
        parts = (self._path(part) or part for part in value.split(os.pathsep))
        return flag + equals + os.pathsep.join(parts)

    def add_dependency(self, name: str) -> None:
        paths = [self._home / name]
        if not paths[0].exists() and not Path(name).is_absolute():
            paths = sorted(self._home.glob(name))
        if not paths:
            raise InputError(f"depends: there is no file {quoted(name)} in {self._home}")
        self.needed += [Needed(str(path), _digest(path)) for path in paths]

    def _path(self, word: str) -> str | None:
        """A bare word like `out` is not taken for a folder of that name; `./out` is."""
        path = os.path.normpath(self._home / word)
        if os.path.isfile(path):  # noqa: PTH113 (it never raises)
            self.needed.append(Needed(path, _digest(Path(path))))
            return path
        folder = path.removesuffix("*")  # as in Java's lib/*
        is_folder = "/" in word.lstrip("/") and os.path.isdir(folder)  # noqa: PTH112
        return path if is_folder else None


def _find(name: str) -> str:
    """Beyond the PATH, it looks among the commands that were installed with fdpbench."""
    found = shutil.which(name) or shutil.which(name, path=sysconfig.get_path("scripts"))
    if found:
        return os.path.abspath(found)  # noqa: PTH100 (a link must stay a link)
    if os.path.isfile(name):  # noqa: PTH113
        raise InputError(f"{name} is not executable; try chmod +x")
    raise InputError(f"there is no program {name}")


def _executable_digest(name: str) -> str:
    """A Python package's command is the same text in each release, so its version stands in."""
    path = Path(_find(name))
    if path.parent == Path(sysconfig.get_path("scripts")) and (release := _release(path.stem)):
        return release
    return _digest(path)


@cache
def _release(command: str) -> str | None:
    entry = next(iter(entry_points(group="console_scripts", name=command)), None)
    return f"{entry.dist.name} {entry.dist.version}" if entry and entry.dist else None


def _digest(path: Path) -> str:
    return digest_of(b"".join(_file_digests(path)))


def _file_digests(path: Path) -> Iterator[bytes]:
    for file in sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]:
        if "__pycache__" not in file.relative_to(path).parts:
            status = file.stat()
            yield _file_digest(file, status.st_size, status.st_ctime_ns, status.st_mtime_ns)


@cache
def _file_digest(path: Path, *stamp: int) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()
