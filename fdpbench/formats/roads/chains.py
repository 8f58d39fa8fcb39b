"""Making one road of each chain of roads that has no junction along it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model.arrays import Bools, Floats, Ints
from ...model.network import Network
from ...model.shapes import Shapes, spans
from .arcs import Arcs, offsets


def joined_network(
    arcs: Arcs, xy: Floats, shapes: Shapes, kept: Ints, name_of: Callable[[int], str]
) -> Network:
    """The nodes `kept` stay, and so do the junctions. The others become bends."""
    arcs = arcs.only(arcs.best())
    passed = _mere_bends(arcs, len(xy))
    passed[kept] = False
    members, lengths = _chains(arcs, passed)
    first = np.cumsum(lengths) - lengths
    sums = (np.add.reduceat(column[members], first) for column in arcs[2:])
    whole = Arcs(arcs.tails[members[first]], arcs.heads[members[first + lengths - 1]], *sums)
    whole = whole.only(best := whole.best())
    bends, counts = _bends(
        arcs.only(members[spans(first[best], lengths[best])]), lengths[best], xy, shapes
    )
    nodes = np.unique(np.r_[whole.tails, whole.heads, kept])
    tails, heads = np.searchsorted(nodes, whole.tails), np.searchsorted(nodes, whole.heads)
    names = [*map(name_of, nodes.tolist())]
    network = Network.build(names, tails, heads, whole.costs, True, xy[nodes], whole.times)
    return replace(network, shapes=Shapes.of(tails, heads, counts, bends, False))


def _mere_bends(arcs: Arcs, nodes: int) -> Bools:
    """Those with two neighbours, where each arc that comes in goes on to the other one."""
    first, leaving = offsets(arcs.tails, nodes)
    first_in, entering = offsets(arcs.heads, nodes)
    sources = arcs.tails[np.argsort(arcs.heads, kind="stable")]
    bends = (leaving == entering) & np.isin(leaving, (1, 2))
    node = np.flatnonzero(bends)
    last = leaving[node] - 1
    same = arcs.heads[first[node]] == sources[first_in[node]]
    same &= arcs.heads[first[node] + last] == sources[first_in[node] + last]
    bends[node] = same == (last == 1)
    return np.asarray(bends)


def _chains(arcs: Arcs, passed: Bools) -> tuple[Ints, Ints]:
    """The arcs of each chain in turn, and how many those are."""
    first = offsets(arcs.tails, len(passed))[0]
    arc = np.flatnonzero(~passed[arcs.tails])
    chain, members, owners = np.arange(len(arc)), [arc], [np.arange(len(arc))]
    while (going := passed[arcs.heads[arc]]).any():
        arc, chain = arc[going], chain[going]
        onward = first[arcs.heads[arc]]
        arc = onward + (arcs.heads[onward] == arcs.tails[arc])
        members.append(arc)
        owners.append(chain)
    owner = np.concatenate(owners)
    return np.concatenate(members)[np.argsort(owner, kind="stable")], np.bincount(owner)


def _bends(arcs: Arcs, lengths: Ints, xy: Floats, shapes: Shapes) -> tuple[Floats, Ints]:
    """The known points along each chain, without its two ends."""
    points, counts = shapes.onward(xy, arcs.tails, arcs.heads)
    owner = np.repeat(np.repeat(np.arange(len(lengths)), lengths), counts)
    inner = (np.diff(owner, append=-1) == 0) & np.isfinite(points[:, 0])
    return points[inner], np.bincount(owner[inner], minlength=len(lengths))
