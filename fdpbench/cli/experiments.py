"""The commands that work on an output folder."""

import itertools
import math
import shlex
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..errors import InputError
from ..messages.wording import counted
from ..studies import StudyName
from .options import (
    MaxEvals,
    OutFolder,
    Overwrite,
    Reading,
    Running,
    Runs,
    Seed,
    Sources,
    TimeLimit,
    argument,
    option,
)
from .output import complain, complain_of, console, progress_bar, say

if TYPE_CHECKING:
    from ..analysis.comparison import Comparison
    from ..experiment.runner import Execution

_SOLVERS = "Specs with commas between them, like hcsa:dup=5,ga,my_solver.py."
_PRESET = "quick: 3 runs of 1 s. paper: the paper's 30 runs, evaluation budgets and direct legs."
_VALIDATION_RUNS = 10
_MOST_ROWS = 30
Folders = Annotated[list[Path], argument("Output folders.", "DIR...")]


def compare(
    *,
    instances: Sources,
    solvers: Annotated[str | None, option(f"{_SOLVERS} Default: all.", "LIST")] = None,
    preset: Annotated[Literal["quick", "paper"], option(f"{_PRESET} Default: quick.")] = "quick",
    runs: Runs = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    max_evals: MaxEvals = None,
    out: OutFolder = None,
    running: Running,
    reading: Reading,
) -> None:
    """Run solvers on instances, and print the paper's Table 4."""
    from ..catalogue.sources import load_catalogued
    from ..experiment.protocol import Protocol
    from ..jobs.compare import choose_solvers, compare_solvers

    protocol = Protocol.preset(preset, runs, seed, time_limit, max_evals)
    with _experiment(running, out, "compare") as (execution, folder):
        specs = choose_solvers(solvers, preset)
        catalogued = load_catalogued(instances, reading.options(preset))
        made = compare_solvers(catalogued, specs, protocol, execution, folder, _command())
    made.show(console())
    _conclude(made.comparison, folder / "report.html")


def validate(
    *,
    instances: Sources,
    solvers: Annotated[str, option(f"{_SOLVERS} Default: hcsa.", "LIST")] = "hcsa",
    preset: Annotated[
        Literal["quick", "paper"] | None,
        option(f"{_PRESET} Default: 10 runs at the paper's evaluation budget."),
    ] = None,
    runs: Runs = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    max_evals: MaxEvals = None,
    proof_time: Annotated[float, option("Time for each proof. Default: 20.", "SECONDS")] = 20.0,
    out: OutFolder = None,
    running: Running,
    reading: Reading,
) -> None:
    """Prove each optimum, and measure heuristics against it."""
    from ..catalogue.sources import load_catalogued
    from ..contract.registry import parse_specs
    from ..experiment.protocol import Protocol
    from ..jobs.validate import validate_solvers

    if not 0 < proof_time < math.inf:
        raise InputError(f"--proof-time is {proof_time}; it must be finite and above 0")
    if preset:
        protocol = Protocol.preset(preset, runs, seed, time_limit, max_evals)
    else:
        runs = _VALIDATION_RUNS if runs is None else runs
        protocol = Protocol(runs, seed, time_limit, max_evals, paper_evals=time_limit is None)
    with _experiment(running, out, "validate") as (execution, folder):
        specs = parse_specs(solvers)
        catalogued = load_catalogued(instances, reading.options(preset))
        made = validate_solvers(
            catalogued, specs, protocol, execution, folder, _command(), proof_time
        )
    made.show(console(), validation_only=True)
    _conclude(made.comparison, folder / "report.html")


def study(
    *,
    name: Annotated[StudyName, typer.Argument(help="Which experiment.", show_default=False)],
    full: Annotated[bool, option("The full setting, not the quick one.", None, "--full")] = False,
    instances: Annotated[
        list[str] | None, option("Instances to use in place of the study's own.", "SRC")
    ] = None,
    out: OutFolder = None,
    running: Running,
) -> None:
    """Rerun one of the paper's experiments."""
    from ..report.tables import terminal
    from ..studies.running import run_study

    with _experiment(running, out, f"study-{name}") as (execution, folder):
        findings, comparison = run_study(name, full, instances, execution, folder, _command())
    for table in findings.tables:
        rows, more = table.rows[:_MOST_ROWS], len(table.rows) - _MOST_ROWS
        notes = [f"The page and the CSV file have {counted(more, 'more row')}."] * (more > 0)
        terminal.show(console(), replace(table, rows=rows, notes=table.notes + notes))
    for sentence in findings.sentences:
        console().print(sentence, markup=False, highlight=False, emoji=False)
    _conclude(comparison, folder / "README.md")


def report(
    folders: Folders,
    out: Annotated[
        Path | None, option("Where to write. Default: the folder, or a new one for several.", "DIR")
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Make the report again from the store; merge folders."""
    from ..jobs.publish import merge

    folder = out or (folders[0] if len(folders) == 1 else _new_folder("report"))
    made = merge(folders, folder, overwrite)
    made.show(console())
    _conclude(made.comparison, folder / "report.html")


def record(
    folders: Folders,
    to: Annotated[Path, option("The record: instances/best_known, or a folder of yours.", "DIR")],
) -> None:
    """Add better plans and bounds to a best-known record."""
    from ..analysis.comparison import Comparison
    from ..experiment import store
    from ..jobs.record import contradictions_with, update_record

    comparisons = []
    for folder in folders:
        with store.reading(folder) as kept:
            comparisons.append(Comparison.of(kept))
    if contradictions := contradictions_with(comparisons, to):
        complain_of(contradictions)
        complain("nothing is recorded; leave out the folder, or delete the entry, that is at fault")
        raise typer.Exit(1)
    for folder, comparison in zip(folders, comparisons, strict=True):
        changes = update_record(comparison, to)
        for change in changes:
            say(change)
        complain(f"{folder}: {counted(len(changes), 'instance')} improved in {to}")


@contextmanager
def _experiment(
    running: Running, out: Path | None, kind: str
) -> Iterator[tuple["Execution", Path]]:
    from ..experiment.store import FILE_NAME

    folder = out or _new_folder(kind)
    try:
        with progress_bar() as progress:
            yield running.execution(progress), folder
    except KeyboardInterrupt:
        if (folder / FILE_NAME).exists():
            complain(f"interrupted; the same command with --out {shlex.quote(str(folder))} goes on")
        raise typer.Exit(130) from None


def _new_folder(kind: str) -> Path:
    stem = f"{kind}-{time.strftime('%Y%m%d-%H%M%S')}"
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(path for name in names if not (path := Path("reports", name)).exists())


def _command() -> str:
    return shlex.join(["fdpbench", *sys.argv[1:]]).encode(errors="replace").decode()


def _conclude(comparison: "Comparison | None", page: Path) -> None:
    complain(f"wrote {page}")
    if comparison is None or comparison.sound:
        return
    complain_of(comparison.contradictions)
    if comparison.failures:
        complain(f"{counted(len(comparison.failures), 'run')} failed; --retry-failed tries again")
    raise typer.Exit(1)
