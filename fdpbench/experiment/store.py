"""The store of an output folder: one SQLite file that everything else is made from."""

import gzip
import json
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path, PurePath
from typing import Any

from filelock import FileLock, Timeout

from ..catalogue.published import Terms, fleet_in_name
from ..catalogue.sources import CataloguedInstance
from ..errors import InputError, located
from ..formats.native.instance_json import dump_instance, parse_instance
from ..formats.native.plan_json import step_objects
from ..messages.notices import notice
from ..model.bracket import Bracket
from ..model.instance import Instance
from ..model.plan import Plan, Reload
from ..model.ranking import Standing
from .checked_run import CheckedRun, TracePoint

FILE_NAME, VERSION = "store.sqlite", 2
_APPLICATION_ID = int.from_bytes(b"FDPB")

_SCHEMA = f"""
BEGIN;
CREATE TABLE instances (
    name TEXT, fingerprint TEXT, document BLOB, known TEXT, PRIMARY KEY (name, fingerprint)
);
CREATE TABLE columns (key TEXT PRIMARY KEY, validated INTEGER);
CREATE TABLE runs (key TEXT PRIMARY KEY, status TEXT, record TEXT);
CREATE TABLE commands (command TEXT PRIMARY KEY);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {VERSION};
COMMIT;
"""


class Store:
    """Each write is one transaction, so a kill or a full disk loses only the run in hand."""

    def __init__(self, database: sqlite3.Connection, folder: Path) -> None:
        self._database, self._folder = database, folder
        self._in_memory: dict[tuple[str, str], Instance] = {}

    def add_instance(self, member: CataloguedInstance) -> None:
        instance, known = member.instance, json.dumps([*member.bracket, member.terms])
        identity = instance.name, instance.fingerprint
        self._in_memory[identity] = instance
        select = "SELECT known FROM instances WHERE name = ? AND fingerprint = ?"
        if stored := self._database.execute(select, identity).fetchone():
            earlier = _catalogued(instance, stored[0])
            terms = member.terms if any(member.terms) else earlier.terms
            known = json.dumps([*member.bracket.merged(earlier.bracket), terms])
            update = "UPDATE instances SET known = ? WHERE name = ? AND fingerprint = ?"
            self._database.execute(update, (known, *identity))
        else:
            document = gzip.compress(dump_instance(instance).encode(), 3, mtime=0)
            insert = "INSERT INTO instances VALUES (?, ?, ?, ?)"
            self._database.execute(insert, (*identity, document, known))

    def add_column(self, key: str, validated: bool = False) -> None:
        """Tables show the columns in the order in which they were first added."""
        self._database.execute(
            "INSERT INTO columns VALUES (?, ?) "
            "ON CONFLICT (key) DO UPDATE SET validated = max(validated, excluded.validated)",
            (key, validated),
        )

    def add_command(self, command: str) -> None:
        self._database.execute("INSERT OR IGNORE INTO commands VALUES (?)", (command,))

    def add_experiment(self, step: dict[str, Any]) -> None:
        """Its directory is kept relative to the folder, so that the two may move together."""
        if "directory" in step:
            step = step | {"directory": os.path.relpath(step["directory"], self._folder)}
        self._database.execute("CREATE TABLE IF NOT EXISTS experiments (step TEXT PRIMARY KEY)")
        self._database.execute("INSERT OR IGNORE INTO experiments VALUES (?)", (json.dumps(step),))

    def experiments(self) -> list[dict[str, Any]]:
        if not self._database.execute("PRAGMA table_info(experiments)").fetchone():
            return []
        rows = self._database.execute("SELECT step FROM experiments ORDER BY rowid")
        steps = [json.loads(text) for (text,) in rows]
        for step in (step for step in steps if "directory" in step):
            step["directory"] = os.path.normpath(self._folder / step["directory"])
        return steps

    def add_run(self, run: CheckedRun) -> None:
        plan = run.plan and {route.vehicle: step_objects(route) for route in run.plan.routes}
        row = run.key, run.status, json.dumps(vars(run) | {"plan": plan}, default=repr)
        self._database.execute("INSERT OR REPLACE INTO runs VALUES (?, ?, ?)", row)

    def statuses(self) -> dict[str, str]:
        """The status of each stored run, by its key."""
        return dict(self._database.execute("SELECT key, status FROM runs"))

    def catalogued(self) -> list[CataloguedInstance]:
        catalogued = []
        select = "SELECT name, fingerprint, document, known FROM instances ORDER BY rowid"
        for name, fingerprint, document, known in self._database.execute(select):
            instance = self._in_memory.get((name, fingerprint))
            instance = instance or parse_instance(gzip.decompress(document).decode(), name)
            catalogued.append(_catalogued(instance, known))
        return catalogued

    def columns(self) -> dict[str, bool]:
        """For each column: did `validate` put it to the test?"""
        return dict(self._database.execute("SELECT key, validated FROM columns ORDER BY rowid"))

    def commands(self) -> list[str]:
        return [c for (c,) in self._database.execute("SELECT command FROM commands ORDER BY rowid")]

    def run(self, key: str) -> CheckedRun:
        (text,) = self._database.execute("SELECT record FROM runs WHERE key = ?", (key,)).fetchone()
        return _checked_run(text)

    def runs(self) -> list[CheckedRun]:
        return [_checked_run(text) for (text,) in self._database.execute("SELECT record FROM runs")]

    def absorb(self, other: "Store") -> int:
        """Copy in what `other` holds. Returns how many of its runs were here already."""
        have, runs = self.statuses(), other.runs()
        with self._database:
            self._database.execute("BEGIN")
            for member in other.catalogued():
                self.add_instance(member)
            for column in other.columns().items():
                self.add_column(*column)
            for command in other.commands():
                self.add_command(command)
            for step in other.experiments():
                self.add_experiment(step)
            for run in runs:
                if run.key not in have:
                    self.add_run(run)
        return sum(run.key in have for run in runs)


