"""A workbook to fill in, which `solve` takes as it is."""

import io
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

_ROWS = 2000
"""The drop-down lists reach this far."""
_TERMINALS = f"depots!$A$2:$A${_ROWS}"


class _Column(NamedTuple):
    title: str
    example: str | float | None
    note: str
    choices: str = ""
    """A range, or words with commas between them. Other entries are allowed."""
    is_text: bool = True
    """So that a spreadsheet leaves 007 and 6-10 as they are typed."""


def _number(title: str, example: float | None, note: str) -> _Column:
    return _Column(title, example, note, is_text=False)


_SHEETS = {
    "stations": [
        _Column("id", "1001", "The site. Give it a row for each product that it orders."),
        _Column("name", "North Garage", "Shown on the driver's sheet."),
        _Column("address", "1 Mill Road", "Shown on the driver's sheet."),
        _number("latitude", 51.21, "In degrees. Not needed if the sheet roads has the site."),
        _number("longitude", 0.87, "In degrees."),
        _Column(
            "product", "diesel", "Pick one, or type your own.", "diesel,petrol,premium,kerosene"
        ),
        _number("litres", 9000, "An order that no tanker can load becomes several loads."),
        _Column(
            "window",
            "06:00-12:00",
            "When unloading may begin. Several: 06:00-09:00; 14:00-18:00. Empty: any time.",
        ),
        _number("service time (min)", 25, "How long the stop takes."),
        _Column(
            "priority", "normal", "If not all can be served, high comes first.", "high,normal,low"
        ),
        _Column("status", "confirmed", "A cancelled row is left out.", "confirmed,cancelled"),
        _number(
            "largest tanker (l)", None, "The largest capacity that the site takes. Empty: any."
        ),
        _Column("needs", None, "Equipment that the tanker must have, like: pump; long hose"),
        _Column("load at", None, "The only terminal for this order. Empty: any.", _TERMINALS),
        _Column("order number", "4711", "Shown on the driver's sheet."),
        _Column("note", "ring at the gate", "Shown on the driver's sheet."),
    ],
    "fleet": [
        _Column("id", "T1", "The tanker. For a second shift, give it a second row."),
        _Column("driver", None, "Shown on the driver's sheet."),
        _Column(
            "compartments",
            "7000+7000+6000+5000",
            "Litres. One that is kept for a product: 5000 petrol",
        ),
        _Column("metered", "yes", "No: each stop needs compartments of its own.", "yes,no"),
        _Column("garage", "Harbour", "Where its day begins and ends.", _TERMINALS),
        _Column("terminal", None, "Where it loads, if it leaves its garage empty.", _TERMINALS),
        _Column(
            "reload at", "Harbour", "Where later trips load. Several: Harbour; Railhead", _TERMINALS
        ),
        _number("load time (min)", 30, "At the beginning of each trip."),
        _Column("shift", "05:00-16:00", "It may pass midnight: 22:00-06:00"),
        _Column("break", None, "When the driver's break may begin: 11:00-13:00"),
        _number("break minutes", None, "How long the break lasts."),
        _Column("equipment", None, "What it has, like: pump; long hose"),
        _Column(
            "status",
            "available",
            "A tanker that is out of service is left out.",
            "available,out of service",
        ),
    ],
    "depots": [
        _Column("id", "Harbour", "A terminal or a garage."),
        _number("latitude", 51.1, "In degrees. Not needed if the sheet roads has it."),
        _number("longitude", 1.2, "In degrees."),
        _Column("window", None, "When a loading may begin: 05:00-20:00. Empty: any time."),
        _Column("products", None, "Those that it has, like: diesel; petrol. Empty: all."),
    ],
    "roads": [
        _Column(
            "from",
            None,
            "A site, a depot or a junction. While this sheet is empty, legs are straight, at 60 "
            "km/h.",
        ),
        _Column("to", None, "A site, a depot or a junction."),
        _number("distance (km)", None, "The length of the road."),
        _number("time (min)", None, "How long a tanker takes for it."),
        _Column("oneway", None, "Empty: both ways.", "yes,no"),
    ],
}


def dump_template() -> bytes:
    book = Workbook()
    book.remove(book.active)
    for title, columns in _SHEETS.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for number, column in enumerate(columns, 1):
            _add_column(sheet, number, column)
    book.save(data := io.BytesIO())
    return data.getvalue()


def _add_column(sheet: Any, number: int, column: _Column) -> None:
    head, example = sheet.cell(1, number, column.title), sheet.cell(2, number, column.example)
    head.font, head.fill = Font(bold=True), PatternFill("solid", fgColor="E9EEF3")
    head.comment = Comment(column.note, "fdpbench", height=90, width=280)
    whole = sheet.column_dimensions[head.column_letter]
    whole.width = 4 + max(len(column.title), len(str(column.example or "")), 8)
    if column.is_text:
        whole.number_format = example.number_format = "@"
    if column.choices:
        source = column.choices if column.choices == _TERMINALS else f'"{column.choices}"'
        choices = DataValidation(type="list", formula1=source, allow_blank=True)
        choices.add(f"{head.column_letter}2:{head.column_letter}{_ROWS}")
        sheet.add_data_validation(choices)
