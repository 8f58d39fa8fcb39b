"""The record of best-known plans and bounds: a plan file for each instance fingerprint."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, located
from ..formats.native import plan_json
from ..formats.plumbing import json_document as js
from ..formats.plumbing.files import read_text, slug, write_file
from ..model.bracket import Bracket
from ..model.checker import check
from ..model.instance import Instance
from ..model.plan import Plan
from ..model.rules.priorities import PRIORITIES
from .suites import DATA

BUILT_IN = DATA / "best_known"
OWN_RECORD_VARIABLE = "FDPBENCH_RECORD"


class BestKnown(NamedTuple):
    """What the record holds for one instance."""

    bracket: Bracket
    plan: Plan
    found_by: str
    bound_by: str | None


def look_up(instance: Instance) -> Bracket:
    """What the built-in record and the user's own know of the instance."""
    bracket, own = Bracket(), os.environ.get(OWN_RECORD_VARIABLE)
    for folder in [BUILT_IN, *([Path(own)] if own else [])]:
        if held := read_best_known(folder, instance):
            bracket = bracket.merged(held.bracket)
    return bracket


def read_best_known(folder: Path, instance: Instance) -> BestKnown | None:
    """The plan goes through the checker again: the figures beside it are only for people."""
    path = _existing_path(folder, instance)
    if path is None:
        return None
    with located(path):
        document = js.parse_document(read_text(path), plan_json.FORMAT, plan_json.VERSION)
        plan = plan_json.plan_in(document)
        score = check(instance, plan)
        if not score.feasible:
            raise InputError(f"the recorded plan is infeasible: {score.violations[0]}")
        proven, bound = document.get("proven") is True, js.optional_number(document, "bound")
        credits = js.text(document, "found_by"), js.optional_text(document, "bound_by")
        return BestKnown(Bracket(score.standing, proven, bound), plan, *credits)


def write_best_known(folder: Path, instance: Instance, held: BestKnown) -> None:
    best, proven, bound = held.bracket
    assert best is not None
    path = _existing_path(folder, instance)
    counts = dict(zip(PRIORITIES, best.by_priority, strict=True))
    by_priority: dict[str, Any] = {"served_by_priority": counts}
    text = plan_json.dump_plan(
        held.plan,
        instance=instance.name,
        fingerprint=instance.fingerprint,
        legs=instance.legs,
        served=best.served,
        **(by_priority if "priorities" in instance.rules else {}),
        travel=js.plain(best.travel),
        proven=proven,
        bound=None if bound is None else js.plain(bound),
        found_by=held.found_by,
        bound_by=held.bound_by,
    )
    write_file(path or folder / f"{slug(instance.name)}-{instance.fingerprint}.json", text)


def _existing_path(folder: Path, instance: Instance) -> Path | None:
    return next(folder.glob(f"*-{instance.fingerprint}.json"), None)
