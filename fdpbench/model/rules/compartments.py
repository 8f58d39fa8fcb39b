"""Compartments: each holds one product on a trip, and without a meter it serves one stop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError
from ...messages.wording import quoted
from ..limits import MAX_LITRES, require_amount
from ..litres import in_litres, millilitres
from ..units import AmountUnit

MAX_COMPARTMENTS = 12


class Compartment(NamedTuple):
    litres: float
    product: str | None = None
    """The only product that it may hold."""


class Order(NamedTuple):
    """What needs compartments of its own."""

    product: str
    millilitres: int
    station: str | None
    """None with a meter, where a product's compartments serve all the trip's stops."""


class Fill(NamedTuple):
    """What one compartment carries on a trip."""

    compartment: int
    """Its place among the vehicle's compartments, from 1."""
    product: str
    litres: float
    station: str | None


@dataclass(frozen=True, kw_only=True)
class Hold:
    compartments: tuple[Compartment, ...] = ()
    """Plain numbers are taken as litres."""
    metered: bool = True

    def _capacity(self, capacity: float) -> float:
        """What the vehicle holds in all."""
        parts = tuple(
            Compartment(*part) if isinstance(part, tuple) else Compartment(part)
            for part in self.compartments
        )
        object.__setattr__(self, "compartments", parts)
        if len(parts) > MAX_COMPARTMENTS:
            raise InputError(f"it has {len(parts)} compartments; the limit is {MAX_COMPARTMENTS}")
        for number, (litres, product) in enumerate(parts, 1):
            require_amount(f"compartment {number}", litres, MAX_LITRES)
            if not millilitres(litres):
                raise InputError(f"compartment {number} must hold at least 0.001 litres")
            if product is not None and not (isinstance(product, str) and product):
                raise InputError(f"the product of compartment {number} is {quoted(product)}")
        total = sum(millilitres(part.litres) for part in parts) / 1000
        return min(capacity, total) if parts else capacity


def orders_of(hold: Hold, stops: Sequence[tuple[str, dict[str, int]]]) -> list[Order]:
    """`stops` has each station with the millilitres of its products."""
    if not hold.metered:
        return [Order(*order, station) for station, wanted in stops for order in wanted.items()]
    totals: dict[str, int] = {}
    for _, wanted in stops:
        for product, amount in wanted.items():
            totals[product] = totals.get(product, 0) + amount
    return [Order(product, amount, None) for product, amount in totals.items()]


def loading(hold: Hold, orders: list[Order]) -> tuple[Fill, ...] | None:
    """A way to load the orders; None only if there is none."""
    orders = sorted(orders, key=lambda order: -order.millilitres)
    shares = _share_out(hold.compartments, tuple(order[:2] for order in orders))
    if shares is None:
        return None
    fills = []
    for (product, left, station), share in zip(orders, shares, strict=True):
        for place in share:
            poured = min(left, millilitres(hold.compartments[place].litres))
            fills.append(Fill(place + 1, product, poured / 1000, station))
            left -= poured
    return tuple(sorted(fills))


@lru_cache(maxsize=2**14)
def _share_out(
    parts: tuple[Compartment, ...], orders: tuple[tuple[str, int], ...]
) -> tuple[tuple[int, ...], ...] | None:
    """The compartments of each order, by trying each set that has none to spare."""
    size = [millilitres(part.litres) for part in parts]
    dead_ends: set[tuple[int, tuple[int, ...]]] = set()

    def covers(need: int, choice: list[int]) -> Iterator[tuple[int, ...]]:
        for rank in reversed(range(len(choice))):
            place = choice[rank]
            if rank and parts[place] == parts[choice[rank - 1]]:
                continue
            if size[place] >= need:
                yield (place,)
            else:
                yield from (
                    (place, *more) for more in covers(need - size[place], choice[rank + 1 :])
                )

    def place_from(first: int, free: tuple[int, ...]) -> tuple[tuple[int, ...], ...] | None:
        if first == len(orders):
            return ()
        room, need = sum(size[i] for i in free), sum(amount for _, amount in orders[first:])
        if need > room or len(orders) - first > len(free) or (first, free) in dead_ends:
            return None
        product, amount = orders[first]
        for share in covers(amount, [i for i in free if parts[i].product in (None, product)]):
            if (
                rest := place_from(first + 1, tuple(i for i in free if i not in share))
            ) is not None:
                return (share, *rest)
        dead_ends.add((first, free))
        return None

    return place_from(0, tuple(sorted(range(len(parts)), key=lambda i: -size[i])))


def cannot_be_loaded(hold: Hold, orders: list[Order], unit: AmountUnit) -> str:
    names = [
        f"{product} {in_litres(amount, unit)}{f' for {station}' if station else ''}".lstrip()
        for product, amount, station in orders
    ]
    what = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    return f"{what} cannot be loaded into {hold_in_words(hold, unit)}"


def hold_in_words(hold: Hold, unit: AmountUnit) -> str:
    sizes = (
        in_litres(millilitres(litres), unit).removesuffix(f" {unit}")
        + (f" ({product})" if product else "")
        for litres, product in hold.compartments
    )
    return f"{' + '.join(sizes)} {unit}{'' if hold.metered else ' without a meter'}"
