"""A plan as a workbook. Its first sheet can be edited and read back."""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.pagebreak import Break

from ..messages.wording import printable
from .briefing import Briefing, Sheet, litres, moment
from .printed_plan import fills_in_words
from .route_sheet.record import COLUMN, with_record_cells
from .route_sheet.rows import FULL_HEADER, SHEET, Particulars, full_rows, with_units

_HOW_TO = (
    f"To move a stop, cut its row on the sheet '{SHEET}', insert it where it belongs, and type the "
    "vehicle. Then run fdpbench check, with --out to work out the rest afresh."
)
_BOLD, _RED = Font(bold=True), PatternFill("solid", fgColor="FFD9D9")
_GREY = Font(color="999999")
_NOT_IN_XML = re.compile("[\ufffe\uffff]")
_WIDEST = 60
Rows = Iterable[Sequence[object]]


def dump_workbook(briefing: Briefing) -> bytes:
    book = Workbook()
    book.remove(book.active)
    more, recorded = Particulars(briefing.instance), briefing.plan.now is not None
    units = briefing.instance.units
    header = (*with_units(FULL_HEADER, units), "window", "problem", *more.plan_header)
    rows = _plan_rows(briefing, more, header)
    plan = _add_sheet(book, SHEET, (*header, *[COLUMN] * recorded), rows)
    for cell in [*plan.columns][-1] if recorded else ():
        cell.alignment, cell.font = Alignment(wrap_text=False), _GREY
    for row in (row for row in plan.iter_rows(min_row=2) if row[header.index("problem")].value):
        for cell in row:
            cell.fill = _RED
    _add_sheet(book, "totals", ("what", "value"), _totals(briefing))
    if briefing.score.violations:
        _add_sheet(book, "problems", ("problem",), zip(briefing.score.violations))
    unserved = ((name, why, *more.of_station(name)) for name, why in briefing.unserved.items())
    _add_sheet(book, "unserved", ("station", "reason", *more.station_header), unserved)
    titles = "vehicle", "trip", "compartment", "size", "product", "litres", "for"
    _add_sheet(book, "compartments", with_units(titles, units), _holds(briefing))
    _add_drivers(book, briefing, more)
    if briefing.changes:
        _add_sheet(book, "changes", ("change",), zip(briefing.changes))
    for sheet in book.worksheets[1:]:
        sheet.protection.sheet, sheet.protection.formatColumns = True, False
    book.save(data := io.BytesIO())
    return data.getvalue()


def _plan_rows(briefing: Briefing, more: Particulars, header: Sequence[str]) -> Rows:
    timed, unit = briefing.timed, briefing.instance.units.amounts
    for route in briefing.plan.routes:
        rows = (
            [*row, stop.window, stop.fault, *more.of_row(sheet.day, stop.call)]
            for sheet in briefing.sheets
            if sheet.route is route
            for row, stop in zip(full_rows(sheet.day, timed, unit), sheet.stops, strict=True)
        )
        yield from with_record_cells(route, rows, header)


def _totals(briefing: Briefing) -> Iterator[Sequence[object]]:
    yield "instance", briefing.instance.name
    yield "keeps the rules", "yes" if briefing.score.feasible else "no: see the sheet 'problems'"
    yield from briefing.totals().items()
    if briefing.changed:
        yield "sheets to print again", ", ".join(briefing.changed)
    if briefing.instance.credit:
        yield "map data", briefing.instance.credit
    yield "editing", _HOW_TO


def _holds(briefing: Briefing) -> Iterator[Sequence[object]]:
    for sheet in briefing.sheets:
        for trip, holds in enumerate(sheet.holds, 1):
            yield from (
                (sheet.vehicle.id, trip, *h[:-1], ", ".join(h.stations)) for h in holds or ()
            )


def _add_drivers(book: Any, briefing: Briefing, more: Particulars) -> None:
    titles = (
        "vehicle",
        "trip",
        "place",
        "arrive",
        "begin",
        "leave",
        "open",
        "load or delivery",
        "problem",
        *more.header,
    )
    days = [[*_driver_rows(sheet, briefing, more)] for sheet in briefing.sheets]
    drivers, last = _add_sheet(book, "drivers", titles, (row for day in days for row in day)), 1
    for day in days[:-1]:
        drivers.row_breaks.append(Break(id=(last := last + len(day))))
    drivers.oddFooter.right.text = printable(briefing.instance.credit).replace("&", "&&")


def _driver_rows(sheet: Sheet, briefing: Briefing, more: Particulars) -> Iterator[Sequence[object]]:
    timed, unit = briefing.timed, briefing.instance.units.amounts
    for stop in sheet.stops:
        call, words = stop.call, stop.delivery
        if call.action == "load":
            fills = fills_in_words(sheet.day.loading[call.trip - 1] or (), unit)
            words = f"load {fills or litres(call.litres, unit)}"
        elif call.action == "break":
            words = f"break: {words}"
        words = f"done: {words or call.action}" if stop.done else words
        times = (moment(minute) if timed else None for minute in call[-3:])
        row = sheet.vehicle.id, call.trip, stop.place, *times, stop.window, words, stop.fault
        yield *row, *more.of_call(sheet.day, call)
    driving = (f"{name} {value}" for name, value in briefing.driving([sheet]).items())
    for note in (*sheet.notes, *driving):
        yield sheet.vehicle.id, *[None] * 6, note


def _add_sheet(book: Any, title: str, header: Sequence[str], rows: Rows) -> Any:
    sheet, widths = book.create_sheet(title), [0] * len(header)
    for number, row in enumerate([header, *rows], 1):
        for column, value in enumerate(row):
            widths[column] = max(widths[column], _put(sheet.cell(number, column + 1), value))
    for cell, width in zip(sheet[1], widths, strict=True):
        cell.font = _BOLD
        sheet.column_dimensions[cell.column_letter].width = min(width, _WIDEST) + 2
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    return sheet


def _put(cell: Any, value: object) -> int:
    """Text stays text, whatever it begins with. Returns its width."""
    if isinstance(value, float):
        value = value if math.isfinite(value) else None
    if not isinstance(value, str):
        cell.value = value
        return 9
    if value:
        cell.value = _NOT_IN_XML.sub("\ufffd", printable(value))
        cell.data_type, cell.number_format = "s", "@"
        cell.alignment = Alignment(wrap_text=len(value) > _WIDEST)
    return len(value)
