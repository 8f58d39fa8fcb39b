"""An instance from a networkx graph."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...errors import InputError, located
from ...messages.wording import quoted
from ...model.instance import Instance
from ...model.legs import LegRule
from ...model.network import NetworkBuilder
from ...model.parties import Station, Vehicle
from ...model.rules.terminals import Terminal

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: "nx.Graph[Any]",
    vehicles: Iterable[Vehicle | float],
    *,
    demand: str = "demand",
    cost: str = "cost",
    service_rate: float = 0.0,
    legs: LegRule = "shortest",
    name: str | None = None,
    stations: Iterable[Station] | None = None,
    time: str | None = None,
    terminals: Iterable[Terminal] = (),
) -> Instance:
    """An instance on any kind of networkx graph.

    Nodes with the attribute `demand` are the stations, and the others are junctions. Each edge
    needs the attribute `cost`. A bare number in `vehicles` is a capacity.

    For the tanker rules, give the `stations` themselves, the attribute with an edge's `time`, and
    the `terminals` that have limits.
    """
    network = NetworkBuilder()
    sites = [replace(station, id=str(station.id)) for station in stations or ()]
    for node, attributes in graph.nodes(data=True):
        with located(f"node {quoted(node)}"):
            if str(node) in network.index:
                raise InputError("another node has the same id as text")
            position = [_number(attributes, axis) for axis in "xy" if axis in attributes]
            network.node(str(node), *position)
            if demand in attributes and stations is None:
                sites.append(Station(str(node), _number(attributes, demand)))
    for tail, head, attributes in graph.edges(data=True):
        with located(f"edge {quoted(tail)} to {quoted(head)}"):
            minutes = None if time is None else _number(attributes, time)
            network.road(str(tail), str(head), _number(attributes, cost), time=minutes)
    if not sites:
        raise InputError(f"no node has the attribute {demand!r}, so there are no stations")
    fleet = tuple(_vehicle(vehicle, number) for number, vehicle in enumerate(vehicles, 1))
    roads = network.build(graph.is_directed())
    name = name or graph.name or "graph"
    return Instance(name, tuple(sites), fleet, roads, service_rate, legs, tuple(terminals))


def _vehicle(vehicle: Vehicle | float, number: int) -> Vehicle:
    if not isinstance(vehicle, Vehicle):
        return Vehicle(str(number), float(vehicle))
    start, end = (None if node is None else str(node) for node in (vehicle.start, vehicle.end))
    return replace(vehicle, id=str(vehicle.id), start=start, end=end)


def _number(attributes: dict[str, Any], key: str) -> float:
    if key not in attributes:
        raise InputError(f"it has no attribute {key!r}")
    try:
        return float(attributes[key])
    except (TypeError, ValueError):
        raise InputError(f"{key} is {quoted(attributes[key])}; it must be a number") from None
