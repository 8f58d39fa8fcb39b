"""A comparison, from instances and solvers to an output folder."""

from collections.abc import Iterable
from pathlib import Path

from ..catalogue.sources import CataloguedInstance
from ..contract.registry import PAPER_SOLVERS, Spec, default_specs, parse_specs
from ..experiment.protocol import Protocol
from ..experiment.runner import Execution, run_missing
from ..experiment.task import plan_tasks
from ..report.report import Report
from .publish import output_folder, publish


def choose_solvers(named: str | Iterable[str] | None, preset: str) -> list[Spec]:
    if named is None and preset != "paper":
        return default_specs()
    return parse_specs(PAPER_SOLVERS if named is None else named)


def compare_solvers(
    catalogued: list[CataloguedInstance],
    specs: list[Spec],
    protocol: Protocol,
    execution: Execution,
    out: Path,
    command: str,
    with_page: bool = True,
) -> Report:
    tasks = plan_tasks((member.instance for member in catalogued), specs, protocol)
    with output_folder(out, execution.overwrite) as kept:
        kept.add_command(command)
        run_missing(kept, catalogued, tasks, execution)
        return publish(kept, out, with_page)
