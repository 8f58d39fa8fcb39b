"""The nodes of a `.vrp` file: their numbers, their values, and the costs between them."""

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.arrays import Floats
from ...model.legs import AnyNetwork
from ...model.limits import require_count
from ...model.network import Network
from ...model.straight import ROUNDINGS, StraightNetwork
from .text import VrpText

_PLANAR = {"EUC_2D": None, "EXACT_2D": None, "CEIL_2D": "up", "FLOOR_2D": "down"}
_POSITIONS = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
# Each triangular layout: is it the lower half, read by rows, and how far from the diagonal?
_TRIANGLES = {
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (True, 1)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (True, 0)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (False, 1)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (False, 0)),
}


class Nodes:
    """In the order of their numbers, which need not start at 1 or follow each other."""

    def __init__(self, file: VrpText) -> None:
        self._file, self.count = file, file.count("DIMENSION")
        require_count("stations", self.count - 1)
        numbers = np.arange(1.0, self.count + 1)
        if key := next((key for key in (*_POSITIONS, "DEMAND_SECTION") if key in file), None):
            numbers = self._table(key, 2 if key in _POSITIONS else 1)[:, 0]
        self._numbers, self.ids = numbers, [f"{number:.0f}" for number in numbers]

    def values(self, key: str, width: int = 1) -> Floats:
        table = self._table(key, width)
        if not np.array_equal(table[:, 0], self._numbers):
            raise self._file.fault(key, "the section numbers its nodes unlike the first section")
        return table[:, 1:]

    def _table(self, key: str, width: int) -> Floats:
        return self._file.table(key, 1 + width, self.count, named=key in _POSITIONS)

    def named(self, key: str, numbers: Floats) -> list[str]:
        if len(unknown := numbers[~np.isin(numbers, self._numbers)]):
            raise self._file.fault(key, f"{key} names {unknown[0]:g}, which is not a node")
        return [f"{number:.0f}" for number in numbers]

    def network(self, rounding: str, name: str, chosen: bool) -> AnyNetwork:
        """`chosen` tells whether the user asked for this rounding."""
        file, kind = self._file, self._file.word("EDGE_WEIGHT_TYPE")
        key = next((key for key in _POSITIONS if key in file), None)
        if key and any(len(line.split()) > 3 for _, line in file.rows(key)):
            notice(f"{name}: the names after its coordinates are passed over; ids are its numbers")
        rounded = f"{name}: its costs are rounded ({rounding}); --rounding none keeps them"
        if kind in _PLANAR:
            if kind == "EXACT_2D" and rounding != "none" and not chosen:
                notice(rounded)
            xy = self.values("NODE_COORD_SECTION", 2)
            return StraightNetwork(tuple(self.ids), xy, rounding=_PLANAR[kind] or rounding)
        if kind != "EXPLICIT":
            raise InputError(
                f"EDGE_WEIGHT_TYPE is {quoted(kind)}; it must be EXPLICIT or {', '.join(_PLANAR)}"
            )
        require_count("roads", self.count * (self.count - 1) // 2)
        exact = _matrix(
            file.word("EDGE_WEIGHT_FORMAT"), file.flat("EDGE_WEIGHT_SECTION"), self.count
        )
        np.fill_diagonal(exact, 0)
        costs = np.where(exact < 0, exact, ROUNDINGS[rounding](exact))
        if not (chosen or np.array_equal(costs, exact)):
            notice(rounded)
        directed = not np.array_equal(costs, costs.T)
        pairs = np.nonzero(~(np.eye if directed else np.tri)(self.count, dtype=bool))
        return Network.build(
            self.ids,
            pairs[0],
            pairs[1],
            costs[pairs],
            directed,
            self.values(key, 2) if key else None,
        )


def _matrix(layout: str, weights: Floats, nodes: int) -> Floats:
    if layout not in ("FULL_MATRIX", *_TRIANGLES):
        raise InputError(f"EDGE_WEIGHT_FORMAT is {quoted(layout)}, which is not a known layout")
    lower, offset = _TRIANGLES.get(layout, (None, 0))
    count = nodes**2 if lower is None else (nodes - offset) * (nodes - offset + 1) // 2
    if len(weights) != count:
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {len(weights):,} numbers; a {layout} of {nodes:,} nodes "
            f"has {count:,}"
        )
    if lower is None:
        return weights.reshape(nodes, nodes)
    half = np.zeros((nodes, nodes))
    half[np.tril_indices(nodes, -offset) if lower else np.triu_indices(nodes, offset)] = weights
    return half + half.T
