"""The point of the roads that is nearest to a position, and making a node of it."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ...model.arrays import Bools, Floats, Ints
from ...model.shapes import spans
from ..roads.road_map import on_the_globe
from .segments import Segments

_SAMPLE_METRES = 200
_SAME_POINT_METRES = 1


class Points(NamedTuple):
    segment: Ints
    share: Floats
    """How far along it, from 0 to 1."""
    metres: Floats
    """From the position."""


class Finder:
    """Among the segments that are `usable`."""

    def __init__(self, segments: Segments, usable: Bools) -> None:
        self._segments = np.flatnonzero(usable)
        self._from, to = (on_the_globe(segments.xy[end]) for end in segments.ends[usable].T)
        self._along = to - self._from
        pieces = 1 + (np.linalg.norm(self._along, axis=1) // _SAMPLE_METRES).astype(np.int64)
        self._owner = np.repeat(np.arange(len(pieces)), pieces)
        share = (spans(np.zeros_like(pieces), pieces) + 0.5) / pieces[self._owner]
        samples = self._from[self._owner] + share[:, None] * self._along[self._owner]
        self._tree = KDTree(samples, balanced_tree=False)

    def nearest(self, positions: Floats) -> Points:
        """The nearest point has a sample that is at most half a piece further than the nearest."""
        points, found = on_the_globe(positions), np.empty((3, len(positions)))
        reaches = self._tree.query(points)[0] + _SAMPLE_METRES / 2
        for place, (point, reach) in enumerate(zip(points, reaches, strict=True)):
            near = self._owner[self._tree.query_ball_point(point, reach)]
            offset, along = point - self._from[near], self._along[near]
            share = np.clip((offset * along).sum(1) / np.maximum((along**2).sum(1), 1e-9), 0, 1)
            metres = np.linalg.norm(offset - share[:, None] * along, axis=1)
            best = metres.argmin()
            found[:, place] = self._segments[near[best]], share[best], metres[best]
        return Points(found[0].astype(np.int64), found[1], found[2])


def with_nodes_at(segments: Segments, points: Points) -> tuple[Segments, Ints]:
    """Segments are split as needed. Also returns each point's node; new ones come last."""
    ends, metres = segments.ends.copy(), segments.metres
    nodes, xy, rests = np.empty_like(points.segment), list[Floats](), list[tuple[int, int, int]]()
    before, cut_at = -1, 0.0
    for place in np.lexsort((-points.share, points.segment)).tolist():
        segment, share = int(points.segment[place]), points.share[place]
        tail, head = ends[segment]
        cut_at, before = cut_at if segment == before else 1.0, segment
        if min(share, cut_at - share) * metres[segment] < _SAME_POINT_METRES:
            nodes[place] = tail if share < cut_at - share else head
            continue
        nodes[place] = ends[segment, 1] = len(segments.xy) + len(xy)
        start, end = segments.xy[segments.ends[segment]]
        xy.append(np.round(start + share * (end - start), 7))
        rests.append((segment, nodes[place], head))
        cut_at = share
    added = np.array(rests, np.int64).reshape(-1, 3)
    order = np.r_[np.arange(len(ends)), added[:, 0]]
    positions, ends = np.r_[segments.xy, np.reshape(xy, (-1, 2))], np.r_[ends, added[:, 1:]]
    return Segments(
        segments.ids, positions, ends, segments.uses[order], segments.speeds[order]
    ), nodes
