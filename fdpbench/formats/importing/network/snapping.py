"""Finding the node of a map at which a position lies."""

import numpy as np

from ....errors import InputError
from ....messages.notices import notice
from ....messages.wording import listed
from ....model.arrays import Bools, Floats, Ints
from ...roads.road_map import FAR_METRES, RoadMap, could_be_degrees, on_the_globe
from ..rows import Site

_OFF_THE_MAP_METRES = 1_000


def snap_depots(sites: list[Site], roads: RoadMap) -> dict[str, int]:
    """To the largest part in which all nodes reach one another, unless another is far nearer."""
    if not sites:
        return {}
    parts = roads.network.components("strong")
    sizes = np.bincount(parts)[parts]
    far, main = _nearest(sites, roads, sizes == sizes.max())
    near, other = _nearest(sites, roads, sizes >= min(2, sizes.max()))
    apart = far > near + FAR_METRES
    return _hosts(sites, np.where(apart, near, far), np.where(apart, other, main))


def snap_stations(sites: list[Site], roads: RoadMap, depots: list[int]) -> dict[str, int]:
    """To nodes from which there is a way to a depot and back. Without depots, to any.

    On a map with corners, which has a node at each site's nearest point, that is as for a depot.
    """
    if not sites or (not depots and roads.corners is not None):
        return snap_depots(sites, roads)
    parts = roads.network.components("strong")
    sizes = np.bincount(parts)
    own = [part if sizes[part] > 1 else sizes.argmax() for part in parts[depots]]
    usable = np.isin(parts, own) if depots and sizes.max() > 1 else np.ones(len(parts), bool)
    return _hosts(sites, *_nearest(sites, roads, usable))


def _hosts(sites: list[Site], metres: Floats, nodes: Ints) -> dict[str, int]:
    if len(far := np.flatnonzero(metres > FAR_METRES)):
        names = listed(f"{sites[i].id} ({metres[i]:,.0f} m)" for i in far)
        notice(f"warning: far from the nearest usable node, and snapped to it: {names}")
    return {site.id: int(node) for site, node in zip(sites, nodes, strict=True)}


def _nearest(sites: list[Site], roads: RoadMap, usable: Bools) -> tuple[Floats, Ints]:
    from scipy.spatial import KDTree

    xy = roads.network.xy
    known = np.flatnonzero(np.isfinite(xy[:, 0]) & usable)
    if not len(known):
        raise InputError(f"row {sites[0].row}: the roads have no coordinates to snap a position to")
    nodes, points = xy[known], np.array([site.position for site in sites])
    degrees = np.array([site.in_degrees for site in sites])
    if degrees.any() and not could_be_degrees(xy):
        raise InputError(
            f"row {sites[degrees.argmax()].row}: the roads' coordinates are not degrees, and they "
            "have no crs; give x and y in their units, or save the network without projecting it"
        )
    if roads.in_degrees or degrees.any():
        points[~degrees] = roads.degrees(points[~degrees])
        nodes, points = on_the_globe(nodes), on_the_globe(points)
    elif could_be_degrees(xy):
        notice("x and y are taken to lie in a plane; if they are degrees, call them lon and lat")
    metres, nearest = KDTree(nodes, balanced_tree=False).query(points)
    return metres, known[nearest]


def require_on_the_map(sites: list[Site], roads: RoadMap) -> None:
    if (corners := roads.corners) is None:
        return

    def is_off(xy: Floats) -> Bools:
        away = on_the_globe(xy) - on_the_globe(np.clip(xy, *corners))
        return np.asarray(np.linalg.norm(away, axis=1) > _OFF_THE_MAP_METRES)

    positions = np.array([site.position for site in sites]).reshape(-1, 2)
    if not len(off := np.flatnonzero(is_off(positions))):
        return
    names = listed(f"{sites[place].id} (row {sites[place].row})" for place in off)
    (west, south), (east, north) = corners
    area = f"latitude {south:.3f} to {north:.3f}, longitude {west:.3f} to {east:.3f}"
    if not is_off(positions[off, ::-1]).any():
        raise InputError(f"latitude and longitude are swapped for {names}; the map covers {area}")
    raise InputError(f"outside the map, which covers {area}: {names}")
