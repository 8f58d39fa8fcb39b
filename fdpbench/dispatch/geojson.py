"""A plan as GeoJSON: a line along the roads for each route, and points for its calls."""

from collections.abc import Iterator

import numpy as np

from ..errors import InputError
from ..formats.native.plan_json import step_objects
from ..formats.native.rule_keys import as_json
from ..formats.plumbing.json_document import Document, dump_document, plain
from ..formats.roads.road_map import could_be_degrees
from ..messages.notices import notice
from ..model.calls import Call
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.itinerary import Itinerary
from ..model.parties import Station, Vehicle
from ..model.plan import Plan
from ..model.resumed import vehicle_of
from .briefing import moment
from .call_windows import span_in_words
from .whereabouts import rest_of

# Beyond this, coordinates are the metres of some projection. Below, they may be a mere diagram.
_LARGEST_DIAGRAM = 10_000


def require_positions(instance: Instance) -> None:
    network = instance.network
    for name in (*instance.station_point, *filter(None, instance.depot_point)):
        if np.isnan(network.xy[network.index[name]]).any():
            raise InputError(f"GeoJSON needs coordinates, and {name} has none")
    if (largest := np.nanmax(np.abs(network.xy))) > _LARGEST_DIAGRAM:
        raise InputError(
            f"GeoJSON needs degrees, and the coordinates go up to {largest:,.0f}. Import the roads "
            "with their crs, which converts them"
        )
    if not could_be_degrees(network.xy):
        notice("warning: the coordinates are not degrees, so a map will misplace this GeoJSON")


def dump_geojson(instance: Instance, plan: Plan) -> str:
    features: list[Document] = []
    other_calls: list[Document] = []
    visits: dict[str | None, Document] = {}
    days = ((route, day) for route in plan.routes for day in itineraries(instance, Plan((route,))))
    for route, day in days:
        xy = instance.line_along(instance.driven_nodes(route))
        line = xy[np.r_[True, np.diff(xy, axis=0).any(axis=1)][: len(xy)]].tolist()
        about: Document = {
            "vehicle": route.vehicle,
            "stops": list(route.stops),
            "travel": plain(day.travel),
        }
        about |= {"steps": step_objects(route)} if route.reloads else {}
        about |= _labels(vehicle_of(instance, route.vehicle))
        features.append(_feature("LineString", line * (2 if len(line) == 1 else 1), about))
        for order, call in enumerate((c for c in day.timetable if c.action == "unload"), 1):
            visits[call.place] = {"vehicle": route.vehicle, "order": order, **_when(instance, call)}
        for name, window in day.windows.items():
            visits[name]["window"] = span_in_words(window)
        other_calls += _other_calls(instance, day)
    for station in instance.stations:
        facts: Document = {"id": station.id, "demand": plain(station.demand)}
        facts |= {} if station.orders is None else {"orders": as_json(station.orders)}
        facts |= {"priority": station.priority} if "priorities" in instance.rules else {}
        facts |= visits.get(station.id, {"vehicle": None, "order": None})
        features.append(_point(instance, station.id, facts | _labels(station)))
    credit = {"attribution": instance.credit} if instance.credit else {}
    features += other_calls
    return dump_document({"type": "FeatureCollection", **credit, "features": features})


def _other_calls(instance: Instance, day: Itinerary) -> Iterator[Document]:
    """A point for an empty start, for each reload, and for the break."""
    for call in day.timetable:
        reloads = call.action == "load" and day.trips[call.trip - 1].reload is not None
        if (reloads or call.action == "start") and call.place in instance.network.index:
            facts = {"reload" if reloads else "start": call.place, "vehicle": day.vehicle}
            yield _point(instance, str(call.place), facts | _when(instance, call))
    if rest := rest_of(instance, day):
        call, point = rest.call, rest.point_on(instance.line_along(rest.nodes))
        about = {"break": call.place or "on the road", "vehicle": day.vehicle}
        hours = _when(instance, call) | {"ends": moment(call.leaves)}
        yield _feature("Point", point.tolist(), about | hours)


def _labels(party: Station | Vehicle) -> Document:
    return {"labels": party.labels} if party.labels else {}


def _when(instance: Instance, call: Call) -> Document:
    facts: Document = {"trip": call.trip} if "reloads" in instance.rules else {}
    return facts | ({"begins": moment(call.begins)} if "times" in instance.rules else {})


def _point(instance: Instance, node: str, properties: Document) -> Document:
    network = instance.network
    return _feature("Point", network.xy[network.index[node]].tolist(), properties)


def _feature(kind: str, coordinates: object, properties: Document) -> Document:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}
