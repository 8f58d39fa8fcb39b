"""Reading and writing a plan in any format, chosen by the file's extension."""

from pathlib import Path

from ..catalogue.published import read_sol
from ..errors import InputError, located
from ..formats.instance_files import ReadOptions
from ..formats.native.plan_json import dump_plan, parse_plan
from ..formats.plumbing.files import kind_of, read_text, write_file
from ..formats.vrplib.solution import dump_sol
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.plan import Plan
from .geojson import dump_geojson, require_positions
from .route_sheet import dump_route_sheet, parse_route_sheet

_WRITERS = {
    ".json": lambda instance, plan: dump_plan(
        plan, itineraries(instance, plan) if instance.rules else ()
    ),
    ".csv": dump_route_sheet,
    ".sol": dump_sol,
    ".geojson": dump_geojson,
}


def read_plan(
    path: Path, instance: Instance, source: Path | None = None, options: ReadOptions | None = None
) -> Plan:
    """`source` and `options` tell how the instance was read, to explain a `.sol` file's cost."""
    if kind_of(path) == ".sol":
        return read_sol(path, instance, source, options or ReadOptions())
    with located(path):
        if kind_of(path) in (".geojson", ".xlsx"):
            raise InputError("a plan is read from .json, .csv or .sol")
        text = read_text(path, options.encoding if options else None, has_names=True)
        if kind_of(path) in (".csv", ".tsv"):
            return parse_route_sheet(text, instance)
        return parse_plan(text)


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
