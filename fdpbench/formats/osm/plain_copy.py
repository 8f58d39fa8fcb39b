"""A copy of a map that osmium reads rightly: each object once, as it is now, with its nodes."""

from array import array
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...messages.notices import notice
from ...messages.wording import counted
from ...model.arrays import Bools, Ints
from .elements import KINDS, Element, Position, Remark, read_elements

_FIRST_OWN_ID = 2**62
"""For the nodes of which Overpass gives only a position. It is above any id of the file."""


class Extras(NamedTuple):
    """What Overpass gives that an OpenStreetMap file has no place for."""

    centres: dict[str, Position]
    """By a label like way/123."""
    has_bare_geometry: bool
    """Whether ways carry their nodes' positions, and no node of theirs has come with them."""


def write_plain_copy(path: Path, form: str, copy: Path) -> Extras:
    """It reads the file twice, so that a large one need not fit in memory."""
    import osmium

    current, listed_nodes = _survey(path, form)
    elements = (item for item in read_elements(path, form) if isinstance(item, Element))
    centres: dict[str, Position] = {}
    geometry = _Geometry()
    mutable: Any = osmium.osm.mutable
    with osmium.SimpleWriter(str(copy)) as writer:
        for element in compress(elements, current):
            number, tags = element.id, element.tags
            if element.kind == "node":
                writer.add_node(mutable.Node(id=number, tags=tags, location=element.position))
                continue
            if element.position:
                centres[f"{element.kind}/{number}"] = element.position
            if element.kind == "way":
                writer.add_way(mutable.Way(id=number, tags=tags, nodes=geometry.ids_of(element)))
            else:
                members = [("w", way, "") for way in element.ways]
                writer.add_relation(mutable.Relation(id=number, tags=tags, members=members))
        implied = np.array([*geometry.positions], np.int64)
        unlisted = implied[~np.isin(implied, listed_nodes)].tolist()
        for number in unlisted:
            writer.add_node(mutable.Node(id=number, location=geometry.positions[number]))
    return Extras(centres, 0 < len(unlisted) == len(implied))


class _Geometry:
    """The positions that ways give for their nodes. Without ids, equal positions are one node."""

    def __init__(self) -> None:
        self.positions: dict[int, Position] = {}
        self._own_ids: dict[Position | None, int] = {}

    def ids_of(self, way: Element) -> list[int]:
        ids = []
        for given, position in way.nodes:
            own = _FIRST_OWN_ID + len(self._own_ids)
            ids.append(self._own_ids.setdefault(position, own) if given is None else given)
            if position:
                self.positions[ids[-1]] = position
        return ids


def _survey(path: Path, form: str) -> tuple[Bools, Ints]:
    """For each element in turn, whether it is its object's current state; and the ids of nodes.

    That is the highest version, unless it is deleted. Overpass may repeat an object in less
    detail, so among equal versions the fullest counts, and then the last.
    """
    rows = array("q")
    for item in read_elements(path, form):
        if isinstance(item, Remark):
            item.heed()
            continue
        detail = 2 * bool(item.tags) + bool(item.nodes or item.position)
        rows.extend((KINDS.index(item.kind), item.id, item.version, item.deleted, detail))
    kinds, ids, versions, deleted, details = np.array(rows, np.int64).reshape(-1, 5).T
    order = np.lexsort((details, deleted, versions, ids, kinds))
    is_last = np.ones(len(order), bool)
    is_last[:-1] = (np.diff(ids[order]) != 0) | (np.diff(kinds[order]) != 0)
    newest = np.zeros(len(order), bool)
    newest[order[is_last]] = True
    if gone := int(deleted[newest].sum()):
        notice(f"skipped {counted(gone, 'deleted object')}")
    return newest & (deleted == 0), ids[kinds == KINDS.index("node")]
