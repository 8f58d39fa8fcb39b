"""The straight pieces of the roads that a tanker may use."""

from array import array
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import counted, listed
from ...model.arrays import Floats, Ints
from ...model.limits import require_count
from ..roads.road_map import on_the_globe
from .reading import OsmFile
from .tags import Lorry, Reading, Use

_WAYS_PER_REPORT = 100_000
_NO_RULES = ("name", "ref", "source", "tiger")
"""Without these, most ways have the same tags as many others."""


class Segments(NamedTuple):
    ids: Ints
    """For each node, that of the map."""
    xy: Floats
    ends: Ints
    """`[segment]`: its two nodes."""
    uses: Ints
    """`[segment]`: forward, and backward."""
    speeds: Floats

    @property
    def metres(self) -> Floats:
        points = on_the_globe(self.xy)
        return np.asarray(np.linalg.norm(points[self.ends[:, 0]] - points[self.ends[:, 1]], axis=1))


def read_segments(file: OsmFile, lorry: Lorry) -> Segments:
    reading = Reading(lorry)
    refs, counts, facts, barred = _ways(file, reading)
    ids, nodes = np.unique(refs, return_inverse=True)
    way = np.repeat(np.arange(len(counts)), counts)
    inner = np.flatnonzero(way[1:] == way[:-1])
    ends, xy = np.column_stack([nodes[inner], nodes[inner + 1]]), file.positions(ids)
    marked = file.having("NODE", "barrier", "maxheight", "maxweight")
    blocked = np.isin(ids, [node.id for node in marked if reading.blocks(dict(node.tags))])
    if (lacking := np.isnan(xy[:, 0])).any():
        notice(f"the map lacks {counted(int(lacking.sum()), 'node')} of its roads, which end there")
    usable = ~(blocked | lacking)[ends].any(axis=1) & (ends[:, 0] != ends[:, 1])
    if reading.unreadable:
        notice(
            f"warning: limits that are not understood bar their roads: {listed(reading.unreadable)}"
        )
    tanker = f"a tanker of {lorry.weight:g} t and {lorry.height:g} m"
    if not usable.any():
        raise InputError(f"the map has no road that {tanker} may use")
    notice(
        f"{tanker} may use {counted(len(counts), 'way')}; {counted(barred, 'road')} and "
        f"{counted(int(blocked.sum()), 'barrier')} are closed to it. Turn restrictions, and rules "
        "that change by the hour, are not modelled"
    )
    facts = facts[way[inner[usable]]]
    return Segments(ids, xy, ends[usable], facts[:, :2].astype(np.int8), facts[:, 2].copy())


def _ways(file: OsmFile, reading: Reading) -> tuple[Ints, Ints, Floats, int]:
    """The usable ways' nodes in turn, their counts, their uses and speeds; and how many are not."""
    refs, counts, facts, barred = array("q"), array("q"), array("d"), 0
    verdict = lru_cache(maxsize=2**16)(lambda tags: reading.of_way(dict(tags)))
    for way in file.having("WAY", "highway"):
        forward, backward, speed = verdict(
            tuple(tag for tag in way.tags if not tag.k.startswith(_NO_RULES))
        )
        if forward == backward == Use.BARRED:
            barred += bool(speed)
            continue
        refs.extend(nodes := [node.ref for node in way.nodes])
        counts.append(len(nodes))
        facts.extend((forward, backward, speed))
        if len(counts) % _WAYS_PER_REPORT == 0:
            require_count("roads", len(refs))
            notice(f"read {len(counts):,} ways")
    return (
        np.array(refs, np.int64),
        np.array(counts, np.int64),
        np.array(facts).reshape(-1, 3),
        barred,
    )
