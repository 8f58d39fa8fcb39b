"""Whether the orders of a trip can be loaded into a tanker's compartments: exact, and cached."""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Ints

from .compiled import inline, kernel

OPEN_HOLD = -1
"""In place of the number of a hold, for a vehicle without compartments."""
UNKNOWN, FITS, TOO_MUCH = -1, 1, 0
COUNT, METERED, SALT, FIRST_SIZE = range(4)
_MEMO_BITS = 18
_PART_BITS = 56


class Holds(NamedTuple):
    orders: Ints
    """`[station, product]`, in millilitres."""
    kinds: Ints
    """A row for each: COUNT, METERED, SALT, then each compartment's size and product in turn."""
    memo: Ints
    """Verdicts by the sum of the stations' keys. The lowest bit is the verdict."""
    items: Ints
    """Scratch: rows of a product and its millilitres."""
    progress: Ints
    """Scratch: an entry for each set of compartments."""


def new_holds(problem: Problem) -> tuple[Holds, list[int]]:
    """The distinct holds of the fleet, and the number of each vehicle's."""
    rows: dict[tuple[object, ...], int] = {}
    numbers, width = [], problem.compartments.shape[1]
    for sizes, products, metered in zip(
        problem.compartments, problem.dedicated, problem.metered, strict=True
    ):
        order = np.lexsort((products, -sizes))
        row = np.count_nonzero(sizes), metered, 0, *np.c_[sizes, products][order].ravel()
        numbers.append(rows.setdefault(row, len(rows)) if row[COUNT] else OPEN_HOLD)
    kinds = np.array(list(rows), np.int64).reshape(-1, FIRST_SIZE + 2 * width)
    kinds[:, SALT] = random_keys(len(kinds), stream=1)
    memo = np.zeros(2**_MEMO_BITS if rows else 1, np.int64)
    scratch = np.zeros((width + 1, 2), np.int64), np.zeros(2**width, np.int64)
    return Holds(problem.orders, kinds, memo, *scratch), numbers


def random_keys(count: int, stream: int = 0) -> Ints:
    """Even numbers whose sums stand for sets. Two sets share a sum once in 2^63 times."""
    return np.random.default_rng(stream).integers(-(2**63), 2**63, count, np.int64) & -2


@inline
def remembered(holds: Holds, hold: int, key: int) -> int:
    key += holds.kinds[hold, SALT]
    entry = holds.memo[(key >> 1) & (2**_MEMO_BITS - 1)]
    return int(entry & 1) if entry & -2 == key else UNKNOWN


@kernel
def work_out(holds: Holds, hold: int, key: int, stops: Ints, extra: int) -> int:
    """The verdict on `stops`, with the station `extra` unless that is negative."""
    kind, count = holds.kinds[hold], 0
    for place in range(len(stops) + (extra >= 0)):
        count = _add_orders(holds, kind, count, stops[place] if place < len(stops) else extra)
    verdict = FITS if count <= kind[COUNT] and _covered(holds, kind, count) else TOO_MUCH
    key += kind[SALT]
    holds.memo[(key >> 1) & (2**_MEMO_BITS - 1)] = key | verdict
    return verdict


@inline
def loads(holds: Holds, hold: int, key: int, stops: Ints, extra: int) -> bool:
    if hold == OPEN_HOLD:
        return True
    verdict = remembered(holds, hold, key)
    return (work_out(holds, hold, key, stops, extra) if verdict == UNKNOWN else verdict) == FITS


@inline
def _add_orders(holds: Holds, kind: Ints, count: int, station: int) -> int:
    """The new number of items. It stops at one more than there are compartments."""
    items = holds.items
    for product in range(holds.orders.shape[1]):
        if holds.orders[station, product] and count <= kind[COUNT]:
            row = 0 if kind[METERED] else count
            while row < count and items[row, 0] != product:
                row += 1
            if row == count:
                items[row, 0], items[row, 1], count = product, 0, count + 1
            items[row, 1] += holds.orders[station, product]
    return count


@inline
def _covered(holds: Holds, kind: Ints, count: int) -> bool:
    """Items are filled one after the other. A set of compartments keeps its furthest progress.

    That is the number of items done, and in the low bits the millilitres towards the next.
    """
    items, progress, sets = holds.items, holds.progress, 1 << kind[COUNT]
    for used in range(sets):
        progress[used] = 0
    for used in range(sets):
        done, part = progress[used] >> _PART_BITS, progress[used] & (2**_PART_BITS - 1)
        if done == count:
            return True
        for place in range(kind[COUNT]):
            size, product = kind[FIRST_SIZE + 2 * place], kind[FIRST_SIZE + 2 * place + 1]
            reached = progress[used]
            if product < 0 or product == items[done, 0]:
                filled = part + size >= items[done, 1]
                reached = (done + 1) << _PART_BITS if filled else reached + size
            if not used >> place & 1:
                progress[used | 1 << place] = max(progress[used | 1 << place], reached)
    return False
