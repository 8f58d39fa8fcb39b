"""The published solution that lies beside an instance file."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

from ..errors import located
from ..formats import Rounding
from ..formats.instance_files import ReadOptions, read_instance
from ..formats.plumbing.files import kind_of, read_text, stem_of
from ..formats.vrplib.solution import StatedCost, parse_sol
from ..messages.notices import notice
from ..model.bracket import Bracket
from ..model.checker import check
from ..model.instance import Instance
from ..model.plan import Plan


def read_sol(path: Path, instance: Instance, source: Path | None, options: ReadOptions) -> Plan:
    """`source` and `options` tell how the instance was read, to explain the stated cost."""
    with located(path):
        plan, stated = parse_sol(read_text(path), instance)
    travel = check(instance, plan).travel
    if stated and not stated.matches(travel):
        advice = _other_rounding(plan, stated, source, options)
        notice(f"{path}: it states the cost {stated.value:.15g}, not {travel:.12g}{advice}")
    return plan


def _other_rounding(
    plan: Plan, stated: StatedCost, source: Path | None, options: ReadOptions
) -> str:
    if source is None or kind_of(source) not in (".vrp", ".txt"):
        return ""
    for other in sorted(get_args(Rounding), key=lambda rounding: rounding != "none"):
        instance = read_instance(source, replace(options, rounding=other))
        if stated.matches(check(instance, plan).travel):
            return f"; --rounding {other} gives the stated cost"
    return ""


def published_best(path: Path, instance: Instance, options: ReadOptions) -> Bracket:
    """The plan of the `.sol` file beside an instance file, as the checker scores it."""
    for end in (".sol", ".SOL", ".sol.gz"):
        if (solution := path.with_name(stem_of(path) + end)).is_file():
            score = check(instance, read_sol(solution, instance, path, options))
            if score.feasible:
                return Bracket(score.standing)
            notice(f"{solution}: not used as the best-known plan: {score.violations[0]}")
    return Bracket()
