"""Writing CSV in which a user's text can never be taken for a formula."""

import csv
import math
import re
from collections.abc import Iterable

# A spreadsheet runs what starts with one of these. Text that already has the guarding apostrophe
# in front of one gets another, so that `unguarded` can always take one off.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r\n])")


def dump_csv(rows: Iterable[Iterable[object]]) -> str:
    """Text is guarded, numbers are not, and None or NaN is an empty cell."""
    lines = _Lines()
    # The writer's own line end, "\r\n", makes it quote both kinds of break.
    csv.writer(lines).writerows(map(_cell, row) for row in rows)
    return "".join(lines)


class _Lines(list[str]):
    def write(self, line: str) -> None:
        self.append(line.removesuffix("\r\n") + "\n")


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _cell(value: object) -> object:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    return value
