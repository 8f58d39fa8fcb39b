"""Reading the sheets of an xlsx workbook."""

import datetime
import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..plumbing.files import read_bytes, require_unpacked_size
from .sheet import RETYPE, DateCell, Sheet, Stored, TimeCell, Unusable, tidy
from .sheet_markup import Markup

_MOST_ROWS = 2**20
_MOST_CELLS = 50_000_000
_UNSAVED = Unusable(
    "a formula with no saved value; open the workbook in a spreadsheet program, and save it"
)
# A time of day past midnight is saved as a date in the first days of the calendar.
_FIRST_MIDNIGHT = datetime.datetime(1899, 12, 31)


def read_workbook(path: Path) -> dict[str, Sheet]:
    """Each sheet by its name. A formula gives the value that was saved with it."""
    import openpyxl

    data = io.BytesIO(read_bytes(path))
    try:
        _require_harmless(data)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(data, read_only=True, data_only=True, keep_links=False)
            return {sheet.title: _sheet(sheet) for sheet in book.worksheets}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets every kind of error through from a damaged file
        raise InputError(f"it is not a readable .xlsx workbook ({error})") from None


def _require_harmless(data: io.BytesIO) -> None:
    with zipfile.ZipFile(data) as archive:
        parts = archive.infolist()
        require_unpacked_size(sum(part.file_size for part in parts), len(data.getbuffer()))
        for part in parts:
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(2**16).replace(b"\0", b""):
                    raise InputError(f"{part.filename} declares XML entities, which are refused")


def _sheet(sheet: Any) -> Sheet:
    grid = _grid(sheet)
    with sheet._get_source() as source:
        markup = Markup(source)
    for row, column in markup.unsaved:
        _put(grid.setdefault(row, []), column, _UNSAVED)
    filled = [name for name, area in markup.merged.items() if _spread(grid, *area)]
    remarks = markup.remarks(grid.keys(), filled)
    hidden = ["the sheet is hidden, and is read all the same"] * (sheet.sheet_state != "visible")
    return Sheet(sorted(grid.items()), remarks=(*hidden, *remarks))


def _grid(sheet: Any) -> dict[int, list[str]]:
    sheet.reset_dimensions()  # some programs state too small a size, and rows would be lost
    grid, cells = {}, 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > _MOST_ROWS or cells > _MOST_CELLS:
            raise InputError(
                f"the sheet {sheet.title} is beyond the limit of {_MOST_ROWS:,} rows "
                f"and {_MOST_CELLS:,} cells"
            )
        if any(texts := [_text(cell) for cell in row]):
            grid[number] = texts
    return grid


def _spread(grid: dict[int, list[str]], rows: range, columns: range) -> bool:
    """Give a merged cell's value to each of its rows that holds anything. Returns if that told."""
    first = grid.get(rows[0], [])
    if len(first) <= columns[0] or not (value := first[columns[0]]):
        return False
    lines = [grid[row] for row in grid.keys() & rows] if len(rows) > 1 else [first]
    if len(lines) == 1 and sum(map(bool, first)) == 1:
        return False  # a title
    if isinstance(value, Stored):
        value.shared = True
    for cells in lines:
        for column in columns:
            _put(cells, column, value)
    return len(lines) * len(columns) > 1


def _put(cells: list[str], column: int, value: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = value


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        error = Unusable(f"the error {value}; mend its formula")
        error.shown = str(value)
        return error
    if isinstance(value, str | bool):
        return tidy(str(value))
    if not isinstance(value, int | float):
        return _moment(value)
    if value % 1 == 0:
        padded = re.fullmatch(r"0+", cell.number_format or "")
        return Stored.of(str(int(value)).zfill(len(padded[0]) if padded else 0), float(value))
    return Stored.of(f"{value:.15g}", value)


def _moment(value: Any) -> Unusable:
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_FIRST_MIDNIGHT, value)
    if isinstance(value, datetime.datetime) and 0 <= (value - _FIRST_MIDNIGHT).days < 30:
        value -= _FIRST_MIDNIGHT
    if isinstance(value, datetime.timedelta) and value.days >= 0:
        return TimeCell.of(round(value.total_seconds(), 2) / 60)
    if isinstance(value, datetime.datetime):
        return DateCell.of(value)
    if isinstance(value, datetime.date):
        return DateCell.of(datetime.datetime.combine(value, datetime.time()))
    return Unusable(f"the date {value}; {RETYPE}")
