"""A grid of cells, and reading one from delimited text."""

import csv
import datetime
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from ...errors import InputError

_DELIMITERS = "\t;,|"
RETYPE = "format the cell as text and type it again"


class Stored(str):
    """A workbook cell that holds a number: its text is for ids, and its value needs no parsing."""

    value: float
    shared = False
    """Whether it is merged with other cells."""

    @classmethod
    def of(cls, text: str, value: float) -> Self:
        cell = cls(text)
        cell.value = value
        return cell


class Unusable(str):
    """Says what is wrong with a workbook's cell. It matters only if its column is used."""

    shown = ""
    """What a spreadsheet shows there."""


class TimeCell(Unusable):
    """A workbook cell that holds a time of day or a duration. It is no id and no amount."""

    minutes: float

    @classmethod
    def of(cls, minutes: float) -> Self:
        cell = cls(f"the time {minutes // 60:.0f}:{minutes % 60:02.0f}; {RETYPE}")
        cell.minutes, cell.shown = minutes, f"{minutes // 60:02.0f}:{minutes % 60:02.0f}"
        return cell


class DateCell(Unusable):
    """A workbook cell that holds a date, with or without a time of day."""

    moment: datetime.datetime

    @classmethod
    def of(cls, moment: datetime.datetime) -> Self:
        cell = cls(f"the date {moment}; {RETYPE}")
        cell.moment, cell.shown = moment, f"{moment:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
        return cell


def as_shown(cell: str) -> str:
    return cell.shown if isinstance(cell, Unusable) else str(cell)


Row = tuple[int, list[str]]
"""The number that an editor shows for the row, and its cells."""


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    """Without the empty ones."""
    delimiter: str | None = None
    """None in a workbook."""
    fault: str | None = None
    """Why the text could not be read to its end with this delimiter."""
    remarks: tuple[str, ...] = ()
    """What the reader of a workbook would not see by looking at it."""
    margin: int = 0
    """How many columns were put in front of the file's own."""


def cell_name(row: int, column: int) -> str:
    """As a spreadsheet shows it: 'row 7, cell B7'."""
    return f"row {row}, cell {column_letters(column)}{row}"


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return letters


def tidy(cell: str) -> str:
    """Without spaces around it, and with é as one character, however the system stores it."""
    return unicodedata.normalize("NFC", cell.strip())


def text_sheets(text: str) -> Iterator[Sheet]:
    """The text split by each delimiter that it may use. Its header tells which is right."""
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    head = text[:100_000]
    candidates = [d for d in _DELIMITERS if d in head] or [","]
    for delimiter in declared[1].replace('"', ",") if declared else candidates:
        yield _split(text, delimiter, skip=1 if declared else 0)


def _split(text: str, delimiter: str, skip: int) -> Sheet:
    rows: list[Row] = []
    number, spaced = 1, delimiter != " "
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=spaced)
    try:
        for cells in reader:
            stripped = [tidy(cell) for cell in cells]
            if any(stripped) and number > skip:
                rows.append((number, stripped))
            if reader.line_num > number and _swallows_rows(cells, delimiter):
                return Sheet(rows, delimiter, f"row {number}: a quotation mark is not closed")
            number = reader.line_num + 1
    except csv.Error as error:
        return Sheet(rows, delimiter, f"row {number}: a quotation mark is not closed ({error})")
    return Sheet(rows, delimiter)


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like further rows of the table."""
    row_like = re.compile(rf"\n[^\n]*{re.escape(delimiter)} ?\d[^\n]*\n")
    return any(row_like.search(cell) for cell in cells)


def require_usable(cell: str) -> None:
    if isinstance(cell, Unusable):
        raise InputError(f"it holds {cell}")
