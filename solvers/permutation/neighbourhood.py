"""Which stations are neighbours, and how many hops lie between them."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints
from fdpbench.model.network import Network

from ..common.compiled import kernel

NEAREST_NEIGHBOURS = 8
UNREACHED = np.iinfo(np.uint16).max
HOP_SHIFT = 16
FAR = 2**32


def neighbours(problem: Problem, between: Floats) -> Bools:
    """`[s, t]` is true if t is a neighbour of s. `between` is the cheaper leg of each pair.

    A road in either direction makes neighbours. Where the network has junctions or is complete,
    roads say nothing, and a station's neighbours are its nearest stations.
    """
    n, network = problem.stations, problem.instance.network
    joined = np.zeros((n, n), bool)
    if len(network.nodes) == n and isinstance(network, Network):
        station = np.array([problem.instance.station_point[node] for node in network.nodes])
        tails, heads = station[network.tails], station[network.heads]
        joined[tails, heads] = joined[heads, tails] = True
        if joined.sum() < n * (n - 1):
            return joined
    others = between.copy()
    np.fill_diagonal(others, np.inf)
    last = min(NEAREST_NEIGHBOURS, n) - 1
    reach = np.partition(others, last, axis=1)[:, last, None]
    closer, tied = others < reach, others == reach
    places = NEAREST_NEIGHBOURS - closer.sum(axis=1, keepdims=True)
    return np.asarray((closer | (tied & (tied.cumsum(axis=1) <= places))) & np.isfinite(others))


def closeness_keys(joined: Bools, between: Floats) -> Ints:
    """For each pair, the hops and then the rank of the leg, in one number: the less, the nearer."""
    keys = _hop_counts(joined).astype(np.uint32) << HOP_SHIFT
    if between.max() < 2**HOP_SHIFT and np.array_equal(between, whole := between.astype(np.uint16)):
        return np.asarray(keys | whole)
    for row, legs in zip(keys, between, strict=True):
        row |= np.unique(legs, return_inverse=True)[1].astype(np.uint32)
    return np.asarray(keys)


def _hop_counts(joined: Bools) -> Ints:
    """The fewest steps from neighbour to neighbour between each pair of stations."""
    n = len(joined)
    first = np.concatenate([[0], np.cumsum(joined.sum(axis=1))])
    hops = np.full((n, n), UNREACHED, np.uint16)
    _search_all(first, (np.flatnonzero(joined) % n).astype(np.uint16), hops, np.empty(n, np.uint16))
    return hops


@kernel
def _search_all(first: Ints, adjacent: Ints, hops: Ints, queue: Ints) -> None:
    for source in range(len(hops)):
        row = hops[source]
        row[source], queue[0] = 0, source
        done, seen = 0, 1
        while done < seen < len(hops):
            station = queue[done]
            done += 1
            for other in adjacent[first[station] : first[station + 1]]:
                if row[other] == UNREACHED:
                    row[other], queue[seen] = row[station] + 1, other
                    seen += 1
