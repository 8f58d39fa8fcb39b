"""Cutting an order that no tanker can load into the fewest loads that fit."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...model.litres import millilitres
from ...model.parties import Vehicle
from ...model.rules import compartments
from ...model.rules.products import UNNAMED

MOST_LOADS = 20
_MOST_WAYS = 60
"""Of the ways to fill a tanker, and of what they leave, so many of the best are followed."""
Amounts = tuple[int, ...]


class Carrier(NamedTuple):
    """A tanker at one of its terminals."""

    vehicle: Vehicle
    products: frozenset[str] | None
    """The only ones that it may take there."""

    def takes(self, product: str) -> bool:
        return self.products is None or product == UNNAMED or product in self.products

    def fits(self, wanted: Mapping[str, int]) -> bool:
        vehicle = self.vehicle
        if sum(wanted.values()) > millilitres(vehicle.capacity) or not all(map(self.takes, wanted)):
            return False
        orders = compartments.orders_of(vehicle, [("", dict(wanted))])
        return not vehicle.compartments or compartments.loading(vehicle, orders) is not None


def fewest_loads(
    wanted: Mapping[str, int], carriers: Sequence[Carrier]
) -> list[dict[str, int]] | None:
    """In millilitres. None if no tanker takes one of the products, or it needs too many loads."""
    products = [*wanted]
    ways: dict[Amounts, list[Amounts]] = {tuple(wanted.values()): []}
    for _ in range(MOST_LOADS):
        for left, loads in ways.items():
            if any(carrier.fits(_named(products, left)) for carrier in carriers):
                return [_named(products, load) for load in (*loads, left)]
        longer = {
            tuple(a - b for a, b in zip(left, load, strict=True)): [*loads, load]
            for left, loads in ways.items()
            for carrier in carriers
            for load in _full_loads(carrier, products, left)
            if any(load)
        }
        ways = {left: longer[left] for left in sorted(longer, key=sum)[:_MOST_WAYS]}
    return None


def _named(products: list[str], amounts: Amounts) -> dict[str, int]:
    return {product: amount for product, amount in zip(products, amounts, strict=True) if amount}


def _full_loads(carrier: Carrier, products: list[str], left: Amounts) -> Iterator[Amounts]:
    vehicle, count = carrier.vehicle, len(products)
    wanted = tuple(amount * carrier.takes(p) for p, amount in zip(products, left, strict=True))
    rooms = [(0,) * count] if vehicle.compartments else [wanted]
    for size, only in vehicle.compartments:
        filled = {
            (*room[:k], min(wanted[k], room[k] + millilitres(size)), *room[k + 1 :])
            for room in rooms
            for k in range(count)
            if only in (None, products[k])
        }
        rooms = sorted(filled or rooms, key=lambda room: (-sum(room), room))[:_MOST_WAYS]
    for room in rooms:
        for first in range(count if sum(room) > millilitres(vehicle.capacity) else 1):
            load, free = [0] * count, millilitres(vehicle.capacity)
            for k in (*range(first, count), *range(first)):
                load[k] = min(room[k], free)
                free -= load[k]
            yield tuple(load)
