"""What `solve` and `check` print: lines for people, and the fields of --json."""

from typing import TYPE_CHECKING

from ..messages.wording import counted
from ..report.tables.grid import number
from .output import say, say_fields

if TYPE_CHECKING:
    from ..jobs.solve import Solution
    from ..model.checker import Score
    from ..model.instance import Instance

_SCORE_KEYS = ("served", "travel", "service", "cost", "fitness")


def print_score(instance: "Instance", score: "Score", now: float | None) -> None:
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


def score_fields(instance: "Instance", score: "Score") -> dict[str, object]:
    from ..formats.plumbing.json_document import plain

    return {
        "feasible": score.feasible,
        "stations": score.stations,
        **{key: plain(getattr(score, key)) for key in _SCORE_KEYS},
        "violations": list(score.violations),
        "unserved": list(score.unserved),
        **_priority_fields(instance, score),
    }


def cost_in_words(instance: "Instance", cost: float) -> str:
    from ..model.units import in_measure

    measure = instance.units.travel
    return in_measure(cost, measure) if measure else number(cost).text


def _score_in_words(instance: "Instance", score: "Score") -> dict[str, str]:
    from ..analysis.priorities import breakdown

    words = {key: number(getattr(score, key)).text for key in _SCORE_KEYS}
    words |= {
        key: cost_in_words(instance, getattr(score, key)) for key in ("travel", "service", "cost")
    }
    served = f"{score.served} of {score.stations}{breakdown(instance, score.standing)}"
    return words | {"served": served}


def solution_fields(instance: "Instance", solution: "Solution") -> dict[str, object]:
    from ..dispatch.labels import label_objects
    from ..dispatch.reasons.unserved import explain_unserved
    from ..formats.native.plan_json import itinerary_objects, past_objects, route_objects
    from ..model.checker import itineraries

    fields: dict[str, object] = {"feasible": False, "stations": len(instance.stations)}
    fields |= dict.fromkeys(_SCORE_KEYS) | {"violations": [], "unserved": []}
    fields |= _priority_fields(instance, None)
    if solution.score:
        fields |= score_fields(instance, solution.score)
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


def print_solution(instance: "Instance", solution: "Solution") -> None:
    from ..dispatch.printed_plan import plan_lines
    from ..dispatch.reasons.unserved import explain_unserved

    evaluations = f", {counted(solution.evaluations, 'evaluation')}" if solution.evaluations else ""
    fields = {
        "instance": instance.name,
        "solver": f"{solution.solver} ({solution.seconds:.2f} s{evaluations})",
        "status": ": ".join(filter(None, (solution.status, solution.message))),
        **(_score_in_words(instance, solution.score) if solution.score else {}),
    }
    if solution.bound is not None:
        bound = solution.bound
        least = cost_in_words(instance, bound) if instance.units.travel else f"{bound:.10g}"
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
