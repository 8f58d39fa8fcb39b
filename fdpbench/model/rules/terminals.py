"""Terminals: what can be loaded where and when, and tankers that leave their garage empty."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ...errors import InputError, located
from ...messages.wording import listed, quoted
from ..litres import in_litres
from ..units import AmountUnit
from .products import UNNAMED
from .reloads import Reloading, distinct_ids
from .times import Span, checked_span


@dataclass(frozen=True)
class Terminal:
    """The limits of a node at which tankers load. A node that is not listed has none."""

    id: str
    products: tuple[str, ...] | None = field(default=None, kw_only=True)
    """The only products that it has; None for all."""
    window: Span | None = field(default=None, kw_only=True)
    """When a loading may begin. Either end may be None."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "id", str(self.id))
        with located(f"terminal {self.id}"):
            object.__setattr__(self, "window", checked_span("window", self.window))
            if self.products is not None:
                object.__setattr__(self, "products", distinct_ids(self.products))

    @property
    def stated(self) -> dict[str, object]:
        """The keywords that set a limit."""
        keywords = {"products": self.products, "window": self.window}
        return {key: value for key, value in keywords.items() if value is not None}

    def lacks(self, wanted: Mapping[str, int]) -> list[str]:
        """The products of an order that it does not have. One of no named product is anywhere."""
        if self.products is None:
            return []
        return [product for product in wanted if product not in (UNNAMED, *self.products)]


@dataclass(frozen=True, kw_only=True)
class Sourcing:
    load_at: tuple[str, ...] | None = None
    """The only nodes at which its trip may load; None admits all."""

    def _check_sourcing(self) -> None:
        if self.load_at is not None:
            object.__setattr__(self, "load_at", distinct_ids(self.load_at))
            if not self.load_at:
                raise InputError("its load_at is empty; leave it out to allow every terminal")

    def may_load_at(self, node: str | None) -> bool:
        return self.load_at is None or node in self.load_at


@dataclass(frozen=True, kw_only=True)
class Garaging(Reloading):
    starts_empty: bool = False
    """It loads nothing at its start, so its route begins with a drive to a terminal."""

    def _check_garaging(self) -> None:
        if self.starts_empty not in (True, False):
            raise InputError(
                f"starts_empty is {quoted(self.starts_empty)}; it must be true or false"
            )
        object.__setattr__(self, "starts_empty", bool(self.starts_empty))
        if self.starts_empty and not self.reload_at:
            raise InputError("it starts empty, so it needs reload_at: the terminals where it loads")


def supply_faults(
    terminal: Terminal | None,
    name: str,
    station: Sourcing,
    wanted: Mapping[str, int],
    unit: AmountUnit,
) -> Iterator[str]:
    """Why the order of the station `name` cannot load there. None is a vehicle without a start.

    Each is a sentence without its subject, the vehicle.
    """
    where = f"at {terminal.id}" if terminal else "at no terminal"
    if not station.may_load_at(terminal.id if terminal else None):
        litres, allowed = in_litres(sum(wanted.values()), unit), listed(station.load_at or ())
        yield f"loads {litres} for {name} {where}; its load_at allows only {allowed}"
    if terminal and (lacking := terminal.lacks(wanted)):
        what = " and ".join(
            f"{in_litres(wanted[product], unit)} of {product}" for product in lacking
        )
        has = f"only {listed(terminal.products)}" if terminal.products else "no named product"
        yield f"loads {what} for {name} {where}; that terminal has {has}"
