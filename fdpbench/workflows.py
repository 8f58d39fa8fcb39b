"""Whole jobs, from instances to an output folder, as the commands and the Python API do them."""

from collections.abc import Iterable
from pathlib import Path

from .analysis.results import Results
from .errors import InputError, counted, notice
from .experiment import store
from .experiment.protocol import Protocol
from .experiment.runner import Execution, run_missing
from .experiment.store import Entry, Store
from .experiment.task import plan_tasks
from .registry import PAPER_SOLVERS, Spec, parse_specs, solver_names
from .report.report import Report

# Up to this size `mip` is quick, and checks the proof of `dp`.
_SECOND_OPINION_STATIONS = 12


def choose_solvers(named: str | Iterable[str] | None, preset: str) -> list[Spec]:
    if named is not None or preset == "paper":
        return parse_specs(PAPER_SOLVERS if named is None else named)
    specs = []
    for name in solver_names():
        try:
            specs += [spec for spec in parse_specs(name) if spec.solver_class.by_default]
        except InputError as error:
            notice(f"{error}; it is left out")
    return specs


def compare(
    entries: list[Entry],
    specs: list[Spec],
    protocol: Protocol,
    execution: Execution,
    out: Path,
    command: str,
    with_page: bool = True,
) -> Report:
    tasks = plan_tasks((entry.instance for entry in entries), specs, protocol)
    with store.writing(out) as kept:
        kept.add_command(command)
        run_missing(kept, entries, tasks, execution)
        return publish(kept, out, with_page)


def validate(
    entries: list[Entry],
    specs: list[Spec],
    protocol: Protocol,
    execution: Execution,
    out: Path,
    command: str,
    proof_seconds: float,
) -> Report:
    """Run the solvers and `dp`, then `mip` and `bound` wherever the optimum is still unproven."""
    proving = Protocol(runs=1, seed=protocol.seed, time_limit=proof_seconds)
    instances = [entry.instance for entry in entries]
    small = [i for i in instances if len(i.stations) <= _SECOND_OPINION_STATIONS]
    tested = plan_tasks(instances, [s for s in specs if not s.solver_class.exact], protocol)
    tested += plan_tasks(instances, [s for s in specs if s.solver_class.exact], proving)
    proofs = plan_tasks(instances, parse_specs("dp"), proving)
    proofs += plan_tasks(small, parse_specs("mip"), proving)
    place = {id(instance): index for index, instance in enumerate(instances)}
    tasks = sorted(
        {t.key: t for t in tested + proofs}.values(), key=lambda t: place[id(t.instance)]
    )
    with store.writing(out) as kept:
        kept.add_command(command)
        for column in dict.fromkeys(task.column for task in tested):
            kept.add_column(column, validated=True)
        run_missing(kept, entries, tasks, execution)
        proven = {case.instance.fingerprint for case in Results.of(kept).cases if case.known.proven}
        unproven = [instance for instance in instances if instance.fingerprint not in proven]
        run_missing(kept, [], plan_tasks(unproven, parse_specs("mip,bound"), proving), execution)
        return publish(kept, out)


def merge(folders: list[Path], out: Path) -> Report:
    """Copy the folders' stores into that of `out`, and make its report again."""
    for folder in folders:
        with store.reading(folder):
            pass  # so that a wrong folder is refused before anything is written
    with store.writing(out) as kept:
        for folder in (folder for folder in folders if not folder.samefile(out)):
            with store.reading(folder) as other:
                if repeated := kept.absorb(other):
                    notice(f"{folder}: {counted(repeated, 'run')} are there already and count once")
        return publish(kept, out)


def publish(kept: Store, out: Path, with_page: bool = True) -> Report:
    results = Results.of(kept)
    if not results.cases:
        raise InputError(f"{out}: the store holds no runs yet")
    report = Report(results)
    report.write(out, with_page)
    return report
