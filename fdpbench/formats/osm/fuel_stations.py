"""The fuel stations of an OpenStreetMap file, each site once."""

from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ...errors import InputError, located
from ...messages.notices import notice
from ...messages.wording import counted, listed
from ..plumbing.csv_text import dump_csv
from ..plumbing.ids import loose_id
from ..roads.road_map import on_the_globe
from ..tables.sheet import tidy
from .reading import CREDIT, OsmFile, open_osm

_ONE_SITE_METRES = 30
_NAMES = ("name", "brand", "operator")


class FuelStation(NamedTuple):
    name: str
    longitude: float
    latitude: float
    features: tuple[str, ...]
    """Like node/123."""


class _Feature(NamedTuple):
    label: str
    names: list[str]
    nodes: list[int]


def read_fuel_stations(path: Path) -> list[FuelStation]:
    """Their names are distinct."""
    with located(path), open_osm(path) as file:
        features = _features(file)
        nodes = np.array([node for feature in features for node in feature.nodes], np.int64)
        ends = np.cumsum([len(feature.nodes) for feature in features])
        outlines = [xy[np.isfinite(xy[:, 0])] for xy in np.split(file.positions(nodes), ends)[:-1]]
        for number, feature in enumerate(features):
            if not len(outlines[number]) and feature.label in file.centres:
                outlines[number] = np.array([file.centres[feature.label]])
        if lacking := [f.label for f, xy in zip(features, outlines, strict=True) if not len(xy)]:
            notice(f"warning: the map has no position for these fuel stations: {listed(lacking)}")
        placed = [(f, xy) for f, xy in zip(features, outlines, strict=True) if len(xy)]
        if not features:
            raise InputError("the map has no fuel station (amenity=fuel)")
        if not placed:
            raise InputError(
                "no fuel station has a position. From Overpass, end with `out center;`"
            )
    stations = [_station([placed[member] for member in site]) for site in _sites(placed)]
    notice(
        f"{path}: {counted(len(placed), 'feature')} for fuel, at {counted(len(stations), 'site')}"
    )
    return _named_apart(stations)


def _features(file: OsmFile) -> list[_Feature]:
    def fuel(kind: str) -> Any:
        return (item for item in file.having(kind, "amenity") if item.tags["amenity"] == "fuel")

    def names(item: Any) -> list[str]:
        return [name for key in _NAMES if (name := tidy(item.tags.get(key, "")))]

    found = [_Feature(f"node/{node.id}", names(node), [node.id]) for node in fuel("NODE")]
    found += [_Feature(f"way/{w.id}", names(w), [*{n.ref for n in w.nodes}]) for w in fuel("WAY")]
    areas = [
        (f"relation/{area.id}", names(area), [m.ref for m in area.members if m.type == "w"])
        for area in fuel("RELATION")
    ]
    wanted = {way for *_, ways in areas for way in ways}
    rims = {
        w.id: [n.ref for n in w.nodes]
        for w in (file.having("WAY") if wanted else ())
        if w.id in wanted
    }
    for label, known_as, ways in areas:
        found.append(_Feature(label, known_as, [n for way in ways for n in rims.get(way, ())]))
    return found


def _sites(placed: list[tuple[_Feature, Any]]) -> list[list[int]]:
    """Features are one site if one lies in the other's frame, or if they are near and no rivals."""
    centres = np.array([xy.mean(axis=0) for _, xy in placed])
    points, site = on_the_globe(centres), np.arange(len(placed))

    def holds(one: int, other: int) -> bool:
        xy = placed[one][1]
        return bool(((xy.min(axis=0) <= centres[other]) & (centres[other] <= xy.max(axis=0))).all())

    for one, other in sorted(KDTree(points).query_pairs(10 * _ONE_SITE_METRES)):
        own, others = ({*map(loose_id, placed[member][0].names)} for member in (one, other))
        alike = not own or not others or bool(own & others)
        near = np.linalg.norm(points[one] - points[other]) < _ONE_SITE_METRES
        if holds(one, other) or holds(other, one) or (near and alike):
            site[site == site[other]] = site[one]
    return [np.flatnonzero(site == number).tolist() for number in dict.fromkeys(site.tolist())]


def _station(members: list[tuple[_Feature, Any]]) -> FuelStation:
    name = next((feature.names[0] for feature, _ in members if feature.names), "Station")
    longitude, latitude = np.round(members[0][1].mean(axis=0), 7).tolist()
    return FuelStation(name, longitude, latitude, tuple(feature.label for feature, _ in members))


def _named_apart(stations: list[FuelStation]) -> list[FuelStation]:
    counts, named = Counter(loose_id(station.name) for station in stations), []
    taken, numbers = set(counts), Counter[str]()
    for station in stations:
        key, name = loose_id(station.name), station.name
        while counts[key] > 1 and loose_id(name) in taken:
            numbers[key] += 1
            name = f"{station.name} {numbers[key]}"
        taken.add(loose_id(name))
        named.append(station._replace(name=name))
    return named


def dump_fuel_stations(stations: list[FuelStation]) -> str:
    """The column `demand` is left for the orders."""
    rows = (
        (s.name, None, s.latitude, s.longitude, f"{CREDIT}: {' '.join(s.features)}")
        for s in stations
    )
    return "\ufeff" + dump_csv([("id", "demand", "latitude", "longitude", "credit"), *rows])
