"""Reading the sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..plumbing.files import read_bytes, require_unpacked_size
from .sheet import Row, Sheet, Stored, Unusable, tidy

_MOST_ROWS = 2**20
_MOST_CELLS = 50_000_000


def read_workbook(path: Path) -> dict[str, Sheet]:
    """Each sheet by its name. A formula gives the value that was saved with it."""
    import openpyxl

    data = io.BytesIO(read_bytes(path))
    try:
        _require_harmless(data)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(data, read_only=True, data_only=True, keep_links=False)
            return {sheet.title: Sheet(_rows(sheet)) for sheet in book.worksheets}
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


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs state too small a size, and rows would be lost
    rows, cells = [], 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > _MOST_ROWS or cells > _MOST_CELLS:
            raise InputError(
                f"the sheet {sheet.title} is beyond the limit of {_MOST_ROWS:,} rows "
                f"and {_MOST_CELLS:,} cells"
            )
        if any(texts := [_text(cell) for cell in row]):
            rows.append((number, texts))
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unusable(f"the error {value}")
    if isinstance(value, str | bool):
        return tidy(str(value))
    if not isinstance(value, int | float):
        return Unusable(f"the date or time {value}")
    if value % 1 == 0:
        padded = re.fullmatch(r"0+", cell.number_format or "")
        return Stored.of(str(int(value)).zfill(len(padded[0]) if padded else 0), float(value))
    return Stored.of(f"{value:.15g}", value)
