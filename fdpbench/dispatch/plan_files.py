"""Reading and writing a plan in any format, chosen by the file's extension."""

from collections.abc import Sequence
from pathlib import Path

from ..catalogue.published import read_sol
from ..errors import InputError, located
from ..formats.instance_files import ReadOptions
from ..formats.native.plan_json import dump_plan, parse_plan
from ..formats.plumbing.files import kind_of, read_text, write_file
from ..formats.tables.sheet import Sheet, text_sheets
from ..formats.tables.workbook import read_workbook
from ..formats.vrplib.solution import dump_sol
from ..messages.notices import notice
from ..messages.wording import listed
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.plan import Plan
from ..model.timetables import with_timetables
from .briefing import Briefing
from .geojson import dump_geojson, require_positions
from .labels import label_objects
from .route_sheet.rows import SHEET, dump_route_sheet, parse_route_sheet

_WRITERS = {
    ".json": lambda instance, plan: dump_plan(
        plan, itineraries(instance, plan) if instance.rules else (), **label_objects(instance)
    ),
    ".csv": dump_route_sheet,
    ".sol": dump_sol,
    ".geojson": dump_geojson,
}
FOR_PEOPLE = (".html", ".xlsx")


def read_plan(
    path: Path,
    instance: Instance,
    source: Path | None = None,
    options: ReadOptions | None = None,
    as_timed: bool = False,
) -> Plan:
    """`source` and `options` tell how the instance was read, to explain a `.sol` file's cost.

    `as_timed`, each route has the timetable that the file shows for it.
    """
    if kind_of(path) == ".sol":
        return read_sol(path, instance, source, options or ReadOptions())
    with located(path):
        if kind_of(path) in (".geojson", ".html", ".xls", ".ods"):
            raise InputError("a plan is read from .json, .csv, .xlsx or .sol")
        if kind_of(path) in (".xlsx", ".xlsm"):
            return parse_route_sheet([_plan_sheet(path)], instance, as_timed)
        text = read_text(path, options.encoding if options else None, has_names=True)
        if kind_of(path) in (".csv", ".tsv"):
            return parse_route_sheet(text_sheets(text), instance, as_timed)
        return parse_plan(text, as_timed)


def _plan_sheet(path: Path) -> Sheet:
    book = {
        title.strip().casefold(): sheet
        for title, sheet in read_workbook(path).items()
        if sheet.rows
    }
    if SHEET not in book and len(book) != 1:
        raise InputError(f"it has no sheet named {SHEET}; it has {listed(book) or 'none'}")
    sheet = book.get(SHEET) or next(iter(book.values()))
    for remark in (*[f"only its sheet {SHEET!r} is read"] * (len(book) > 1), *sheet.remarks):
        notice(f"{path}: {remark}")
    return sheet


def require_plan_format(path: Path, instance: Instance) -> None:
    """Refuse a target that no plan of the instance could be written to."""
    with located(path):
        if kind_of(path) not in (kinds := (*FOR_PEOPLE, *_WRITERS)):
            raise InputError(f"the name of a plan must end in {', '.join(kinds)}")
        if kind_of(path) == ".geojson":
            require_positions(instance)


def write_plan(
    path: Path,
    instance: Instance,
    plan: Plan,
    changes: Sequence[str] = (),
    solved: bool = True,
    changed: Sequence[str] = (),
) -> None:
    """`changed` names the vehicles whose sheets must be printed again."""
    require_plan_format(path, instance)
    if plan.now is not None:
        plan = with_timetables(instance, plan)
    if kind_of(path) == ".html":
        from .page.page import dump_page

        write_file(path, dump_page(Briefing.of(instance, plan, changes, solved, changed)))
    elif kind_of(path) == ".xlsx":
        from .plan_workbook import dump_workbook

        write_file(path, dump_workbook(Briefing.of(instance, plan, changes, solved, changed)))
    else:
        write_file(path, _WRITERS[kind_of(path)](instance, plan))
