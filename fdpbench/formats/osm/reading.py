"""Reading an OpenStreetMap file through osmium."""

import zlib
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np

from ...errors import InputError
from ...model.arrays import Floats, Ints
from .forms import form_of, is_osm, is_plain_xml
from .plain_copy import Extras, write_plain_copy

__all__ = ["CREDIT", "OsmFile", "is_osm", "open_osm"]

CREDIT = "© OpenStreetMap contributors (ODbL)"

TagReader = Callable[[int, Iterable[tuple[str, str]]], None]


class OsmFile:
    """Nodes and ways are read apart, so they may come in any order."""

    def __init__(self, path: Path, form: str, extras: Extras | None = None) -> None:
        import osmium

        self._osmium: Any = osmium
        self._file = osmium.io.File(str(path.absolute()), form)
        self.centres, self.has_bare_geometry = extras or Extras({}, False)

    def is_history(self) -> bool:
        """Whether its header says that it holds earlier versions too."""
        with self._osmium.io.Reader(self._file, self._osmium.osm.NOTHING) as reader:
            return bool(reader.header().has_multiple_object_versions)

    def having(self, kind: str, *keys: str) -> Iterator[Any]:
        """Each NODE, WAY or RELATION with one of the keys, or with any if none is named."""
        reader = self._osmium.FileProcessor(self._file, getattr(self._osmium.osm, kind))
        if keys:
            reader = reader.with_filter(self._osmium.filter.KeyFilter(*keys))
        previous = None
        with _explained():
            for item in reader:
                this = item.id, item.version
                if previous and this[0] == previous[0]:
                    if this == previous:
                        continue
                    raise InputError(
                        f"it has several versions of {kind.lower()} {item.id}, and is not marked "
                        "as a history file; keep the newest, as with `osmium time-filter`"
                    )
                previous = this
                yield item

    def positions(self, nodes: Ints, read_tags: TagReader | None = None) -> Floats:
        """Longitude and latitude; NaN for a node that the file lacks.

        `read_tags` gets the place and the tags of each node that has any. Then `nodes` is sorted.
        """
        osmium, xy = self._osmium, np.full((len(nodes), 2), np.nan)
        store, numbers = osmium.index.create_map("flex_mem"), nodes.tolist()
        sorter = osmium.NodeLocationsForWays(store)
        sorter.ignore_errors()
        reader = osmium.FileProcessor(self._file, osmium.osm.NODE).with_filter(sorter)
        if read_tags is None:
            reader = reader.with_filter(osmium.filter.EntityFilter(osmium.osm.NOTHING))
        with _explained():
            for node in reader.with_filter(osmium.filter.EmptyTagFilter()):
                place = bisect_left(numbers, number := node.id)
                if read_tags and place < len(numbers) and numbers[place] == number:
                    read_tags(place, node.tags)
            _sort(osmium, sorter)
        drawn = self._drawn_nodes() if (nodes < 0).any() else {}
        for place, node in enumerate(numbers):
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


@contextmanager
def open_osm(path: Path) -> Iterator[OsmFile]:
    """The map as it is now, without deleted objects and earlier versions."""
    form = form_of(path)
    file = OsmFile(path, form)
    with _explained():
        is_plain = not file.is_history() if form == "pbf" else is_plain_xml(path)
    if is_plain:
        yield file
        return
    with TemporaryDirectory() as folder:
        copy = Path(folder, "plain.osm.pbf")
        with _explained():
            extras = write_plain_copy(path, form, copy)
        yield OsmFile(copy, "pbf", extras)


def _sort(osmium: Any, sorter: Any) -> None:
    """The store is sorted when its first way arrives, and finds nothing reliably before that."""
    osmium.apply(osmium.io.FileBuffer(b"w1\n", "opl"), sorter)


@contextmanager
def _explained() -> Iterator[None]:
    import osmium

    damage = (RuntimeError, ValueError, LookupError, EOFError, ParseError, zlib.error)
    try:
        yield
    except InputError:
        raise
    except (*damage, osmium.InvalidLocationError) as error:
        raise InputError(
            f"it is no OpenStreetMap file, or is damaged or cut short ({error})"
        ) from None
