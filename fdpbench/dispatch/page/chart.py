"""The map of a plan, in the coordinates of an SVG picture."""

from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from ...model.instance import Instance
from ...model.itinerary import Itinerary
from ...model.network import Network
from ...rendering.positions import aspect_of, layout_of
from ..whereabouts import first_drive, rest_of

_SIZE, _MARGIN = 100_000, 0.06
_MOST_ROAD_POINTS = 250_000
_MOST_ROADS_AT_A_NODE = 4


class Chart(NamedTuple):
    box: str
    roads: str
    routes: list[str]
    places: dict[str, tuple[int, int]]
    is_a_map: bool
    first_drives: list[str]
    """For each route, its way to the first terminal if it starts empty."""
    breaks: list[tuple[int, int] | None]


def chart_of(instance: Instance, days: list[Itinerary]) -> Chart:
    network, paths = instance.network, [instance.driven_nodes(day.route) for day in days]
    nodes = [network.index[name] for name in instance.places]
    mapped = bool(np.isfinite(network.xy[nodes[: len(instance.stations)]]).all())
    xy = network.xy if mapped else layout_of(instance, paths)

    def line_along(path: list[int]) -> Floats:
        return instance.line_along(path) if mapped else xy[path]

    lines = [*map(line_along, paths)]
    shown, stretch = np.vstack([xy[nodes], *lines]), (1, -aspect_of(xy[nodes]) if mapped else -1)
    least, most = (end(shown * stretch, axis=0) for end in (np.nanmin, np.nanmax))
    scale = _SIZE / ((most - least).max() or 1)

    def drawn(points: Floats) -> Floats:
        return np.asarray(np.rint((points * stretch - least) * scale))

    def break_of(day: Itinerary) -> tuple[int, int] | None:
        if (rest := rest_of(instance, day)) is None or not len(line := line_along(rest.nodes)):
            return None
        x, y = drawn(rest.point_on(line))
        return (int(x), int(y)) if np.isfinite(x) else None

    first_drives = (first_drive(instance, day) for day in days)
    margin = _MARGIN * _SIZE
    box = -margin, -margin, *((most - least) * scale + 2 * margin)
    places = zip(instance.places, drawn(xy[nodes]), strict=True)
    return Chart(
        " ".join(f"{side:.0f}" for side in box),
        _path(drawn(_roads(network, xy))) if mapped and isinstance(network, Network) else "",
        [_path(drawn(line)) for line in lines],
        {name: (int(x), int(y)) for name, (x, y) in places if np.isfinite(x)},
        mapped,
        [_path(drawn(line_along(path))) if len(path) > 1 else "" for path in first_drives],
        [*map(break_of, days)],
    )


def _roads(network: Network, xy: Floats) -> Floats:
    """Each once. Too many for a page lose their bends, and then are left out."""
    tails, heads = network.tails, network.heads
    once = np.unique(np.minimum(tails, heads) << 32 | np.maximum(tails, heads), return_index=True)[
        1
    ]
    if len(once) <= min(_MOST_ROADS_AT_A_NODE * len(xy), _MOST_ROAD_POINTS / 3):
        for shapes in (network.shapes, network.shapes.none()):
            if len(points := shapes.lines(xy, tails[once], heads[once])) <= _MOST_ROAD_POINTS:
                return points
    return np.empty((0, 2))


def _path(points: Floats) -> str:
    """A row of NaN lifts the pen."""
    known = np.isfinite(points[:, 0])
    lifted = np.r_[True, ~known[:-1]][: len(known)][known]
    steps = np.diff(points[known], axis=0, prepend=0).astype(np.int64).tolist()
    return "".join(
        f"m{x} {y}l0 0" if lift else f" {x} {y}"
        for lift, (x, y) in zip(lifted.tolist(), steps, strict=True)
        if lift or x or y
    )
