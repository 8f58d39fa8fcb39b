"""What openpyxl's streaming reader leaves out: merged cells, hidden ones and unsaved formulas."""

from collections.abc import Collection
from typing import IO
from xml.parsers import expat

from ...messages.wording import listed
from .sheet import column_letters

_TRUE = ("1", "true")


class Markup:
    """Rows are numbered from 1, and columns from 0."""

    def __init__(self, source: IO[bytes]) -> None:
        self.merged: dict[str, tuple[range, range]] = {}
        self.unsaved: list[tuple[int, int]] = []
        self._hidden_rows: list[int] = []
        self._hidden_columns: list[str] = []
        self._row, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._formula = self._saved = False
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.ParseFile(source)

    def remarks(self, rows: Collection[int], merged: list[str]) -> list[str]:
        said = {
            "hidden rows are read like the others": [
                str(r) for r in self._hidden_rows if r in rows
            ],
            "hidden columns are read like the others": self._hidden_columns,
            "a merged cell counts for each cell that it covers": merged,
        }
        return [f"{remark}: {listed(places)}" for remark, places in said.items() if places]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, hidden = tag.rpartition(":")[2], attributes.get("hidden") in _TRUE
        if tag == "c":
            self._cell, self._formula, self._saved = attributes, False, False
            self._column += 1
        elif tag == "f":
            self._formula = True
        elif tag == "v" and self._formula:
            self._parser.CharacterDataHandler = self._note_value
        elif tag == "row":
            self._row, self._column = int(float(attributes.get("r", self._row + 1))), -1
            self._hidden_rows += [self._row] * hidden
        elif tag == "col" and hidden:
            ends = (column_letters(int(attributes[end]) - 1) for end in ("min", "max"))
            self._hidden_columns.append(" to ".join(dict.fromkeys(ends)))
        elif tag == "mergeCell":
            self.merged[attributes["ref"]] = _area(attributes["ref"])

    def _note_value(self, _: str) -> None:
        self._saved = True

    def _end(self, tag: str) -> None:
        if self._formula and tag.rpartition(":")[2] == "c":
            self._formula, self._parser.CharacterDataHandler = False, None
            if not self._saved and self._cell.get("t") not in ("str", "inlineStr"):
                column = _area(self._cell["r"])[1][0] if "r" in self._cell else self._column
                self.unsaved.append((self._row, column))


def _area(reference: str) -> tuple[range, range]:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return range(top, bottom + 1), range(left - 1, right)
