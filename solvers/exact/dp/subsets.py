"""The kernels of `dp`. A subset of the stations is an integer with a bit for each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import kernel


def subset_sums(values: Ints | Floats) -> NDArray[Any]:
    sums: NDArray[Any] = np.zeros(1, values.dtype)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


@kernel
def extend_paths(paths: Floats, first: Floats, into: Floats, begin: int, stop: int) -> None:
    """Held and Karp: `paths[S, j]` is the least travel from the start through S, ending at j.

    `first[j]` is the leg from the start to j, and `into[j, i]` the leg from i to j.
    """
    for subset in range(begin, stop):
        for last in range(len(first)):
            least, rest = np.inf, subset ^ (1 << last)
            if rest == 0:
                least = first[last]
            elif rest < subset:
                for previous in range(len(first)):
                    least = min(least, paths[rest, previous] + into[last, previous])
            paths[subset, last] = least


@kernel
def close_paths(routes: Floats, paths: Floats, home: Floats, begin: int, stop: int) -> None:
    """`routes[S]` is the least travel of a whole route through S. `home[j]` leads to the end."""
    for subset in range(begin, stop):
        least = np.inf if subset else 0.0
        for last in range(len(home)):
            least = min(least, paths[subset, last] + home[last])
        routes[subset] = least


@kernel
def add_vehicle(after: Floats, before: Floats, routes: Floats, begin: int, stop: int) -> None:
    """`after[S]` is the least travel that serves exactly S with one vehicle more than `before`."""
    for subset in range(begin, stop):
        whole = part = np.uint32(subset)
        least = before[whole]
        while part:
            travel = before[whole ^ part] + routes[part]
            least = travel if travel < least else least
            part = np.uint32(part - 1) & whole
        after[whole] = least


@kernel
def share_of_last_vehicle(before: Floats, routes: Floats, subset: int) -> int:
    """The part of `subset` that `add_vehicle` gave to its vehicle."""
    best, least, part = 0, before[subset], subset
    while part:
        if before[subset ^ part] + routes[part] < least:
            best, least = part, before[subset ^ part] + routes[part]
        part = (part - 1) & subset
    return best
