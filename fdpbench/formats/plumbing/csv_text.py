"""Writing CSV in which a user's text can never be taken for a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable

# A spreadsheet runs what starts with one of these. Text that already has the guarding apostrophe
# in front of one gets another, so that `unguarded` can always take one off.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r\n])")


def dump_csv(rows: Iterable[Iterable[object]]) -> str:
    """Text is guarded, numbers are not, and None or NaN is an empty cell."""
    lines = []
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(map(_cell, row))  # its "\r\n" makes it quote both kinds of break
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _cell(value: object) -> object:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    return value
