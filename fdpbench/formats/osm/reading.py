"""Reading an OpenStreetMap file through osmium."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.arrays import Floats, Ints

CREDIT = "© OpenStreetMap contributors (ODbL)"
MAX_BYTES = {"pbf": 500 * 2**20, "osm": 2**32, "osm.gz": 2**30, "osm.bz2": 2**30}
_PACKINGS = {b"\x1f\x8b": "osm.gz", b"BZ": "osm.bz2", b"\0\0": "pbf"}
_SUFFIXES = (".pbf", ".osm", ".osm.gz", ".osm.bz2")


def is_osm(path: Path) -> bool:
    """By its name, or for `.xml`, which GraphML shares, by its first element."""
    if path.suffix.lower() == ".xml" and path.is_file():
        with path.open("rb") as file:
            return b"<osm" in file.read(2000)
    return path.name.lower().endswith(_SUFFIXES)


class OsmFile:
    """Nodes and ways are read apart, so they may come in any order."""

    def __init__(self, path: Path) -> None:
        import osmium

        with path.open("rb") as file:
            head = file.read(2)
        if not head:
            raise InputError("the file is empty")
        form = _PACKINGS.get(head, "osm")
        if path.stat().st_size > MAX_BYTES[form]:
            raise InputError(
                f"it is larger than the limit of {MAX_BYTES[form] // 2**20:,} MB for such a map; "
                "cut your area out of it, as with `osmium extract`"
            )
        self._osmium: Any = osmium
        self._file = osmium.io.File(str(path.absolute()), form)

    def having(self, kind: str, *keys: str) -> Iterator[Any]:
        """Each NODE, WAY or RELATION with one of the keys, or with any if none is named."""
        reader = self._osmium.FileProcessor(self._file, getattr(self._osmium.osm, kind))
        with _explained():
            yield from reader.with_filter(self._osmium.filter.KeyFilter(*keys)) if keys else reader

    def positions(self, nodes: Ints) -> Floats:
        """Longitude and latitude; NaN for a node that the file lacks."""
        osmium, xy = self._osmium, np.full((len(nodes), 2), np.nan)
        store = osmium.index.create_map("flex_mem")
        with _explained(), osmium.io.Reader(self._file, osmium.osm.NODE) as reader:
            osmium.apply(reader, sorter := osmium.NodeLocationsForWays(store))
            sorter.ignore_errors()
            _sort(osmium, sorter)
        drawn = self._drawn_nodes() if (nodes < 0).any() else {}
        for place, node in enumerate(nodes.tolist()):
            try:
                location = store.get(node) if node >= 0 else drawn[node]
                xy[place] = location.lon, location.lat
            except (KeyError, osmium.InvalidLocationError):
                continue
        return xy

    def _drawn_nodes(self) -> dict[int, Any]:
        """An editor numbers new nodes below zero, and osmium's store leaves those out."""
        new = (node for node in self.having("NODE") if node.id < 0 and node.location.valid())
        return {node.id: self._osmium.osm.Location(node.lon, node.lat) for node in new}


def _sort(osmium: Any, sorter: Any) -> None:
    """The store is sorted when its first way arrives, and finds nothing reliably before that."""
    osmium.apply(osmium.io.FileBuffer(b"w1\n", "opl"), sorter)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (RuntimeError, ValueError, IndexError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"it is no OpenStreetMap file, or is damaged or cut short ({error})"
        ) from None
