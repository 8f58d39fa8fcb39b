"""Closed chains that do not fit the loads alone, kept until a second one makes up for them.

Where vehicles are nearly full, almost every cheap chain between two routes overloads one of them.
Two chains that shift about the same load in opposite directions fit together. So a chain that is
turned down is filed under its two vehicles and the imbalance that it would leave, and is first
tried together with each chain that is filed there already.
"""

from typing import NamedTuple

import numpy as np

from ...common.compiled import inline, kernel, random_below
from ...common.records import Record, Records, new_records
from ...common.tours import NONE
from .reconnect import Chain, reconnect
from .state import Search

MOST_CUTS = 4
_BUCKETS, _BUCKET_SIZE = 1024, 6
_EVICTION = 10
"""One chain in this many takes the place of a cheaper one in a full bucket."""


class Misfit(Record):
    """A chain that was turned down."""

    cuts: int
    """How many legs it cuts; 0 in a free slot."""
    extra: float
    """Its change in travel."""


class CutLeg(Record):
    """Both nodes are noted, because the leg may since have been reversed or removed."""

    tail: int
    head: int
    loose: int
    """The side from which the chain went on."""


class Misfits(NamedTuple):
    width: int
    """Imbalances share a bucket in steps of this many millilitres."""
    slots: Records[Misfit]
    """One bucket after the other."""
    legs: Records[CutLeg]
    """`MOST_CUTS` for each slot."""


def new_misfits(width: int) -> Misfits:
    slots = _BUCKETS * _BUCKET_SIZE
    return Misfits(width, new_records(Misfit, slots), new_records(CutLeg, slots * MOST_CUTS))


@kernel
def pair_or_file(
    search: Search, chain: Chain, misfits: Misfits, cuts: int, extra: float, allowance: float
) -> bool:
    """For a chain of two routes that `reconnect` has just turned down. True if a pair is made."""
    first = _bucket(search, chain, misfits) * _BUCKET_SIZE
    dearest, most, known = NONE, extra, False
    for slot in range(first, first + _BUCKET_SIZE):
        misfit = misfits.slots[slot]
        if not _append(search, chain, misfits, slot, cuts):
            misfit.cuts, dearest, most = 0, slot, np.inf
            continue
        if misfit.extra > most:
            dearest, most = slot, misfit.extra
        both = extra + misfit.extra
        if _share_a_leg(chain, cuts, misfit.cuts):
            known |= misfit.extra == extra
        elif both < allowance and reconnect(search, chain, cuts, misfit.cuts, both, allowance):
            return True
    if dearest == NONE and random_below(search.rng, _EVICTION) == 0:
        dearest = first + random_below(search.rng, _BUCKET_SIZE)
    if dearest != NONE and not known:
        _file(search, chain, misfits, dearest, cuts, extra)
    return False


@inline
def _bucket(search: Search, chain: Chain, misfits: Misfits) -> int:
    """The imbalance has no sign, because routes that trade their ends may trade vehicles too."""
    one, other = chain.routes[0], chain.routes[1]
    room = search.capacity[one.vehicle] - one.cargo
    imbalance = abs(room - (search.capacity[other.vehicle] - other.cargo)) // 2
    vehicles = 397 * (one.vehicle + other.vehicle) + 1051 * one.vehicle * other.vehicle
    return int((vehicles + imbalance // misfits.width) % _BUCKETS)


@inline
def _append(search: Search, chain: Chain, misfits: Misfits, slot: int, cuts: int) -> bool:
    """Write the slot's cuts behind the chain's own. False if it is free, or a leg is gone."""
    after, owner, count = search.tours.after, search.tours.owner, misfits.slots[slot].cuts
    for i in range(count):
        leg = misfits.legs[slot * MOST_CUTS + i]
        if owner[leg.tail] == NONE or owner[leg.head] == NONE:
            return False  # a station that has left its route still points to its old neighbours
        if after[leg.tail] == leg.head:
            chain.cuts[cuts + i], chain.loose[cuts + i] = leg.tail, leg.loose
        elif chain.reversible and after[leg.head] == leg.tail:
            chain.cuts[cuts + i], chain.loose[cuts + i] = leg.head, 1 - leg.loose
        else:
            return False
    return count > 0


@inline
def _share_a_leg(chain: Chain, cuts: int, appended: int) -> bool:
    """The two legs of a route with one stop look alike, so a filed chain may repeat a leg too."""
    shared = False
    for j in range(cuts, cuts + appended):
        for i in range(j):
            shared |= chain.cuts[i] == chain.cuts[j]
    return shared


@inline
def _file(
    search: Search, chain: Chain, misfits: Misfits, slot: int, cuts: int, extra: float
) -> None:
    misfits.slots[slot].cuts, misfits.slots[slot].extra = cuts, extra
    for i in range(cuts):
        leg, cut = misfits.legs[slot * MOST_CUTS + i], chain.cuts[i]
        leg.tail, leg.head, leg.loose = cut, search.tours.after[cut], chain.loose[i]
