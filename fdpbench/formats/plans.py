"""Reading and writing a plan in any format, chosen by the file's extension."""

from dataclasses import replace
from pathlib import Path

from ..errors import InputError, located, notice
from ..model.checker import check
from ..model.instance import Instance
from ..model.known import Known
from ..model.plan import Plan
from . import Rounding
from .files import kind_of, read_text, stem_of, write_file
from .geojson import dump_geojson, require_positions
from .instances import ReadOptions, read_instance
from .plan_json import dump_plan, parse_plan
from .route_sheet import dump_route_sheet, parse_route_sheet
from .vrplib_solution import StatedCost, dump_sol, parse_sol

_WRITERS = {
    ".json": lambda _, plan: dump_plan(plan),
    ".csv": dump_route_sheet,
    ".sol": dump_sol,
    ".geojson": dump_geojson,
}


def read_plan(
    path: Path, instance: Instance, source: Path | None = None, options: ReadOptions | None = None
) -> Plan:
    """`source` and `options` tell how the instance was read, to explain a `.sol` file's cost."""
    with located(path):
        if kind_of(path) in (".geojson", ".xlsx"):
            raise InputError("a plan is read from .json, .csv or .sol")
        text = read_text(path)
        if kind_of(path) in (".csv", ".tsv"):
            return parse_route_sheet(text, instance)
        if kind_of(path) != ".sol":
            return parse_plan(text)
        plan, stated = parse_sol(text, instance)
    travel = check(instance, plan).travel
    if stated and not stated.matches(travel):
        advice = _other_rounding(plan, stated, source, options or ReadOptions())
        notice(f"{path}: it states the cost {stated.value:.15g}, not {travel:.12g}{advice}")
    return plan


def _other_rounding(
    plan: Plan, stated: StatedCost, source: Path | None, options: ReadOptions
) -> str:
    if source is None or kind_of(source) != ".vrp":
        return ""
    other: Rounding = "nearest" if options.rounding == "none" else "none"
    travel = check(read_instance(source, replace(options, rounding=other)), plan).travel
    return f"; --rounding {other} gives the stated cost" if stated.matches(travel) else ""


def published_best(path: Path, instance: Instance, options: ReadOptions) -> Known:
    """The plan of the `.sol` file beside an instance file, as the checker scores it."""
    for end in (".sol", ".SOL", ".sol.gz"):
        if (solution := path.with_name(stem_of(path) + end)).is_file():
            score = check(instance, read_plan(solution, instance, path, options))
            if score.feasible:
                return Known(score.standing)
            notice(f"{solution}: not used as the best-known plan: {score.violations[0]}")
    return Known()


def require_plan_format(path: Path, instance: Instance) -> None:
    """Refuse a target that no plan of the instance could be written to."""
    with located(path):
        if kind_of(path) not in _WRITERS:
            raise InputError(f"the name of a plan must end in {', '.join(_WRITERS)}")
        if kind_of(path) == ".geojson":
            require_positions(instance)


def write_plan(path: Path, instance: Instance, plan: Plan) -> None:
    require_plan_format(path, instance)
    write_file(path, _WRITERS[kind_of(path)](instance, plan))
