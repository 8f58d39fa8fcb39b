"""A cost matrix: a row for each origin, and a column for each destination."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import listed, quoted
from ...model.arrays import Floats
from ...model.limits import require_count
from ...model.network import Network
from .. import Decimal
from ..plumbing.ids import Spellings
from .header import HEADER_WITHIN
from .numbers import clock_minutes, marks_shown, means_none, parse_number, readings
from .sheet import Row, Sheet, cell_name, require_usable
from .titles import read_title, unit_named
from .units import UNIT_OF, Unit

_MOST_CHECKED_FOR_DETOURS = 400


class Matrix(NamedTuple):
    names: list[str]
    entries: Floats
    """NaN where there is no road."""
    unit: Unit | None
    """The one that its corner, a title above it or its cells give."""


def find_matrix(
    sheets: Iterable[Sheet],
    decimal: Decimal | None,
    wanted: Collection[str],
    first_node: int | None = None,
) -> Matrix | None:
    """None unless most labels of some row are also the labels of the rows below it.

    `wanted` are the places that the other tables name.
    """
    for sheet in sheets:
        sheet = _labelled(sheet, wanted, first_node)
        for index, (_, header) in enumerate(sheet.rows[:HEADER_WITHIN]):
            rows = sheet.rows[index + 1 :]
            corner = min((_first_filled(cells) for _, cells in rows[:HEADER_WITHIN]), default=0)
            labels = {cells[corner] for _, cells in rows if corner < len(cells)} - {""}
            if len(header) < len(labels) / 2:
                continue
            header = [*map(Spellings(labels).meant, header)]
            if len(labels.intersection(header[corner + 1 :])) > max(1, len(labels) / 2):
                if sheet.fault:
                    raise InputError(sheet.fault)
                names = _labels(header, rows, corner)
                if passed := [t for t in header[corner + 1 :] if t and t not in names]:
                    notice(f"columns of the matrix passed over: {listed(map(quoted, passed))}")
                costs = _costs(sheet, rows, corner, names, decimal)
                return Matrix(list(names), costs, _unit(sheet, index, corner))
    return None


def _unit(sheet: Sheet, index: int, corner: int) -> Unit | None:
    header, first = sheet.rows[index][1], sheet.rows[index + 1][1][corner + 1 :]
    if any(not cell.isdecimal() and clock_minutes(cell) is not None for cell in first):
        return UNIT_OF["min"]
    titles = [*header[: corner + 1], *(cell for _, cells in sheet.rows[:index] for cell in cells)]
    units = (unit_named(title) or read_title(title).unit for title in titles if title)
    return next((u for u in units if u and u.dimension in ("distance", "duration")), None)


def _labelled(sheet: Sheet, wanted: Collection[str], first_node: int | None) -> Sheet:
    """A square of bare numbers, with or without a header, with labels put beside it."""
    rows = sheet.rows
    if rows and _is_bare(rows[1:]) and len(rows[0][1]) == len(rows) - 1 and all(rows[0][1]):
        labels, rows = rows[0][1], rows[1:]
    elif _is_bare(rows) and first_node is not None:
        labels = [str(first_node + place) for place in range(len(rows))]
    elif _is_bare(rows) and rows[0][1][0] and not {*rows[0][1][1:]}.issuperset(wanted):
        raise InputError(
            "the matrix has no labels; give it a first row and a first column of ids, or number "
            "its rows with --first-node 0 or --first-node 1"
        )
    else:
        return sheet
    lines = [(number, [label, *cells]) for (number, cells), label in zip(rows, labels, strict=True)]
    return replace(sheet, rows=[(0, ["", *labels]), *lines], margin=1)


def _is_bare(rows: list[Row]) -> bool:
    """Whether the rows are a square of numbers with nothing on its diagonal."""
    if len(rows) < 2 or any(len(cells) != len(rows) for _, cells in rows):
        return False
    edge = (cell for _, cells in rows for cell in (cells[0], cells[-1]))
    diagonal = (cells[place] for place, (_, cells) in enumerate(rows))
    return all(readings(cell) or not _is_road(cell) for cell in edge) and not any(
        _is_road(cell) and {*readings(cell).values()} != {0} for cell in diagonal
    )


def _first_filled(cells: list[str]) -> int:
    return next(column for column, cell in enumerate(cells) if cell)


def _labels(header: list[str], rows: list[Row], corner: int) -> dict[str, int]:
    """The column of each label. One with neither a row nor a number holds remarks."""
    down = ["".join(cells[corner : corner + 1]) for _, cells in rows]
    across = [
        (label, column)
        for column, label in enumerate(header)
        if label and column > corner and (label in down or _has_numbers(rows, column))
    ]
    require_count("roads", len(across) * (len(across) - 1) // 2)
    for kind, labels in (("columns", [label for label, _ in across]), ("rows", down)):
        label, times = Counter(labels).most_common(1)[0]
        if times > 1:
            raise InputError(f"{times} {kind} of the matrix have the label {quoted(label)}")
    columns = {str(label): column for label, column in across}
    for (number, cells), label in zip(rows, down, strict=True):
        if label not in columns:
            raise InputError(f"{cell_name(number, corner)}: no column is labelled {quoted(label)}")
        if any(cells[len(header) :]):
            raise InputError(f"row {number}: it has more cells than the header")
    for label, _ in across:
        require_usable(label)
        if label not in down:
            raise InputError(f"the matrix has a column for {quoted(label)}, but no row")
    return columns


def _has_numbers(rows: list[Row], column: int) -> bool:
    return any(readings(cells[column]) for _, cells in rows if column < len(cells))


def _costs(
    sheet: Sheet, rows: list[Row], corner: int, labels: dict[str, int], decimal: Decimal | None
) -> Floats:
    shown = marks_shown(cell for _, cells in rows for cell in cells[corner + 1 :])
    mark = next(iter(shown)) if len(shown) == 1 else decimal
    costs, place = np.full((len(labels),) * 2, np.nan), {name: i for i, name in enumerate(labels)}
    for number, cells in rows:
        origin = place[cells[corner]]
        for target, column in enumerate(labels.values()):
            if target != origin and column < len(cells) and _is_road(cells[column]):
                try:
                    minutes = None if cells[column].isdecimal() else clock_minutes(cells[column])
                    if minutes is None:
                        minutes = parse_number(cells[column], mark, sheet.delimiter)
                    costs[origin, target] = minutes
                    if costs[origin, target] < 0:
                        raise InputError(f"it is {quoted(cells[column])}; it must not be negative")
                except InputError as error:
                    raise InputError(
                        f"{cell_name(number, column - sheet.margin)}: {error}"
                    ) from None
    return costs


def _is_road(cell: str) -> bool:
    return bool(cell) and not means_none(cell)


def network_of(matrix: Matrix, directed: bool) -> Network:
    """A matrix that is symmetric, or has only one of its halves, means two-way roads."""
    names, costs, _ = matrix
    tails, heads = np.nonzero(~np.isnan(costs))
    half = (tails < heads).all() or (tails > heads).all()
    two_way = not directed and (half or np.array_equal(costs, costs.T, equal_nan=True))
    if free := int((costs == 0).sum()):
        notice(f"the matrix has a 0, a free road, in {free:,} cells; an empty cell means no road")
    if len(names) <= _MOST_CHECKED_FOR_DETOURS and any(
        (costs[:, [via]] + costs[via] < costs * (1 - 1e-9)).any() for via in range(len(names))
    ):
        notice("some detours are cheaper than the matrix's entry; --legs direct keeps the entries")
    return Network.build(names, tails, heads, costs[tails, heads], not two_way)
