"""The commands that make or check one plan."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..messages.notices import notice
from ..messages.wording import counted
from ..report.tables.grid import number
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
from .output import complain, complain_of, reserve_for_json, say, say_fields

if TYPE_CHECKING:
    from ..jobs.solve import Solution
    from ..model.checker import Score
    from ..model.instance import Instance

_PICTURES = (".png", ".pdf", ".svg")
_SCORE_KEYS = ("served", "travel", "service", "cost", "fitness")


def solve(
    *,
    instance: InstanceName,
    solver: Annotated[str, option("A spec like hcsa:dup=5. Default: sisr.", "SPEC")] = "sisr",
    seed: Seed = 0,
    time_limit: Annotated[
        float | None,
        option("Default: 3, or 1.5 with --now; more from 4,000 stations; 60 if exact.", "SECONDS"),
    ] = None,
    max_evals: MaxEvals = None,
    jobs: Annotated[int, option("Search on this many cores. Default: 1.", "N")] = 1,
    out: Annotated[
        list[Path] | None,
        option("Write .html, .xlsx, .json, .csv, .sol or .geojson. May repeat.", "PLAN"),
    ] = None,
    start: Annotated[
        Path | None,
        option("Start from a plan for an earlier version of the instance.", "PLAN", "--from"),
    ] = None,
    now: Annotated[
        str | None, option("With --from: what the plan shows before this has happened.", "TIME")
    ] = None,
    late: Annotated[
        list[str] | None,
        option("With --now: T1=45 is 45 minutes behind. May repeat.", "TANKER=MIN"),
    ] = None,
    out_of_service: Annotated[
        list[str] | None, option("With --now: this tanker's day ends. May repeat.", "TANKER")
    ] = None,
    failed: Annotated[
        list[str] | None, option("With --now: this delivery was not made. May repeat.", "STATION")
    ] = None,
    change_price: Annotated[
        float | None,
        option("With --from: what a changed route must save, in % of a mean one. Default: 5.", "P"),
    ] = None,
    plot: Annotated[Path | None, option("Draw the plan: .png, .pdf or .svg.", "FILE")] = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
    timeout: Timeout = None,
    memory_limit: MemoryLimit = None,
    reading: Reading,
) -> None:
    """Find a plan for one instance."""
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
            say_json(_solution_fields(loaded, solution))
        else:
            _print_solution(loaded, solution)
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
        from ..report.figures.plan import write_plan_figure

        score = solution.score
        served = f"{score.served} of {score.stations} served{breakdown(instance, score.standing)}"
        title = f"{instance.name}: {served}, travel {_cost(instance, score.travel)}"
        write_plan_figure(plot, instance, solution.plan, title)


def check(
    *,
    instance: InstanceName,
    plan: Annotated[Path, argument("A plan: .json, .xlsx, .csv or .sol.", "PLAN")],
    out: Annotated[
        list[Path] | None,
        option("Write .html or .xlsx, with its faults marked. May repeat.", "FILE"),
    ] = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
    reading: Reading,
) -> None:
    """Score a plan, and list each rule that it breaks."""
    say_json = reserve_for_json() if as_json else None
    from ..catalogue.sources import load_one
    from ..dispatch.plan_files import FOR_PEOPLE, read_plan, write_plan
    from ..formats.plumbing.files import kind_of
    from ..jobs.targets import PLAN, require_target
    from ..model import checker

    options = reading.options()
    loaded = load_one(instance, options)
    for path in out or ():
        if kind_of(path) not in FOR_PEOPLE:
            raise InputError(f"{path}: check writes {' or '.join(FOR_PEOPLE)}")
        require_target(path, PLAN, [Path(instance), plan], overwrite)
    score = checker.check(loaded, given := read_plan(plan, loaded, Path(instance), options))
    for path in out or ():
        write_plan(path, loaded, given, solved=False)
    if say_json:
        say_json(_score_fields(loaded, score) | ({} if given.now is None else {"now": given.now}))
    else:
        _print_score(loaded, score, given.now)
    raise typer.Exit(int(not score.feasible))


def _print_score(instance: "Instance", score: "Score", now: float | None) -> None:
    from ..model.rules.times import clock

    fields = {"feasible": "yes" if score.feasible else "no", **_score_in_words(instance, score)}
    if now is not None:
        fields["record"] = f"the calls that began before {clock(now)} are taken as fact"
    say_fields(fields)
    for violation in score.violations:
        say(f"violation: {violation}")
    marks = {s.id: f" ({s.priority} priority)" for s in instance.stations if s.priority != "normal"}
    for station in score.unserved:
        say(f"unserved: {station}{marks.get(station, '')}")


def _priority_fields(instance: "Instance", score: "Score | None") -> dict[str, object]:
    from ..analysis.priorities import has_priorities, served_by_priority, stations_by_priority

    if not has_priorities(instance):
        return {}
    return {
        "stations_by_priority": stations_by_priority(instance),
        "served_by_priority": served_by_priority(score.standing) if score else None,
    }


def _score_fields(instance: "Instance", score: "Score") -> dict[str, object]:
    from ..formats.plumbing.json_document import plain

    return {
        "feasible": score.feasible,
        "stations": score.stations,
        **{key: plain(getattr(score, key)) for key in _SCORE_KEYS},
        "violations": list(score.violations),
        "unserved": list(score.unserved),
        **_priority_fields(instance, score),
    }


def _cost(instance: "Instance", cost: float) -> str:
    from ..model.units import in_measure

    measure = instance.units.travel
    return in_measure(cost, measure) if measure else number(cost).text


def _score_in_words(instance: "Instance", score: "Score") -> dict[str, str]:
    from ..analysis.priorities import breakdown

    words = {key: number(getattr(score, key)).text for key in _SCORE_KEYS}
    words |= {key: _cost(instance, getattr(score, key)) for key in ("travel", "service", "cost")}
    served = f"{score.served} of {score.stations}{breakdown(instance, score.standing)}"
    return words | {"served": served}


def _solution_fields(instance: "Instance", solution: "Solution") -> dict[str, object]:
    from ..dispatch.labels import label_objects
    from ..dispatch.unserved import explain_unserved
    from ..formats.native.plan_json import itinerary_objects, past_objects, route_objects
    from ..model.checker import itineraries

    fields: dict[str, object] = {"feasible": False, "stations": len(instance.stations)}
    fields |= dict.fromkeys(_SCORE_KEYS) | {"violations": [], "unserved": []}
    fields |= _priority_fields(instance, None)
    if solution.score:
        fields |= _score_fields(instance, solution.score)
    elif solution.status == "invalid":
        fields["violations"] = [solution.message]
    for key in ("solver", "status", "seconds", "evaluations", "bound", "message"):
        fields[key] = getattr(solution, key)
    fields["reasons"] = explain_unserved(
        instance, solution.score.unserved if solution.score else (), plan=solution.plan
    )
    fields["changes"] = list(solution.changes)
    fields |= {"changed": list(solution.changed)} if solution.changes else {}
    fields["routes"] = route_objects(solution.plan) if solution.plan else []
    if solution.plan and instance.rules:
        days = itineraries(instance, solution.plan)
        fields |= itinerary_objects(days) | past_objects(solution.plan, days)
    fields |= {"units": instance.units.stated} if instance.units.stated else {}
    return fields | label_objects(instance)


def _print_solution(instance: "Instance", solution: "Solution") -> None:
    from ..dispatch.printed_plan import plan_lines
    from ..dispatch.unserved import explain_unserved

    evaluations = f", {counted(solution.evaluations, 'evaluation')}" if solution.evaluations else ""
    fields = {
        "instance": instance.name,
        "solver": f"{solution.solver} ({solution.seconds:.2f} s{evaluations})",
        "status": ": ".join(filter(None, (solution.status, solution.message))),
        **(_score_in_words(instance, solution.score) if solution.score else {}),
    }
    if solution.bound is not None:
        bound = solution.bound
        least = _cost(instance, bound) if instance.units.travel else f"{bound:.10g}"
        fields["bound"] = f"no plan that serves all travels less than {least}"
    say_fields(fields)
    if solution.plan is None or solution.score is None:
        return
    say()
    for line in plan_lines(instance, solution.plan):
        say(line)
    reasons = explain_unserved(instance, solution.score.unserved, plan=solution.plan)
    for station, reason in reasons.items():
        say(f"station {station} is unserved: {reason}")
    if solution.changes:
        say()
    for change in solution.changes:
        say(change)
