"""A plan as GeoJSON: a line along the roads for each route, and points for stops and reloads."""

import numpy as np

from ..errors import InputError
from ..formats.native.plan_json import step_objects
from ..formats.native.rule_keys import as_json
from ..formats.plumbing.json_document import Document, dump_document, plain
from ..formats.roads.road_map import could_be_degrees
from ..messages.notices import notice
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.itinerary import Call
from ..model.plan import Plan
from ..model.rules.times import clock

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
    features, reloads = [], []
    visits: dict[str | None, Document] = {}
    routes = [route for route in plan.routes if route.stops]
    for route, day in zip(routes, itineraries(instance, Plan(tuple(routes))), strict=True):
        xy = instance.line_along(instance.driven_nodes(route))
        line = xy[np.r_[True, np.diff(xy, axis=0).any(axis=1)]].tolist()
        about: Document = {
            "vehicle": route.vehicle,
            "stops": list(route.stops),
            "travel": plain(day.travel),
        }
        about |= {"steps": step_objects(route)} if route.reloads else {}
        features.append(_feature("LineString", line * (2 if len(line) == 1 else 1), about))
        for order, call in enumerate((c for c in day.timetable if c.action == "unload"), 1):
            visits[call.place] = {"vehicle": route.vehicle, "order": order, **_when(instance, call)}
        for call in (call for call in day.timetable if call.action == "load" and call.trip > 1):
            facts = {"reload": call.place, "vehicle": route.vehicle, **_when(instance, call)}
            reloads.append(_point(instance, str(call.place), facts))
    for station in instance.stations:
        facts = {"id": station.id, "demand": plain(station.demand)}
        facts |= {} if station.orders is None else {"orders": as_json(station.orders)}
        facts |= visits.get(station.id, {"vehicle": None, "order": None})
        features.append(_point(instance, station.id, facts))
    credit = {"attribution": instance.credit} if instance.credit else {}
    return dump_document({"type": "FeatureCollection", **credit, "features": features + reloads})


def _when(instance: Instance, call: Call) -> Document:
    facts: Document = {"trip": call.trip} if "reloads" in instance.rules else {}
    return facts | ({"begins": clock(call.begins)} if "times" in instance.rules else {})


def _point(instance: Instance, node: str, properties: Document) -> Document:
    network = instance.network
    return _feature("Point", network.xy[network.index[node]].tolist(), properties)


def _feature(kind: str, coordinates: object, properties: Document) -> Document:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}
