"""The Python API: what the commands `solve`, `check` and `compare` do."""

import datetime
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from .catalogue.sources import Source, load_one
from .dispatch.plan_files import read_plan
from .dispatch.replanning.events import Events
from .experiment.specs import NamedSolver, NamedSolvers, parse_specs
from .experiment.workers.worker import Limits, require_jobs, started_workers
from .formats import Decimal, Rounding
from .formats.instance_files import ReadOptions
from .jobs.request import Request
from .jobs.solve import Solution
from .messages.notices import notice
from .model import checker
from .model.instance import Instance
from .model.itinerary import Itinerary
from .model.legs import LegRule
from .model.plan import Plan
from .outside.program import Program

if TYPE_CHECKING:
    import pandas as pd


def load(
    source: str | os.PathLike[str],
    *,
    weights_seed: int | None = None,
    vehicles: int | None = None,
    slack: float | None = None,
    legs: LegRule | None = None,
    service_rate: float | None = None,
    rounding: Rounding | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | str | os.PathLike[str] | None = None,
    products: str | None = None,
    date: str | datetime.date | None = None,
) -> Instance:
    """Read a file, or build a member of a suite such as "dimacs/queen6_6".

    The options are those of the command line, and `columns` is like {"stations.id": "Site"}, or
    a file of answers. Bad input raises InputError.
    """
    recipe = weights_seed, vehicles, slack, legs, service_rate
    settled, file = None, None
    if isinstance(columns, Mapping):
        settled = [f"{field}={title}" for field, title in columns.items()] or None
    elif columns is not None:
        file = os.fspath(columns)
    day = date.isoformat()[:10] if isinstance(date, datetime.date) else date
    options = ReadOptions(*recipe, rounding, decimal, encoding, settled, products, file, day)
    return load_one(source, options)


def solve(
    instance: Source,
    solver: NamedSolver = "sisr",
    *,
    seed: int = 0,
    time_limit: float | None = None,
    max_evals: int | None = None,
    jobs: int = 1,
    start: Plan | str | os.PathLike[str] | None = None,
    now: str | float | None = None,
    late: Mapping[str, float] | None = None,
    out_of_service: Iterable[str] | None = None,
    failed: Iterable[str] | None = None,
    change_price: float | None = None,
) -> Solution:
    """Run one solver in this process, or with more `jobs` on as many cores in other processes.

    `solver` is a spec, or a subclass of `Solver`, or an instance of one.

    The default budget is that of `fdpbench solve`. `start` is a plan, or a plan file, for an
    earlier version of the instance, and `now` a time like "10:30" or a minute. `late` is like
    {"T1": 45}, `out_of_service` names tankers, and `failed` names stations.
    """
    require_jobs(jobs)
    loaded = load_one(instance, ReadOptions())
    if start is not None and not isinstance(start, Plan):
        start = read_plan(Path(start), loaded, as_timed=True)
    source = None if isinstance(instance, Instance) else Path(instance)
    change = start, Events.of(now, late, out_of_service, failed), change_price
    request = Request(solver, seed, time_limit, max_evals, jobs, *change, source, ReadOptions())
    spec = parse_specs(solver)[0]
    if (jobs == 1 or not spec.solver_class.seeded) and not isinstance(spec.source, Program):
        solution = request.answer(loaded)
    else:
        with started_workers(Limits(), jobs, solver) as workers:
            solution = request.answer(loaded, workers)
    _mention(solution.contradictions)
    return solution


def _mention(contradictions: Iterable[str]) -> None:
    for finding in contradictions:
        notice(f"a proof is refuted: {finding}")


def check(instance: Source, plan: Plan | str | os.PathLike[str]) -> checker.Score:
    """Score a plan, or a plan file, and list each rule that it breaks."""
    return checker.check(*_both(instance, plan))


def itineraries(instance: Source, plan: Plan | str | os.PathLike[str]) -> tuple[Itinerary, ...]:
    """Each vehicle's trips, their loading and its timetable, as the checker works them out."""
    return checker.itineraries(*_both(instance, plan))


def _both(instance: Source, plan: Plan | str | os.PathLike[str]) -> tuple[Instance, Plan]:
    loaded = load_one(instance, ReadOptions())
    return loaded, plan if isinstance(plan, Plan) else read_plan(Path(plan), loaded)


def compare(
    instances: Source | Iterable[Source],
    solvers: NamedSolvers | None = None,
    *,
    preset: str = "quick",
    runs: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    max_evals: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    time_per_station: float | None = None,
    as_published: bool = False,
) -> "pd.DataFrame":
    """Run a comparison, and return the rows of runs.csv.

    With `out` it writes the output folder there, and does only the runs that the folder lacks.
    """
    from .experiment.runner import Execution
    from .jobs.compare import run_experiments
    from .jobs.experiment import Experiment

    sources = [instances] if isinstance(instances, str | os.PathLike | Instance) else [*instances]
    options = {
        "preset": preset,
        "runs": runs,
        "seed": seed,
        "time_limit": time_limit,
        "time_per_station": time_per_station,
        "max_evals": max_evals,
        "as_published": as_published,
    }
    experiment = Experiment(sources, solvers, options)
    execution = Execution(jobs, scheduler, overwrite=overwrite)
    with tempfile.TemporaryDirectory(prefix="fdpbench-") as scratch:
        folder, kept = Path(scratch if out is None else out), out is not None
        command = "fdpbench.compare(...) in Python"
        comparison = run_experiments([experiment], execution, folder, command, kept).comparison
    _mention(comparison.contradictions)
    return comparison.runs if kept else comparison.runs.assign(plan="")
