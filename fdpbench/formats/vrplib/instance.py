"""VRPLIB instances: depots, a cost between each two nodes, and `direct` legs."""

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...model.instance import Instance, Station, Vehicle
from ...model.limits import require_count
from .. import Rounding
from .nodes import Nodes
from .text import VrpText

_TYPES = ("CVRP", "ACVRP", "VRP", "HFVRP", "HVRP", "TSP", "ATSP")
_OTHER_TYPES = {"OVRP": "open routes", "TW": "time windows", "DCVRP": "a route-length limit"}
_KEYS = """TYPE DIMENSION CAPACITY VEHICLES EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_SECTION
DISPLAY_DATA_SECTION DEMAND_SECTION CAPACITY_SECTION DEPOT_SECTION EDGE_WEIGHT_SECTION"""


def parse_vrp(text: str, name: str, vehicles: int | None, rounding: Rounding | None) -> Instance:
    """Ids are the file's node numbers."""
    file = VrpText(text)
    file.refuse_all_but(_KEYS.split())
    if (kind := file.word("TYPE") if "TYPE" in file else "CVRP") not in _TYPES:
        rule = next((f" ({words})" for key, words in _OTHER_TYPES.items() if key in kind), "")
        raise InputError(f"its TYPE is {kind}{rule}, which fdpbench does not model")
    nodes, tour = Nodes(file), kind.endswith("TSP")
    depot = _depot(file, nodes)
    free = tour and "DEMAND_SECTION" not in file
    demand = np.zeros(nodes.count) if free else nodes.values("DEMAND_SECTION")[:, 0]
    stations = dict(zip(nodes.ids, demand.tolist(), strict=True))
    if stations.pop(depot):
        raise InputError(f"the depot, node {depot}, has a demand; it must be 0")
    count = _fleet_size(file, vehicles, name) or (1 if tour else max(1, nodes.count - 1))
    capacities = [1.0] * count if free and "CAPACITY" not in file else _capacities(file, count)
    fleet = tuple(Vehicle(str(v), size, depot, depot) for v, size in enumerate(capacities, 1))
    network = nodes.network(rounding or "nearest", name, rounding is not None)
    return Instance(
        name, tuple(map(Station, stations, stations.values())), fleet, network, legs="direct"
    )


def _depot(file: VrpText, nodes: Nodes) -> str:
    if "DEPOT_SECTION" not in file:
        return nodes.ids[0]
    numbers = file.flat("DEPOT_SECTION")
    depots = nodes.named("DEPOT_SECTION", numbers[numbers != -1])
    if len(depots) != 1:
        raise file.fault("DEPOT_SECTION", "DEPOT_SECTION must name one depot")
    return depots[0]


def _fleet_size(file: VrpText, wanted: int | None, name: str) -> int | None:
    own = len(file.rows("CAPACITY_SECTION")) if "CAPACITY_SECTION" in file else None
    own = file.count("VEHICLES") if "VEHICLES" in file else own
    if own and wanted not in (None, own):
        notice(f"{name}: the file has {own} vehicles, so --vehicles is ignored")
    require_count("vehicles", own or 0)
    return own or wanted


def _capacities(file: VrpText, count: int) -> list[float]:
    if "CAPACITY_SECTION" in file:
        return list(file.table("CAPACITY_SECTION", 2, count)[:, 1].tolist())
    return [file.number("CAPACITY")] * count
