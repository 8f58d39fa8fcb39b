"""VRPLIB instances: a depot, a cost between each two nodes, and `direct` legs."""

from typing import Any

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.arrays import Floats
from ...model.instance import Instance, Station, Vehicle
from ...model.limits import require_count
from ...model.network import Network
from .. import Rounding
from .text import parse_fields

_TYPES = ("CVRP", "ACVRP", "VRP", "HFVRP", "HVRP")
_OTHER_TYPES = {"OVRP": "open routes", "TW": "time windows", "DCVRP": "a route-length limit"}
_PLANAR: dict[str, Any] = {
    "EUC_2D": np.asarray,
    "EXACT_2D": np.asarray,
    "CEIL_2D": np.ceil,
    "FLOOR_2D": np.floor,
}
# Each triangular layout: is it the lower half, read by rows, and how far from the diagonal?
_TRIANGLES = {
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (True, 1)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (True, 0)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (False, 1)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (False, 0)),
}


def parse_vrp(text: str, name: str, vehicles: int | None, rounding: Rounding) -> Instance:
    """Ids are the file's node numbers."""
    fields = parse_fields(text)
    if (kind := str(fields.get("type", "CVRP"))) not in _TYPES:
        rule = next((f" ({words})" for key, words in _OTHER_TYPES.items() if key in kind), "")
        raise InputError(f"its TYPE is {kind}{rule}, which fdpbench does not model")
    ids = [str(node + 1) for node in range(fields["dimension"])]
    depot, demand = _depot(fields), _required(fields, "demand", "DEMAND_SECTION").tolist()
    if demand[depot]:
        raise InputError(f"the depot, node {ids[depot]}, has a demand; it must be 0")
    stations = tuple(Station(i, d) for i, d in zip(ids, demand, strict=True) if i != ids[depot])
    capacities = enumerate(_capacities(fields, vehicles, name), 1)
    fleet = tuple(Vehicle(str(v), size, ids[depot], ids[depot]) for v, size in capacities)
    costs = _costs(fields)
    if rounding == "nearest":
        if fields["edge_weight_type"] != "EUC_2D" and (costs % 1).any():
            notice(f"{name}: its costs are rounded to whole numbers; --rounding none keeps them")
        costs = np.where(costs < 0, costs, np.floor(costs + 0.5))
    np.fill_diagonal(costs, 0)
    directed = not np.array_equal(costs, costs.T)
    tails, heads = (
        np.nonzero(~np.eye(len(ids), dtype=bool)) if directed else np.triu_indices(len(ids), 1)
    )
    xy = fields.get("node_coord", fields.get("display_data"))
    network = Network.build(ids, tails, heads, costs[tails, heads], directed, xy)
    return Instance(name, stations, fleet, network, legs="direct")


def _required(fields: dict[str, Any], key: str, name: str) -> Any:
    if key not in fields:
        raise InputError(f"{name} is missing")
    return fields[key]


def _depot(fields: dict[str, Any]) -> int:
    depots = [node for node in fields.get("depot", [1]) if node != -1]
    if len(depots) > 1:
        raise InputError("DEPOT_SECTION has several depots, which this reader does not model")
    if not depots or depots[0] not in range(1, fields["dimension"] + 1):
        raise InputError(f"DEPOT_SECTION must name a node from 1 to {fields['dimension']}")
    return int(depots[0]) - 1


def _capacities(fields: dict[str, Any], vehicles: int | None, name: str) -> list[float]:
    capacity = _required(fields, "capacity", "CAPACITY")
    own = fields.get("vehicles", len(capacity) if np.ndim(capacity) else None)
    if own and vehicles not in (None, own):
        notice(f"{name}: the file has {own} vehicles, so --vehicles is ignored")
    if np.ndim(capacity) and len(capacity) != own:
        raise InputError(f"CAPACITY_SECTION has {len(capacity)} rows, and VEHICLES is {own}")
    count = own or vehicles or max(1, fields["dimension"] - 1)
    require_count("vehicles", count)
    return [float(size) for size in np.broadcast_to(capacity, count)]


def _costs(fields: dict[str, Any]) -> Floats:
    kind = _required(fields, "edge_weight_type", "EDGE_WEIGHT_TYPE")
    if kind == "EXPLICIT":
        layout = _required(fields, "edge_weight_format", "EDGE_WEIGHT_FORMAT")
        weights = _required(fields, "edge_weight", "EDGE_WEIGHT_SECTION")
        return _matrix(layout, weights, fields["dimension"])
    if kind not in _PLANAR:
        raise InputError(
            f"EDGE_WEIGHT_TYPE is {quoted(kind)}; it must be EXPLICIT or {', '.join(_PLANAR)}"
        )
    x, y = _required(fields, "node_coord", "NODE_COORD_SECTION").T
    return np.asarray(_PLANAR[kind](np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)))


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
