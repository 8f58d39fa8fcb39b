"""A table apart from any format. Each renderer escapes its text in its own way."""

import math
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

DASH = "–"


class Cell(NamedTuple):
    text: str
    value: float | None = None
    """The number behind the text, for sorting and for CSV."""
    bold: bool = False


class Column(NamedTuple):
    title: str
    group: str = ""
    """A heading over this column and its neighbours of the same group."""
    numeric: bool = True


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    rows: list[list[Cell]]
    notes: list[str] = field(default_factory=list)
    fixed: int = 1
    """How many leading columns repeat when a wide table is cut into blocks."""
    totals: int = 0
    """How many last rows sum up the others."""

    @property
    def grouped(self) -> bool:
        return any(column.group for column in self.columns)

    def spans(self, chosen: list[int] | None = None) -> list[tuple[str, list[int]]]:
        """Each group heading with its columns. A column without a group stands alone."""
        columns = self.columns
        indices = range(len(columns)) if chosen is None else chosen
        spans = [list(run) for _, run in groupby(indices, key=lambda i: columns[i].group or i)]
        return [(columns[span[0]].group, span) for span in spans]


def text_column(title: str) -> Column:
    return Column(title, numeric=False)


def number(value: Any, digits: int | None = None, bold: bool = False, unit: str = "") -> Cell:
    """With `digits` decimals, or with up to two; a dash if there is no number."""
    if value is None or math.isnan(value):
        return Cell(DASH)
    if digits is None:
        small = 0 < abs(value) < 1
        text = f"{value:.3g}" if small else f"{value:.2f}".rstrip("0").removesuffix(".")
    else:
        text = f"{value:.{digits}f}"
    return Cell(text + unit, float(value), bold)


def percent(value: float, bold: bool = False) -> Cell:
    """Only a gap of exactly nothing is shown as 0."""
    if value == 0:
        return Cell("0%", 0.0, bold)
    return Cell("<0.01%", value, bold) if 0 < value < 0.01 else number(value, 2, bold, "%")


def share(part: Any, whole: Any) -> Cell:
    return Cell(f"{part:.0f}/{whole:.0f}", part / whole if whole else None)
