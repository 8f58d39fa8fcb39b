"""The published solution that lies beside an instance file, and the terms under which it holds."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, get_args

from ..errors import located
from ..formats import Rounding
from ..formats.instance_files import ReadOptions, read_instance
from ..formats.plumbing.files import kind_of, read_text, stem_of
from ..formats.vrplib.solution import StatedCost, parse_sol
from ..messages.notices import notice
from ..messages.wording import counted
from ..model.bracket import Bracket
from ..model.checker import check
from ..model.instance import Instance
from ..model.past import NOT_FROM_SCRATCH
from ..model.plan import Plan

# In these sets of CVRPLIB, a name like E-n30-k3 fixes the fleet. In the set X it does not.
_FLEET_IN_NAME = re.compile(r"[ABEFMP]-n\d+-k0*([1-9]\d{0,3})(?!\d)", re.IGNORECASE)
_NAME = re.compile(r"^\s*NAME\s*:?\s*\"?(.*)", re.IGNORECASE | re.MULTILINE)
_TOUR = re.compile(r"^\s*TYPE\s*:?\s*A?TSP\b", re.IGNORECASE | re.MULTILINE)
_ROUNDED_SETS = re.compile(r"[ABEFMPX]-n\d+-k\d", re.IGNORECASE)
"""Their costs are published for legs that are rounded to the nearest whole number."""
_ROUNDED_KINDS = (".vrp", ".txt")
UNKNOWN = "unknown"


class Terms(NamedTuple):
    """What a plan must keep to if its value is to be compared with the published ones."""

    vehicles: int | None = None
    """The number of routes, where that is fixed."""
    rounding: str | None = None
    """The published rounding of legs, or UNKNOWN; None if the instance was read under it."""
    applied: str = ""
    """What `--as-published` set, in words."""


def fleet_in_name(name: str) -> int | None:
    return int(found[1]) if (found := _FLEET_IN_NAME.match(name)) else None


def published_fleet(path: Path) -> int | None:
    """The number of vehicles that an instance file's name or type stands for."""
    if kind_of(path) not in (".vrp", ".tsp"):
        return fleet_in_name(stem_of(path))
    with located(path):
        head = read_text(path)[:5_000]
    if _TOUR.search(head):
        return 1
    own_name = _NAME.search(head)
    return fleet_in_name(stem_of(path)) or fleet_in_name(own_name[1] if own_name else "")


def published_best(path: Path, instance: Instance, options: ReadOptions) -> tuple[Bracket, Terms]:
    """The plan of the `.sol` file beside an instance file, as the checker scores it."""
    fleet = published_fleet(path) or fleet_in_name(instance.name)
    if (solution := solution_beside(path)) is None:
        return Bracket(), Terms(fleet)
    plan, rounding = _read(solution, instance, path, options)
    score = check(instance, plan)
    faults = score.violations if plan.now is None else (NOT_FROM_SCRATCH,)
    if faults:
        notice(f"{solution}: not used as the best-known plan: {faults[0]}")
    return Bracket(None if faults else score.standing), Terms(fleet, rounding)


def published_options(path: Path, options: ReadOptions) -> ReadOptions:
    """The options that give an instance file its published fleet and rounding."""
    options = replace(options, as_published=False)
    if kind_of(path) not in _ROUNDED_KINDS:
        return options
    options = replace(options, vehicles=published_fleet(path))
    if (solution := solution_beside(path)) is None:
        return options
    instance = read_instance(path, options)
    with located(solution):
        plan, stated = parse_sol(read_text(solution), instance)
    if stated is None or stated.matches(check(instance, plan).travel):
        return options
    rounding: Any = _rounding_that_gives(stated, plan, path, options)
    return options if rounding == UNKNOWN else replace(options, rounding=rounding)


def applied_terms(options: ReadOptions) -> str:
    fleet = counted(options.vehicles, "vehicle") if options.vehicles else "the file's fleet"
    rounding = f"rounding {options.rounding}" if options.rounding else "its format's usual rounding"
    return f"{fleet} and {rounding}"


def solution_beside(path: Path) -> Path | None:
    candidates = (path.with_name(stem_of(path) + end) for end in (".sol", ".SOL", ".sol.gz"))
    return next(filter(Path.is_file, candidates), None)


def read_sol(path: Path, instance: Instance, source: Path | None, options: ReadOptions) -> Plan:
    """`source` and `options` tell how the instance was read, to explain the stated cost."""
    return _read(path, instance, source, options)[0]


def _read(
    path: Path, instance: Instance, source: Path | None, options: ReadOptions
) -> tuple[Plan, str | None]:
    """The plan, and its rounding as in `Terms`."""
    with located(path):
        plan, stated = parse_sol(read_text(path), instance)
    if stated is None:
        is_custom = bool(_ROUNDED_SETS.match(instance.name)) and options.rounding in (
            None,
            "nearest",
        )
        may_differ = source is not None and kind_of(source) in _ROUNDED_KINDS and not is_custom
        return plan, UNKNOWN if may_differ else None
    if stated.matches(travel := check(instance, plan).travel):
        return plan, None
    rounding = _rounding_that_gives(stated, plan, source, options)
    advice = "" if rounding == UNKNOWN else f"; --rounding {rounding} gives the stated cost"
    notice(f"{path}: it states the cost {stated.value:.15g}, not {travel:.12g}{advice}")
    return plan, rounding


def _rounding_that_gives(
    stated: StatedCost, plan: Plan, source: Path | None, options: ReadOptions
) -> str:
    if source is None or kind_of(source) not in _ROUNDED_KINDS:
        return UNKNOWN
    for other in sorted(get_args(Rounding), key=lambda rounding: rounding != "none"):
        instance = read_instance(source, replace(options, rounding=other))
        if stated.matches(check(instance, plan).travel):
            return str(other)
    return UNKNOWN
