"""A plan as GeoJSON: a line along the roads for each route, and a point for each station."""

import numpy as np

from ..errors import InputError
from ..formats.plumbing.json_document import Document, dump_document, plain
from ..formats.roads.road_map import could_be_degrees
from ..messages.notices import notice
from ..model.checker import check
from ..model.instance import Instance
from ..model.plan import Plan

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
    network, features = instance.network, []
    visits: dict[str, tuple[str, int]] = {}
    for route in (route for route in plan.routes if route.stops):
        xy = network.xy[instance.driven_nodes(route)]
        xy = xy[np.isfinite(xy[:, 0])]
        line = xy[np.r_[True, np.diff(xy, axis=0).any(axis=1)]].tolist()
        travel = plain(check(instance, Plan((route,))).travel)
        about = {"vehicle": route.vehicle, "stops": list(route.stops), "travel": travel}
        features.append(_feature("LineString", line * (2 if len(line) == 1 else 1), about))
        visits |= {stop: (route.vehicle, place) for place, stop in enumerate(route.stops, 1)}
    for station in instance.stations:
        vehicle, order = visits.get(station.id, (None, None))
        facts = {
            "id": station.id,
            "demand": plain(station.demand),
            "vehicle": vehicle,
            "order": order,
        }
        features.append(_feature("Point", network.xy[network.index[station.id]].tolist(), facts))
    return dump_document({"type": "FeatureCollection", "features": features})


def _feature(kind: str, coordinates: object, properties: Document) -> Document:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}
