"""Which products a trip carried for each stop, where a plan's file gives only the stops' litres.

Without a meter, each compartment names its station. With one, the file has each product's total.
A stop then counts as unchanged only if today's orders agree with those totals.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from ...model.calls import Entry
from ...model.instance import Instance
from ...model.litres import millilitres
from ...model.past import product_totals
from ...model.resumed import cargo_of

Products = Mapping[str, int]


class Cargoes:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._has_several = len({p for station in instance.stations for p in station.wanted}) > 1
        self.assumed: set[str] = set()
        """Stations whose products the file allows to be today's, but does not confirm."""

    def filled_in(self, entries: Sequence[Entry]) -> tuple[Entry, ...]:
        products: dict[str, Products] = {}
        for loading in (entry for entry in entries if entry.call.action == "load"):
            amounts = {
                str(call.place): cargo.millilitres
                for call, cargo, _ in entries
                if call.trip == loading.call.trip and cargo and cargo.products is None
            }
            products |= self._of_trip(loading, amounts) if amounts else {}
        return tuple(
            entry._replace(cargo=entry.cargo._replace(products=products[entry.call.place]))
            if entry.cargo and entry.call.place in products
            else entry
            for entry in entries
        )

    def _of_trip(self, loading: Entry, amounts: dict[str, int]) -> dict[str, Products]:
        """It leaves out the stops whose products stay unknown."""
        if any(fill.station for fill in loading.fills):
            return _without_a_meter(loading, amounts)
        points, stations = self._instance.station_point, self._instance.stations
        orders = {name: cargo_of(stations[points[name]]) for name in amounts if name in points}
        alike = {n: o.products or {} for n, o in orders.items() if o.millilitres == amounts[n]}
        if not loading.fills:
            self.assumed.update(alike if self._has_several else ())
            return alike
        totals = product_totals(loading)
        if len(totals) == 1:
            return {name: dict.fromkeys(totals, a) if a else {} for name, a in amounts.items()}
        changed = [name for name in amounts if name not in alike]
        if min(_left(totals, alike).values()) < 0:
            suspects = _suspects(totals, alike, bool(changed))
            alike = {name: order for name, order in alike.items() if name not in suspects}
            changed += suspects
        self.assumed.update(alike if changed else _exchangeable(alike))
        left = _left(totals, alike)
        if len(changed) == 1 and min(left.values()) >= 0:
            return alike | {changed[0]: dict(+left)}
        return alike


def _without_a_meter(loading: Entry, amounts: dict[str, int]) -> dict[str, Products]:
    own = {name: Counter[str]() for name in amounts}
    for fill in loading.fills:
        own.get(str(fill.station), Counter())[fill.product] += millilitres(fill.litres)
    return {name: dict(parts) for name, parts in own.items() if parts.total() == amounts[name]}


def _exchangeable(orders: Mapping[str, Products]) -> list[str]:
    """The stations that could have traded orders without a trace in the totals."""
    return [
        name
        for name, order in orders.items()
        if any(o != order and sum(o.values()) == sum(order.values()) for o in orders.values())
    ]


def _left(totals: Counter[str], orders: Mapping[str, Products]) -> Counter[str]:
    left = totals.copy()
    for order in orders.values():
        left.subtract(order)
    return left


def _suspects(totals: Counter[str], orders: Mapping[str, Products], others: bool) -> list[str]:
    """The orders of which one must have changed its products, for they ask more than was loaded."""

    def explains_it(name: str) -> bool:
        rest = {other: order for other, order in orders.items() if other != name}
        return min(_left(totals, rest).values()) >= 0

    lacking = {product for product, amount in _left(totals, orders).items() if amount < 0}
    alone = [] if others else [*filter(explains_it, orders)]
    return alone or [name for name, order in orders.items() if not lacking.isdisjoint(order)]
