"""Any instance as a `.vrp` file with an explicit matrix. Node 1 is the depot."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...model.arrays import Floats
from ...model.instance import Instance
from ...model.rules.times import LATEST, Span, limits
from ..plumbing.files import slug
from .solution import numbered

_BEYOND_VRPLIB = {
    "compartments": "compartments",
    "windows": "several windows at a station",
    "priorities": "priorities",
    "terminals": "a terminal's limits, or a tanker that starts empty",
    "breaks": "a driver's break",
}


def why_not_vrplib(instance: Instance) -> str | None:
    """What of the instance such a file cannot state, or None."""
    fleet, first = instance.vehicles, instance.vehicles[0]
    for rule, words in _BEYOND_VRPLIB.items():
        if rule in instance.rules:
            return f"VRPLIB cannot state {words}"
    several_depots = len(numbered(instance)) > len(instance.stations) + 1
    if several_depots or any((v.start, v.end) != (first.start, first.end) for v in fleet):
        return "the VRPLIB file would have one depot, and the vehicles use several"
    if any(v.can_reload and not v.reload_at == (v.start,) == (v.end,) for v in fleet):
        return "VRPLIB cannot state a reload away from the depot"
    if not np.isfinite(_matrix(instance, instance.leg_costs)).all():
        return "VRPLIB cannot state that a leg cannot be driven"
    if "times" not in instance.rules:
        return None
    if not np.array_equal(instance.leg_times, instance.leg_costs):
        return "VRPLIB cannot state a leg's time apart from its cost"
    if any(vehicle.load_time for vehicle in fleet):
        return "VRPLIB cannot state a loading time"
    if any(vehicle.shift != first.shift for vehicle in fleet):
        return "VRPLIB cannot state shifts that differ"
    return None


def dump_vrp(instance: Instance) -> str:
    """Station k is node k + 1, so a `.sol` for this file is also one for the instance.

    Without a start or an end, the legs from or to the depot are free.
    """
    sections = {**_node_sections(instance), **_vehicle_sections(instance)}
    lines = [
        f"NAME : {slug(instance.name)}",
        f"COMMENT : written by fdpbench from the instance {instance.fingerprint}",
        f"TYPE : {'VRPTW' if 'times' in instance.rules else 'CVRP'}",
        f"DIMENSION : {len(instance.stations) + 1}",
        f"VEHICLES : {len(instance.vehicles)}",
    ]
    if len({vehicle.capacity for vehicle in instance.vehicles}) == 1:
        lines.append(f"CAPACITY : {_row(sections.pop('CAPACITY')[0])}")
    lines += ["EDGE_WEIGHT_TYPE : EXPLICIT", "EDGE_WEIGHT_FORMAT : FULL_MATRIX"]
    lines += ["EDGE_WEIGHT_SECTION", *map(_row, _matrix(instance, instance.leg_costs).tolist())]
    for key, rows in sections.items():
        lines += [f"{key}_SECTION", *_numbered_rows(rows)]
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF"]) + "\n"


def _matrix(instance: Instance, legs: Floats) -> Floats:
    vehicle, stations = instance.vehicles[0], range(len(instance.stations))
    start, end = instance.depot_point[vehicle.start], instance.depot_point[vehicle.end]
    return legs[np.ix_([start, *stations], [end, *stations])]


def _node_sections(instance: Instance) -> dict[str, list[list[float]]]:
    stations = instance.stations
    sections = {"DEMAND": [[0.0], *([station.demand] for station in stations)]}
    if "times" in instance.rules:
        spans = [instance.vehicles[0].shift, *(station.window for station in stations)]
        sections["TIME_WINDOW"] = [*map(_closed, spans)]
        sections["SERVICE_TIME"] = [[0.0], *([station.service_time] for station in stations)]
    if any(station.ready for station in stations):
        sections["RELEASE_TIME"] = [[0.0], *([station.ready] for station in stations)]
    return sections


def _vehicle_sections(instance: Instance) -> dict[str, list[list[float]]]:
    fleet, stations = instance.vehicles, instance.stations
    sections = {"CAPACITY": [[vehicle.capacity] for vehicle in fleet]}
    if any(vehicle.max_duration is not None for vehicle in fleet):
        sections["VEHICLES_MAX_DURATION"] = [_closed((0, v.max_duration))[1:] for v in fleet]
    if "reloads" in instance.rules:
        trips = ((v.max_trips or len(stations)) if v.can_reload else 1 for v in fleet)
        sections["VEHICLES_RELOAD_DEPOT"] = [[1] for _ in fleet]
        sections["VEHICLES_MAX_RELOADS"] = [[count - 1] for count in trips]
    if "access" in instance.rules:
        sections["VEHICLES_ALLOWED_CLIENTS"] = [
            [node for node, station in enumerate(stations, 2) if station.admits(vehicle.id)]
            for vehicle in fleet
        ]
    if "vehicle costs" in instance.rules:
        sections["VEHICLES_FIXED_COST"] = [[vehicle.fixed_cost] for vehicle in fleet]
        sections["VEHICLES_UNIT_DISTANCE_COST"] = [[vehicle.cost_factor] for vehicle in fleet]
    return sections


def _closed(span: Span | None) -> list[float]:
    first, last = limits(span)
    return [first, min(last, LATEST)]


def _numbered_rows(rows: list[list[float]]) -> Iterator[str]:
    return (_row([number, *row]) for number, row in enumerate(rows, 1))


def _row(values: Iterable[float]) -> str:
    return " ".join(f"{value:.15g}" for value in values)
