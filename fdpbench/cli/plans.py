"""The commands that make or check one plan."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..messages.notices import notice
from .options import (
    AsJson,
    InstanceName,
    MaxEvals,
    MemoryLimit,
    Overwrite,
    Reading,
    Seed,
    Timeout,
    argument,
    option,
)
from .output import complain, complain_of, reserve_for_json
from .plan_output import cost_in_words, print_score, print_solution, score_fields, solution_fields

if TYPE_CHECKING:
    from ..jobs.solve import Solution
    from ..model.instance import Instance

_PICTURES = (".png", ".pdf", ".svg")


def solve(
    *,
    instance: InstanceName,
    solver: Annotated[
        str, option("The solver, like hcsa, hcsa:dup=5 or mine.toml. Default: sisr.", "SOLVER")
    ] = "sisr",
    seed: Seed = 0,
    time_limit: Annotated[
        float | None,
        option(
            "How long to search. Default: 3, and more above 4,000 stations; half of that with "
            "--now; 60 for an exact solver.",
            "SECONDS",
        ),
    ] = None,
    max_evals: MaxEvals = None,
    jobs: Annotated[int, option("Search on this many cores. Default: 1.", "N")] = 1,
    out: Annotated[
        list[Path] | None,
        option(
            "Write the plan to this file: .html, .xlsx, .json, .csv, .sol or .geojson. May repeat.",
            "PLAN",
        ),
    ] = None,
    start: Annotated[
        Path | None,
        option("Start from a plan for an earlier version of the instance.", "PLAN", "--from"),
    ] = None,
    now: Annotated[
        str | None,
        option(
            "With --from: the time of day, like 10:30. What that plan shows as begun before then "
            "has happened.",
            "TIME",
        ),
    ] = None,
    late: Annotated[
        list[str] | None,
        option(
            "With --now: T1=45 says that tanker T1 is 45 minutes behind. May repeat.", "TANKER=MIN"
        ),
    ] = None,
    out_of_service: Annotated[
        list[str] | None, option("With --now: this tanker's day ends now. May repeat.", "TANKER")
    ] = None,
    failed: Annotated[
        list[str] | None,
        option("With --now: the delivery at this station was not made. May repeat.", "STATION"),
    ] = None,
    change_price: Annotated[
        float | None,
        option(
            "With --from: change a route that still works only to save this share of a mean "
            "route's travel. Default: 5.",
            "PERCENT",
        ),
    ] = None,
    plot: Annotated[Path | None, option("Draw the plan: .png, .pdf or .svg.", "FILE")] = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
    timeout: Timeout = None,
    memory_limit: MemoryLimit = None,
    reading: Reading,
) -> None:
    """Find a plan for one instance, or replan a day.

    The page (.html) and the workbook (.xlsx) have a sheet for each driver.

    Example: fdpbench solve tankers/day-50 --out plan.html

    To replan a day that has begun, give the plan that is being driven as --from, and the time as
    --now.
    """
    say_json = reserve_for_json() if as_json else None
    from ..experiment.workers.worker import Limits, started_workers

    with started_workers(Limits(timeout, memory_limit), jobs, solver) as workers:
        from ..catalogue.sources import load_one
        from ..dispatch.plan_files import read_plan
        from ..dispatch.replanning.events import Events, delays_in
        from ..experiment.checked_run import FAILED
        from ..jobs.request import Request

        loaded = load_one(instance, options := reading.options())
        _require_targets(loaded, Path(instance), out := out or [], plot, overwrite)
        events = Events.of(now, delays_in(late or ()), out_of_service, failed)
        earlier = (
            read_plan(start, loaded, Path(instance), options, as_timed=True) if start else None
        )
        budget, change = (seed, time_limit, max_evals, jobs), (earlier, events, change_price)
        request = Request(solver, *budget, *change, Path(instance), options)
        solution = request.answer(loaded, workers)
    try:
        if say_json:
            say_json(solution_fields(loaded, solution))
        else:
            print_solution(loaded, solution)
    finally:  # a closed pipe, as with `| head`, must not cost the files
        _write_files(loaded, solution, out, plot)
    complain_of(solution.contradictions)
    raise typer.Exit(int(solution.status in FAILED or bool(solution.contradictions)))


def _require_targets(
    instance: "Instance", source: Path, out: list[Path], plot: Path | None, overwrite: bool
) -> None:
    from ..catalogue.published import solution_beside
    from ..dispatch.plan_files import require_plan_format
    from ..jobs.targets import PICTURE, PLAN, require_target

    if plot and plot.suffix.lower() not in _PICTURES:
        raise InputError(f"{plot}: the name of a picture must end in {', '.join(_PICTURES)}")
    for path in out:
        require_plan_format(path, instance)
        require_target(path, PLAN, [source], overwrite)
        if path.exists() and source.is_file() and path.samefile(solution_beside(source) or source):
            notice(f"warning: {path} is this instance's best-known plan, and will be replaced")
    if plot:
        require_target(plot, PICTURE, [source], overwrite)


def _write_files(
    instance: "Instance", solution: "Solution", out: list[Path], plot: Path | None
) -> None:
    from ..dispatch.plan_files import write_plan

    if solution.plan is None or solution.score is None:
        if out or plot:
            complain("there is no plan, so nothing is written")
        return
    for path in out:
        write_plan(path, instance, solution.plan, solution.changes, changed=solution.changed)
    if plot:
        from ..analysis.priorities import breakdown
        from ..rendering.plan_figure import write_plan_figure

        score = solution.score
        served = f"{score.served} of {score.stations} served{breakdown(instance, score.standing)}"
        title = f"{instance.name}: {served}, travel {cost_in_words(instance, score.travel)}"
        write_plan_figure(plot, instance, solution.plan, title)


def check(
    *,
    instance: InstanceName,
    plan: Annotated[Path, argument("A plan: .json, .xlsx, .csv or .sol.", "PLAN")],
    out: Annotated[
        list[Path] | None,
        option("Write the plan as .html or .xlsx, with its faults marked. May repeat.", "FILE"),
    ] = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
    reading: Reading,
) -> None:
    """Score a plan, and list each rule that it breaks.

    The exit status is 1 if it breaks any.

    Example: fdpbench check day.json plan.xlsx
    """
    say_json = reserve_for_json() if as_json else None
    from ..catalogue.sources import load_one
    from ..dispatch.outdated_deliveries import outdated_deliveries
    from ..dispatch.plan_files import FOR_PEOPLE, read_plan, write_plan
    from ..formats.plumbing.files import kind_of
    from ..jobs.targets import PLAN, require_target
    from ..messages.notices import notice
    from ..model import checker

    options = reading.options()
    loaded = load_one(instance, options)
    for path in out or ():
        if kind_of(path) not in FOR_PEOPLE:
            raise InputError(f"{path}: check writes {' or '.join(FOR_PEOPLE)}")
        require_target(path, PLAN, [Path(instance), plan], overwrite)
    score = checker.check(loaded, given := read_plan(plan, loaded, Path(instance), options))
    for route in given.routes:
        for warning in outdated_deliveries(loaded, route.vehicle, route.past).values():
            notice(f"warning: {warning}")
    for path in out or ():
        write_plan(path, loaded, given, solved=False)
    if say_json:
        say_json(score_fields(loaded, score) | ({} if given.now is None else {"now": given.now}))
    else:
        print_score(loaded, score, given.now)
    raise typer.Exit(int(not score.feasible))
