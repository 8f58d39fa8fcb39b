"""Products: a station orders litres of each, and one stop delivers them all."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...errors import InputError
from ...messages.wording import quoted
from ..limits import MAX_LITRES, require_amount
from ..litres import millilitres

UNNAMED = ""
"""The product of a plain `demand`."""


@dataclass(frozen=True, kw_only=True)
class Orders:
    orders: Mapping[str, float] | None = field(default=None, hash=False)
    """Litres of each product. `demand` is then their total."""

    def _total(self, demand: float) -> float:
        if self.orders is None:
            return demand
        for product, litres in self.orders.items():
            if not (isinstance(product, str) and product):
                raise InputError(f"the product {quoted(product)} must be text that is not empty")
            require_amount(f"its order of {product}", litres, MAX_LITRES)
        object.__setattr__(self, "orders", dict(self.orders))
        total = sum(map(millilitres, self.orders.values()))
        if demand and abs(demand - total / 1000) > 0.0005:
            raise InputError("it has both orders and a demand; give one of them")
        return total / 1000


def wanted(orders: Mapping[str, float] | None, demand: float) -> dict[str, int]:
    """The millilitres of each product of which anything is ordered."""
    amounts = {UNNAMED: demand} if orders is None else orders
    return {product: ml for product, litres in amounts.items() if (ml := millilitres(litres))}
