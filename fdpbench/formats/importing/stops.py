"""From orders to stations: which tankers may serve each, and in how many loads."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ...messages.notices import notice
from ...messages.wording import listed
from ...model.litres import millilitres
from ...model.parties import Station, Vehicle
from ...model.rules.products import UNNAMED
from ...model.rules.terminals import Terminal
from .fleet import Tanker
from .loads import MOST_LOADS, Carrier, fewest_loads
from .stations import Order

_MOST_NAMED = 50


class Stops:
    """`site_of` has the site of each station whose id is not the site's own."""

    def __init__(
        self,
        orders: Sequence[Order],
        fleet: Sequence[Tanker],
        terminals: Sequence[Terminal],
        has_products: bool,
    ) -> None:
        self._fleet, self._has_products = fleet, has_products
        self._stocked = {t.id: frozenset(t.products) for t in terminals if t.products is not None}
        self._loading_places = {node for t in fleet for node in _loading_places(t.vehicle)}
        self._choices: dict[tuple[object, ...], tuple[list[Tanker], list[Carrier]]] = {}
        loads: dict[str, list[tuple[Order, dict[str, float]]]] = {}
        for order in orders:
            loads.setdefault(order.site, []).extend((order, load) for load in self._loads(order))
        self.site_of: dict[str, str] = {}
        self.stations: list[Station] = []
        for site, own in loads.items():
            for number, (order, load) in enumerate(own, 1):
                name = f"{site} ({number} of {len(own)})" if len(own) > 1 else site
                self.site_of |= {name: site} if name != site else {}
                self.stations.append(self._station(name, order, load))
        self._mention(loads)

    def _mention(self, loads: dict[str, list[Any]]) -> None:
        if several := [f"{site} ({len(own)} stops)" for site, own in loads.items() if len(own) > 1]:
            notice(
                "these sites get several stops, because no tanker can load all of an order, or "
                f"because their order lines have different rules: {listed(several, _MOST_NAMED)}"
            )
        if barred := [station.id for station in self.stations if station.vehicles == ()]:
            notice(
                "warning: by its size, equipment and products, no tanker may serve "
                f"{listed(barred, _MOST_NAMED)}"
            )
        if any(tanker.products for tanker in self._fleet) and not self._has_products:
            notice("warning: the orders name no product, so the fleet's products limit nothing")

    def _permitted(self, order: Order) -> tuple[list[Tanker], list[Carrier]]:
        """The tankers that the site can take, and each different way in which they can load."""
        named, sources = order.rules.get("vehicles"), order.rules.get("load_at")
        key = named, sources, order.largest_tanker, order.needs
        if key not in self._choices:
            tankers = [
                tanker
                for tanker in self._fleet
                if (named is None or tanker.vehicle.id in named)
                and tanker.vehicle.capacity <= (order.largest_tanker or math.inf)
                and order.needs <= tanker.equipment
            ]
            carriers = (c for tanker in tankers for c in self._carriers(tanker, sources))
            distinct = {
                (c.vehicle.capacity, c.vehicle.compartments, c.products): c for c in carriers
            }
            self._choices[key] = tankers, [*distinct.values()]
        return self._choices[key]

    def _carriers(self, tanker: Tanker, sources: Sequence[str] | None) -> Iterator[Carrier]:
        for node in _loading_places(tanker.vehicle):
            if sources is None or node in sources:
                limits = [
                    own
                    for own in (tanker.products, self._stocked.get(node or ""))
                    if own is not None
                ]
                yield Carrier(tanker.vehicle, frozenset.intersection(*limits) if limits else None)

    def _loads(self, order: Order) -> list[dict[str, float]]:
        """One that is not too large, but fits no tanker, is cut only if there are the trips."""
        tankers, carriers = self._permitted(order)
        wanted = {
            p: millilitres(litres) for p, litres in order.litres.items() if millilitres(litres)
        }
        if not carriers or any(carrier.fits(wanted) for carrier in carriers):
            return [order.litres]
        largest = max(millilitres(carrier.vehicle.capacity) for carrier in carriers)
        loads = (
            fewest_loads(wanted, carriers) if sum(wanted.values()) <= MOST_LOADS * largest else None
        )
        trips = sum(
            (t.vehicle.max_trips or math.inf) if t.vehicle.can_reload else 1 for t in tankers
        )
        if loads is None or (sum(wanted.values()) <= largest and len(loads) > trips):
            notice(
                f"warning: row {order.row}: no tanker can load the order of {order.site}, and the "
                "fleet cannot bring it in several loads; check its amounts, and where its "
                "products load"
            )
            return [order.litres]
        return [{product: amount / 1000 for product, amount in load.items()} for load in loads]

    def _station(self, name: str, order: Order, load: dict[str, float]) -> Station:
        rules, products = (
            dict(order.rules),
            {p for p, litres in load.items() if litres and p != UNNAMED},
        )
        allowed = [
            t.vehicle.id for t in self._permitted(order)[0] if products <= (t.products or products)
        ]
        if "vehicles" in rules:
            rules["vehicles"] = [vehicle for vehicle in rules["vehicles"] if vehicle in allowed]
        elif len(allowed) < len(self._fleet):
            rules["vehicles"] = allowed
        if self._loading_places <= {*rules.get("load_at", ())}:
            rules.pop("load_at", None)
        rules["labels"] = {title: "; ".join(texts) for title, texts in order.labels.items()}
        rules |= {"orders": load} if self._has_products else {"demand": load[UNNAMED]}
        return Station(name, priority=order.priority or "normal", **rules)


def _loading_places(vehicle: Vehicle) -> list[str | None]:
    reloads = vehicle.reload_at if vehicle.can_reload or vehicle.starts_empty else ()
    return [*([] if vehicle.starts_empty else [vehicle.start]), *reloads]
