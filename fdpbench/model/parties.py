"""Stations and vehicles. The keywords of each rule come from that rule's module."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ..errors import InputError, located
from ..messages.wording import quoted
from .limits import MAX_LITRES, require_amount
from .litres import millilitres
from .rules import products
from .rules.access import Access
from .rules.breaks import Resting
from .rules.compartments import Hold
from .rules.priorities import Urgency
from .rules.terminals import Garaging, Sourcing
from .rules.vehicle_costs import Tariff
from .rules.windows import Windows


@dataclass(frozen=True, repr=False)
class _Party:
    id: str
    labels: Mapping[str, str] = field(default_factory=dict, kw_only=True, hash=False)
    """Text for people, such as a name or an order number. It is no rule."""

    def _check_labels(self) -> None:
        for title, text in self.labels.items():
            if not (isinstance(title, str) and title and isinstance(text, str)):
                raise InputError(f"the label {quoted(title)} is {quoted(text)}; both must be text")
        object.__setattr__(self, "labels", dict(self.labels))

    @property
    def stated(self) -> dict[str, Any]:
        """The keywords of the rules that differ from their defaults."""
        rules = (f for f in fields(self) if f.kw_only is True and f.name != "labels")
        return {f.name: value for f in rules if (value := getattr(self, f.name)) != f.default}

    def _in_words(self) -> str:
        plain = {f.name: getattr(self, f.name) for f in fields(self) if f.kw_only is not True}
        labels = {"labels": self.labels} if self.labels else {}
        given = (f"{name}={value!r}" for name, value in (plain | self.stated | labels).items())
        return f"{type(self).__name__}({', '.join(given)})"


@dataclass(frozen=True, repr=False)
class _PlainStation(_Party):
    demand: float = 0.0


@dataclass(frozen=True, repr=False)
class _PlainVehicle(_Party):
    capacity: float = math.inf
    start: str | None = None
    end: str | None = None


@dataclass(frozen=True, repr=False)
class Station(Sourcing, Urgency, Access, Windows, products.Orders, _PlainStation):
    """A node that must be visited, and the litres that it orders."""

    def __post_init__(self) -> None:
        with located(f"station {self.id}"):
            object.__setattr__(self, "demand", self._total(self.demand))
            self._check_opening()
            self._check_windows()
            self._check_access()
            self._check_priority()
            self._check_sourcing()
            self._check_labels()
        require_amount(f"the demand of station {self.id}", self.demand, MAX_LITRES)

    def __repr__(self) -> str:
        return self._in_words()

    @property
    def wanted(self) -> dict[str, int]:
        """The millilitres of each product of which it orders anything."""
        return products.wanted(self.orders, self.demand)


@dataclass(frozen=True, repr=False)
class Vehicle(Tariff, Resting, Garaging, Hold, _PlainVehicle):
    """A tanker. Without `start` or `end`, its route begins or ends at a stop.

    With compartments, `capacity` is optional, and is never more than they hold.
    """

    def __post_init__(self) -> None:
        with located(f"vehicle {self.id}"):
            object.__setattr__(self, "capacity", self._capacity(self.capacity))
            self._check_reloading()
            self._check_garaging()
            self._check_shift()
            self._check_break()
            self._check_tariff()
            self._check_labels()
        require_amount(f"the capacity of vehicle {self.id}", self.capacity, MAX_LITRES)
        if millilitres(self.capacity) == 0:
            raise InputError(f"the capacity of vehicle {self.id} must be at least 0.001")

    def __repr__(self) -> str:
        return self._in_words()
