"""VRPLIB instances and their families: depots, a cost between each two nodes, and `direct` legs."""

from typing import Any

import numpy as np

from ...errors import InputError
from ...model.instance import Instance
from ...model.parties import Station
from .. import Rounding
from .fleet import Fleet
from .nodes import Nodes
from .text import VrpText

# Each type, with the rounding of legs under which its published solutions cost what they state.
_TYPES = {
    **dict.fromkeys(("CVRP", "ACVRP", "VRP", "DCVRP", "OVRP", "MDVRP", "TSP", "ATSP"), "nearest"),
    **dict.fromkeys(("HFVRP", "HVRP"), "nearest"),
    **dict.fromkeys(("VRPTW", "CVRPTW", "MTVRPTW", "MTVRPTWR"), "tenths"),
    **dict.fromkeys(("SDVRPTW", "MDVRPTW"), "thousandths"),
}
_KEYS = """TYPE DIMENSION EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_SECTION
DISPLAY_DATA_SECTION DEMAND_SECTION DEPOT_SECTION EDGE_WEIGHT_SECTION TIME_WINDOW_SECTION
SERVICE_TIME SERVICE_TIME_SECTION RELEASE_TIME_SECTION"""


def parse_vrp(text: str, name: str, vehicles: int | None, rounding: Rounding | None) -> Instance:
    """Ids are the file's node numbers."""
    file = VrpText(text)
    file.refuse_all_but([*_KEYS.split(), *Fleet.KEYS])
    if (kind := file.word("TYPE") if "TYPE" in file else "CVRP") not in _TYPES:
        raise InputError(f"its TYPE is {kind}; fdpbench models {', '.join(_TYPES)}")
    nodes = Nodes(file)
    depots, rules = _depots(file, nodes), _node_rules(file, nodes, kind)
    for depot in depots:
        for key in ("demand", "service_time", "ready"):
            if rules[depot].get(key):
                raise InputError(f"the depot, node {depot}, has a {key}; it must be 0")
    fleet = Fleet(file, nodes, kind, vehicles, name)
    admitted, every = fleet.admitted(), dict[str, Any]()
    if "SERVICE_TIME" in file:
        every["service_time"] = file.number("SERVICE_TIME")
    stations = tuple(
        Station(node, **every | own, vehicles=admitted.get(node))
        for node, own in rules.items()
        if node not in depots
    )
    windows = {depot: rules[depot].get("window") for depot in depots}
    usual = "none" if fleet.has_costs else _TYPES[kind]
    network = nodes.network(rounding or usual, name, rounding is not None)
    return Instance(name, stations, fleet.vehicles(windows), network, legs="direct")


def _depots(file: VrpText, nodes: Nodes) -> list[str]:
    if "DEPOT_SECTION" not in file:
        return nodes.ids[:1]
    numbers = file.flat("DEPOT_SECTION")
    if not (depots := nodes.named("DEPOT_SECTION", numbers[numbers != -1])):
        raise file.fault("DEPOT_SECTION", "DEPOT_SECTION names no depot")
    return depots


def _node_rules(file: VrpText, nodes: Nodes, kind: str) -> dict[str, dict[str, Any]]:
    """The keywords of Station for each node."""
    free = kind.endswith("TSP") and "DEMAND_SECTION" not in file
    columns = {"demand": np.zeros(nodes.count) if free else nodes.values("DEMAND_SECTION")[:, 0]}
    for keyword, key in (("service_time", "SERVICE_TIME"), ("ready", "RELEASE_TIME")):
        if f"{key}_SECTION" in file:
            columns[keyword] = nodes.values(f"{key}_SECTION")[:, 0]
    if "TIME_WINDOW_SECTION" in file:
        columns["window"] = nodes.values("TIME_WINDOW_SECTION", 2)
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return {
        node: dict(zip(columns, row, strict=True))
        for node, row in zip(nodes.ids, rows, strict=True)
    }
