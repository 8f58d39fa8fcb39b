"""From what a user names (a file, a folder, a suite or a member of one) to instances."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from ..errors import InputError, located
from ..formats.instance_files import KINDS, ReadOptions, holds_instance, read_instance
from ..formats.plumbing.files import kind_of
from ..generators.graph import Graph
from ..messages.notices import notice
from ..messages.wording import counted, listed, suggestion
from ..model.bracket import Bracket
from ..model.instance import Instance
from . import best_known, suites
from .published import Terms, applied_terms, fleet_in_name, published_best, published_options

Source = str | os.PathLike[str] | Instance


@dataclass(frozen=True)
class CataloguedInstance:
    """An instance, with what was known of it before the experiment."""

    instance: Instance
    bracket: Bracket = field(default_factory=Bracket)
    terms: Terms = field(default_factory=Terms)

    @classmethod
    def of(cls, instance: Instance, path: Path | None, options: ReadOptions) -> Self:
        """`path` and `options` tell how the instance was read, if it is from a file."""
        bracket, terms = Bracket(), Terms(fleet_in_name(instance.name))
        if path and path.is_file():
            bracket, terms = published_best(path, instance, options)
        return cls(instance, bracket.merged(best_known.look_up(instance)), terms)


def load_one(source: Source, options: ReadOptions) -> Instance:
    if isinstance(source, Instance):
        return source
    path = Path(source)
    if path.is_dir() or (not path.exists() and path.as_posix() in suites.suite_names()):
        raise InputError(f"{source}: it is a folder or a suite; name one instance in it")
    return next(_expand(source, options))[0]


def load_catalogued(sources: Iterable[Source], options: ReadOptions) -> list[CataloguedInstance]:
    """Each distinct instance, with its best-known values. Bad input stops it before any run."""
    found = [read for source in sources for read in _expand(source, options)]
    if not found:
        raise InputError("the list of instances is empty")
    catalogued: dict[tuple[str, str], CataloguedInstance] = {}
    for instance, path, own in found:
        member = CataloguedInstance.of(instance, path, own)
        if options.as_published and path:
            member = replace(member, terms=member.terms._replace(applied=applied_terms(own)))
        catalogued.setdefault((instance.name, instance.fingerprint), member)
    return list(catalogued.values())


def _expand(
    source: Source, options: ReadOptions
) -> Iterator[tuple[Instance, Path | None, ReadOptions]]:
    """Each instance with its file, and the options under which it was read."""
    if isinstance(source, Instance):
        yield source, None, options
        return
    if not os.fspath(source):
        raise InputError("the name of an instance is empty")
    path = Path(source)
    suite, _, name = path.as_posix().partition("/")
    with located(source):
        exists = path.exists()
    if exists:
        if path.as_posix() in suites.suite_names():
            notice(f"using the folder {path}, not the built-in suite of that name")
        for file in _files_in(path) if path.is_dir() else [path]:
            own = published_options(file, options) if options.as_published else options
            yield read_instance(file, own), file, own
    elif suite in suites.suite_names():
        yield from ((instance, None, options) for instance in _from_suite(suite, name, options))
    else:
        hint = _hint(path)
        raise InputError(f"{source}: there is no such file, folder or built-in suite{hint}")


def _hint(path: Path) -> str:
    """The built-in instance or suite that a missing path may mean."""
    for suite in suites.suite_names():
        if path.as_posix() in suites.members(suite):
            return f" (did you mean '{suite}/{path}'?)"
    # A member has at most a suite before its name.
    return suggestion(path.parts[0], suites.suite_names()) if len(path.parts) <= 2 else ""


def _from_suite(suite: str, name: str, options: ReadOptions) -> Iterator[Instance]:
    names = suites.members(suite)
    if name and name not in names:
        raise InputError(
            f"{suite}/{name}: there is no such file, and the built-in suite {suite} has no such "
            f"member{suggestion(name, names)}; it has {listed(names, 40)}"
        )
    if not name:
        notice(f"using the built-in suite {suite} ({counted(len(names), 'instance')})")
    elif Path(suite).exists():
        notice(f"using the built-in {suite}/{name}: the folder {suite} has no such file")
    for member in [name] if name else names:
        built = suites.member(suite, member)
        options.mention_unused("graph" if isinstance(built, Graph) else "instance", suite)
        yield options.recipe().apply(built, member) if isinstance(built, Graph) else built


def _files_in(folder: Path) -> list[Path]:
    with located(folder):
        visible = [
            p for p in folder.iterdir() if p.is_file() and not p.name.startswith((".", "~$"))
        ]
    files = sorted(filter(holds_instance, visible), key=natural_order)
    if not files:
        raise InputError(f"{folder}: the folder holds no instance file ({', '.join(KINDS)})")
    others = (path for path in visible if path not in files and kind_of(path) != ".sol")
    if passed := sorted(p.name for p in others if not p.name.lower().startswith("readme")):
        notice(f"{folder}: not instances, and passed over: {listed(passed)}")
    return files


def natural_order(path: Path) -> list[tuple[str, int]]:
    """queen9_9 comes before queen10_10."""
    parts = re.findall(r"(\D*)(\d*)", path.as_posix().casefold())
    return [(letters, int(digits or -1)) for letters, digits in parts]
