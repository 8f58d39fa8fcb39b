"""How much each delivery of a trip draws from each compartment."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..model.calls import Cargo
from ..model.litres import millilitres
from ..model.rules.compartments import Fill


class Draw(NamedTuple):
    compartment: int
    product: str
    millilitres: int


def draws_of(fills: Sequence[Fill], cargoes: Mapping[str, Cargo]) -> dict[str, list[Draw]]:
    """`cargoes` are in the order of the stops. Each empties one compartment before the next.

    A failed delivery belongs among them, for the sheet on which the driver went on had set its
    fuel aside. A station is left out if the compartments do not hold its cargo, or if it is not
    known what an earlier stop has left in them.
    """
    left = {fill.compartment: millilitres(fill.litres) for fill in fills}
    draws: dict[str, list[Draw]] = {}
    for station, cargo in cargoes.items():
        own = [fill for fill in sorted(fills) if fill.station in (None, station)]
        products = _products(cargo, own)
        if products is None:
            left |= dict.fromkeys((fill.compartment for fill in own), 0)
            continue
        drawn = []
        for product, wanted in products.items():
            for number in (fill.compartment for fill in own if fill.product == product):
                if amount := min(wanted, left[number]):
                    drawn.append(Draw(number, product, amount))
                    left[number] -= amount
                    wanted -= amount
        if drawn and sum(draw.millilitres for draw in drawn) == cargo.millilitres:
            draws[station] = drawn
    return draws


def _products(cargo: Cargo, fills: Sequence[Fill]) -> Mapping[str, int] | None:
    """A record that names no products still tells them if there is only one to draw."""
    if cargo.products is not None:
        return cargo.products
    loaded = {fill.product for fill in fills}
    return dict.fromkeys(loaded, cargo.millilitres) if len(loaded) == 1 else None
