"""The commands that work on an output folder."""

import itertools
import shlex
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..messages.wording import counted
from ..studies import StudyName
from .options import (
    PRESETS,
    SOURCES,
    AsPublished,
    Budgets,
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

_SOLVERS = (
    "The solvers, with commas between them. Each is a name like hcsa, a name with parameters like "
    "hcsa:dup=5 or hcsa:dup=[5,10], a .py file, a program's .toml file, or a folder of plans."
)
_MOST_ROWS = 30
Folders = Annotated[list[Path], argument("Output folders of compare or validate.", "DIR...")]


def compare(
    *,
    instances: Annotated[list[str] | None, option(SOURCES, "SOURCE")] = None,
    solvers: Annotated[
        str | None,
        option(
            f"{_SOLVERS} Default: the paper's five, ortools, pyvrp, sisr, bound, and on small "
            "instances dp and mip.",
            "LIST",
        ),
    ] = None,
    budgets: Budgets,
    experiment: Annotated[
        Path | None,
        option(
            "Take the options from this file. Options on the command line overrule it.", "FILE.toml"
        ),
    ] = None,
    out: OutFolder = None,
    running: Running,
    reading: Reading,
) -> None:
    """Run solvers on instances, and print the paper's Table 4.

    The checker scores each plan. The output folder gets report.html, runs.csv, LaTeX tables and
    every plan.

    Example: fdpbench compare --instances dimacs/ --solvers hcsa,ga,sisr
    """
    from ..jobs.compare import run_experiments
    from ..jobs.experiment import Experiment
    from ..jobs.experiment_file import read_experiments

    options = asdict(budgets) | asdict(reading) | running.options()
    steps = [given := Experiment(instances or [], solvers, options)]
    if experiment:
        steps = [step.overridden(given) for step in read_experiments(experiment)]
    with running_into(running, out or steps[0].options.get("out"), "compare") as (
        execution,
        folder,
    ):
        made = run_experiments(steps, execution, folder, command_line())
    made.show(console())
    _conclude(made.comparison, folder / "report.html")


def validate(
    *,
    instances: Sources,
    solvers: Annotated[str, option(f"{_SOLVERS} Default: hcsa.", "LIST")] = "hcsa",
    preset: Annotated[
        Literal["quick", "paper"] | None,
        option(f"{PRESETS} Default: 10 runs at the paper's evaluation budget."),
    ] = None,
    runs: Runs = None,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    max_evals: MaxEvals = None,
    as_published: AsPublished = False,
    proof_time: Annotated[
        float, option("The time in which to prove each instance's optimum. Default: 20.", "SECONDS")
    ] = 20.0,
    out: OutFolder = None,
    running: Running,
    reading: Reading,
) -> None:
    """Prove each optimum, and measure heuristics against it.

    Exact solvers make the proofs, so the instances should be small.

    Example: fdpbench validate --instances tiny/
    """
    from ..jobs.compare import run_experiments
    from ..jobs.experiment import Experiment

    budgets = Budgets(
        preset, runs, seed, time_limit, max_evals=max_evals, as_published=as_published
    )
    options = asdict(budgets) | asdict(reading) | running.options() | {"proof_time": proof_time}
    with running_into(running, out, "validate") as (execution, folder):
        experiment = Experiment(instances, solvers, options)
        made = run_experiments([experiment], execution, folder, command_line())
    made.show(console(), validation_only=True)
    _conclude(made.comparison, folder / "report.html")


def study(
    *,
    name: Annotated[StudyName, typer.Argument(help="Which experiment.", show_default=False)],
    full: Annotated[
        bool,
        option(
            "Run the published setting, which takes far longer than the default.", None, "--full"
        ),
    ] = False,
    instances: Annotated[
        list[str] | None, option("Instances to use in place of the study's own.", "SOURCE")
    ] = None,
    out: OutFolder = None,
    running: Running,
) -> None:
    """Run one of the paper's experiments again.

    table4 is the paper's Table 4, mutation its Figure 2, local-search its Figure 3, assignment its
    Table 2 and Figure 4, parameters its Table 3, and morris its Figure 5. radius, refinement and
    dynamic answer its three open questions.

    Example: fdpbench study mutation --out figure-2
    """
    from ..report.tables import terminal
    from ..studies.running import run_study

    with running_into(running, out, f"study-{name}") as (execution, folder):
        findings, comparison = run_study(name, full, instances, execution, folder, command_line())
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
        Path | None,
        option(
            "Where to write the report. Default: the folder itself, or a new folder if several "
            "are merged.",
            "DIR",
        ),
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Write an output folder's report again, or merge folders.

    It uses the stored runs, and runs no solver.
    """
    from ..jobs.publish import merge

    folder = out or (folders[0] if len(folders) == 1 else _new_folder("report"))
    made = merge(folders, folder, overwrite)
    made.show(console())
    _conclude(made.comparison, folder / "report.html")


def record(
    folders: Folders,
    to: Annotated[
        Path,
        option(
            "The folder of best-known plans to add to: your own, or instances/best_known in a "
            "clone.",
            "DIR",
        ),
    ],
) -> None:
    """Keep a comparison's new best plans and bounds.

    Gaps are measured against the best-known plans. Set FDPBENCH_RECORD to your folder of them, and
    each command uses it beside the built-in one.
    """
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
def running_into(
    running: Running, out: Path | None, kind: str, noun: str = "runs"
) -> Iterator[tuple["Execution", Path]]:
    from ..experiment.store import FILE_NAME

    folder = out or _new_folder(kind)
    try:
        with progress_bar(noun) as progress, _ending_in_order():
            yield running.execution(progress), folder
    except KeyboardInterrupt:
        if (folder / FILE_NAME).exists():
            complain(
                f"interrupted. To go on, run the same command with --out {shlex.quote(str(folder))}"
            )
        raise typer.Exit(130) from None


@contextmanager
def _ending_in_order() -> Iterator[None]:
    """A closed terminal or a scheduler's signal then stops all that the runs have started."""
    signals = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    is_main = threading.current_thread() is threading.main_thread()
    caught = [own for own in signals if is_main and signal.getsignal(own) is signal.SIG_DFL]
    for own in caught:
        signal.signal(own, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        for own in caught:
            signal.signal(own, signal.SIG_DFL)


def _new_folder(kind: str) -> Path:
    stem = f"{kind}-{time.strftime('%Y%m%d-%H%M%S')}"
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(path for name in names if not (path := Path("reports", name)).exists())


def command_line() -> str:
    return shlex.join(["fdpbench", *sys.argv[1:]]).encode(errors="replace").decode()


def _conclude(comparison: "Comparison | None", page: Path) -> None:
    complain(f"wrote {page}")
    if comparison is None or comparison.sound:
        return
    complain_of(comparison.contradictions)
    if comparison.failures:
        complain(f"{counted(len(comparison.failures), 'run')} failed; --retry-failed tries again")
    raise typer.Exit(1)
