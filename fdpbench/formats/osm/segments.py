"""The straight pieces of the roads that a tanker may use."""

from array import array
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import counted
from ...model.arrays import Floats, Ints
from ...model.limits import require_count
from ..roads.road_map import on_the_globe
from .doubts import Doubts
from .reading import OsmFile
from .tags import Lorry, Reading, Use, Verdict, matters_on_a_node, matters_on_a_way, speed_on

_WAYS_PER_REPORT = 100_000
_ASK_FOR_ROADS = "From Overpass, ask for `way[highway]` and end with `(._;>;); out;`"

_TagPairs = tuple[tuple[str, str], ...]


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


class _Ways(NamedTuple):
    refs: Ints
    """The usable ways' nodes in turn."""
    counts: Ints
    facts: Floats
    """`[way]`: its use forward and backward, and its speed."""
    barred: int
    """How many roads are closed."""


def read_segments(file: OsmFile, lorry: Lorry) -> Segments:
    reading, doubts = Reading(lorry), Doubts()
    ways = _ways(file, reading, doubts)
    ids, nodes = np.unique(ways.refs, return_inverse=True)
    xy, node_uses = _nodes(file, ids, reading, doubts)
    if (lacking := np.isnan(xy[:, 0])).any():
        if lacking.all():
            raise InputError(f"it has roads, but no positions of their nodes. {_ASK_FOR_ROADS}")
        notice(f"the map lacks {counted(int(lacking.sum()), 'node')} of its roads, which end there")
    if file.has_bare_geometry:
        notice(
            "warning: its ways come without their nodes, as after `out geom`, so barriers and "
            f"limits at a point are missing. {_ASK_FOR_ROADS}"
        )
    doubts.report()
    way = np.repeat(np.arange(len(ways.counts)), ways.counts)
    inner = np.flatnonzero(way[1:] == way[:-1])
    ends, facts = np.column_stack([nodes[inner], nodes[inner + 1]]), ways.facts[way[inner]]
    uses = np.minimum(facts[:, :2].astype(np.int8), node_uses[ends].min(axis=1))
    usable = (uses != Use.BARRED).any(axis=1) & ~lacking[ends].any(axis=1)
    usable &= ends[:, 0] != ends[:, 1]
    tanker = f"a tanker of {lorry.weight:g} t and {lorry.height:g} m"
    if not usable.any():
        cause = "" if ways.barred or len(ids) else f": no way is a road. {_ASK_FOR_ROADS}"
        raise InputError(f"the map has no road that {tanker} may use{cause}")
    barriers = int((node_uses == Use.BARRED).all(axis=1).sum())
    notice(
        f"{tanker} may use {counted(len(ways.counts), 'way')}; {counted(ways.barred, 'road')} and "
        f"{counted(barriers, 'barrier')} are closed to it. Turn restrictions are not modelled"
    )
    return Segments(ids, xy, ends[usable], uses[usable], facts[usable, 2])


def _ways(file: OsmFile, reading: Reading, doubts: Doubts) -> _Ways:
    @lru_cache(maxsize=2**16)
    def judged(pairs: _TagPairs) -> tuple[Verdict, float]:
        tags = dict(pairs)
        return reading.of_way(tags), speed_on(tags)

    refs, counts, facts, barred = array("q"), array("q"), array("d"), 0
    for way in file.having("WAY", "highway"):
        verdict, speed = judged(tuple(tag for tag in way.tags if matters_on_a_way(tag.k)))
        if not speed:
            continue
        if verdict.doubts:
            doubts.add("way", way.id, verdict.doubts)
        if verdict.forward == verdict.backward == Use.BARRED:
            barred += 1
            continue
        refs.extend(nodes := [node.ref for node in way.nodes])
        counts.append(len(nodes))
        facts.extend((verdict.forward, verdict.backward, speed))
        if len(counts) % _WAYS_PER_REPORT == 0:
            require_count("roads", len(refs))
            notice(f"read {len(counts):,} ways")
    if counts and not refs:
        raise InputError(f"it has roads, but does not list their nodes. {_ASK_FOR_ROADS}")
    return _Ways(
        np.array(refs, np.int64), np.array(counts, np.int64), np.array(facts).reshape(-1, 3), barred
    )


def _nodes(file: OsmFile, ids: Ints, reading: Reading, doubts: Doubts) -> tuple[Floats, Ints]:
    """Their positions, and their uses forward and backward."""

    @lru_cache(maxsize=2**16)
    def judged(pairs: _TagPairs) -> Verdict:
        return reading.of_node(dict(pairs))

    uses = np.full((len(ids), 2), Use.OPEN, np.int8)

    def judge(place: int, tags: Iterable[tuple[str, str]]) -> None:
        verdict = judged(tuple(tag for tag in tags if matters_on_a_node(tag[0])))
        uses[place] = verdict.forward, verdict.backward
        if verdict.doubts:
            doubts.add("node", int(ids[place]), verdict.doubts)

    return file.positions(ids, judge), uses