@contextmanager
def writing(folder: Path) -> Iterator[Store]:
    """The folder's store, made if need be. Another command that wants to write there waits."""
    path = folder / FILE_NAME
    with ExitStack() as stack:
        with located(folder):
            if folder.exists() and not folder.is_dir():
                raise InputError("it is a file, and the output needs a folder")
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / ".lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except Timeout:
                notice(f"another command is using {folder}; waiting for it")
                stack.enter_context(lock)
        yield stack.enter_context(_opened(path, "rwc"))


@contextmanager
def reading(folder: Path) -> Iterator[Store]:
    if not (folder / FILE_NAME).is_file():
        cause = f"it has no {FILE_NAME}" if folder.is_dir() else "there is no such folder"
        raise InputError(f"{folder}: not an output folder: {cause}")
    with _opened(folder / FILE_NAME, "rw") as store:  # "rw" can roll back a killed write
        yield store


@contextmanager
def _opened(path: Path, mode: str) -> Iterator[Store]:
    address = f"{sqlite_address(path.resolve())}?mode={mode}"
    try:
        with closing(sqlite3.connect(address, 60, isolation_level=None, uri=True)) as database:
            (tables,) = database.execute("SELECT count(*) FROM sqlite_master").fetchone()
            if not tables:
                database.executescript(_SCHEMA)
            with located(path):
                version = _format_version(database)
            if mode == "rwc" and version < VERSION:
                # Version 2 only adds fields, each with a default, so no row needs to change.
                database.execute(f"PRAGMA user_version = {VERSION}")
            # Not write-ahead logging: that fails on the network file systems of clusters.
            database.executescript("PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = NORMAL")
            try:
                yield Store(database, path.resolve().parent)
            finally:
                database.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.OperationalError as error:
        raise InputError(
            f"{path}: {error}. The runs stored so far are safe, and the same command does the rest"
        ) from None
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path}: {error}") from None


def sqlite_address(path: PurePath) -> str:
    """SQLite refuses a host in an address, so a network share goes into the address's path."""
    return re.sub(r"^file://(?!/)", "file:////", path.as_uri())


def _format_version(database: sqlite3.Connection) -> int:
    if database.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise InputError("it is not a store of fdpbench")
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > VERSION:
        raise InputError(
            f"it has format version {version}, and this fdpbench reads up to {VERSION}; "
            "upgrade fdpbench"
        )
    return int(version)


def _catalogued(instance: Instance, known: str) -> CataloguedInstance:
    best, proven, bound, *terms = json.loads(known)
    bracket = Bracket(best and Standing(*best), proven, bound)
    # Version 1 of the store has no terms.
    return CataloguedInstance(
        instance, bracket, Terms(*terms[0]) if terms else Terms(fleet_in_name(instance.name))
    )


def _plan(routes: dict[str, list[Any]]) -> Plan:
    return Plan.of(
        {
            vehicle: [s if isinstance(s, str) else Reload(s["reload"]) for s in steps]
            for vehicle, steps in routes.items()
        }
    )


def _checked_run(text: str) -> CheckedRun:
    fields = json.loads(text)
    if isinstance(fields["max_evals"], str):  # release 1.0.0 stored "np.int64(1000)"
        fields["max_evals"] = int(float(re.findall(r"\('?([\d.e+]+)", fields["max_evals"])[0]))
    plan = None if fields["plan"] is None else _plan(fields["plan"])
    trace = [TracePoint(*point) for point in fields["trace"]]
    return CheckedRun(**fields | {"plan": plan, "trace": trace})
