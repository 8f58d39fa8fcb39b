"""The cheapest, then quickest, paths between many places: compiled, and on every core."""

import os
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numba import njit

from ...messages.notices import notice
from ...model.arrays import Bools, Floats, Ints
from ...model.legs import EQUALLY_CHEAP
from .arcs import Arcs, offsets

_ARC = np.dtype([("cost", float), ("time", float), ("head", np.int32), ("tail", np.int32)])
_NODE = np.dtype([("cost", float), ("time", float), ("arc", np.int32), ("place", np.int32)])
"""`arc` leads to it, and `place` is where it stands in the heap. Either may be -1."""
_BATCH, _REPORTS, _MOST_THREADS = 16, 4, 8
_CHILDREN = 4


def all_paths(arcs: Arcs, places: Ints) -> tuple[Floats, Floats, Bools]:
    """The costs and the minutes between the places, and which of the sorted arcs those use."""
    nodes = np.unique(np.r_[arcs.tails, arcs.heads, places])
    listed, places = np.empty(len(arcs.tails), _ARC), np.searchsorted(nodes, places)
    listed["tail"], listed["head"] = (np.searchsorted(nodes, ends) for ends in arcs[:2])
    listed["cost"], listed["time"] = arcs[2:]
    first = np.r_[offsets(listed["tail"], len(nodes))[0], len(listed)]
    table, used = np.empty((2, len(places), len(places))), np.zeros(len(listed), bool)

    def search_from(rows: Ints) -> int:
        tree, keys, heap = np.empty(len(nodes), _NODE), np.empty(len(nodes)), np.empty_like(nodes)
        for row in rows:
            _grow_tree(first, listed, places[row], tree, keys, heap)
            table[:, row] = tree["cost"][places], tree["time"][places]
            _mark_paths(listed, tree, places, used)
        return int(rows[-1]) + 1

    batches = np.array_split(np.arange(len(places)), -(-len(places) // _BATCH))
    pool = ThreadPoolExecutor(min(_MOST_THREADS, os.cpu_count() or 1))
    try:
        for count, done in enumerate(pool.map(search_from, batches), 1):
            if count % max(_REPORTS, len(batches) // _REPORTS) == 0:
                notice(f"found the paths from {done:,} of {len(places):,} places")
    finally:
        pool.shutdown(cancel_futures=True)
    return table[0], table[1], used


def compiled(function: Any) -> Any:
    """Where no folder can be written, it is compiled in each process."""
    try:
        return njit(nogil=True, cache=True)(function)
    except RuntimeError:
        return njit(nogil=True)(function)


@compiled
def _grow_tree(first: Ints, arcs: Any, source: int, tree: Any, keys: Floats, heap: Ints) -> None:
    """Dijkstra's search. A node comes back if an equally cheap way to it is quicker."""
    for node in tree:
        node.cost, node.time, node.arc, node.place = np.inf, np.inf, -1, -1
    tree[source].cost = tree[source].time = 0.0
    _rise(tree, keys, heap, 0, source)
    size = 1
    while size:
        nearest, size = heap[0], size - 1
        _sink(tree, keys, heap, size)
        tail = tree[nearest]
        tail.place = -1
        for number in range(first[nearest], first[nearest + 1]):
            arc = arcs[number]
            head, cost = tree[arc.head], tail.cost + arc.cost
            if cost > head.cost * (1 + EQUALLY_CHEAP):
                continue
            if cost * (1 + EQUALLY_CHEAP) < head.cost or tail.time + arc.time < head.time:
                head.cost, head.time, head.arc = min(cost, head.cost), tail.time + arc.time, number
                if head.place < 0:
                    head.place, size = size, size + 1
                _rise(tree, keys, heap, head.place, arc.head)


def _inlined(function: Any) -> Any:
    return njit(inline="always")(function)


@_inlined
def _rise(tree: Any, keys: Floats, heap: Ints, place: int, node: int) -> None:
    key = tree[node].cost
    while place and key < keys[(place - 1) // _CHILDREN]:
        parent = (place - 1) // _CHILDREN
        keys[place], heap[place], tree[heap[parent]].place = keys[parent], heap[parent], place
        place = parent
    keys[place], heap[place], tree[node].place = key, node, place


@_inlined
def _sink(tree: Any, keys: Floats, heap: Ints, size: int) -> None:
    """Fill the heap's top from the entry just beyond its `size`."""
    key, node, place = keys[size], heap[size], 0
    while _CHILDREN * place + 1 < size:
        least = _CHILDREN * place + 1
        for child in range(least + 1, min(least + _CHILDREN, size)):
            least = child if keys[child] < keys[least] else least
        if key <= keys[least]:
            break
        keys[place], heap[place], tree[heap[least]].place = keys[least], heap[least], place
        place = least
    keys[place], heap[place], tree[node].place = key, node, place


@compiled
def _mark_paths(arcs: Any, tree: Any, places: Ints, used: Bools) -> None:
    """It takes the tree apart, so that each arc is walked once."""
    for place in places:
        node = tree[place]
        while node.arc >= 0:
            arc, node.arc = node.arc, -1
            used[arc], node = True, tree[arcs[arc].tail]
