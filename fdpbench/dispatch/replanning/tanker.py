"""One tanker's choices for the rest of its day, as the checker judges them."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import TypeAlias

from ...model.checker import drive_of
from ...model.instance import Instance
from ...model.itinerary import Drive
from ...model.past import Past
from ...model.plan import Reload, Route, steps_of
from ...model.resumed import vehicle_of

Steps: TypeAlias = tuple[str | Reload, ...]
"""What a tanker is still to do. Stops before any reload are aboard, or else load at its start."""
Days: TypeAlias = dict[str, Steps]
"""For each tanker."""


class Tanker:
    def __init__(self, instance: Instance, name: str, past: Past | None) -> None:
        self.instance, self.name, self.past = instance, name, past
        self.vehicle = vehicle_of(instance, name)
        self.has_begun = bool(past and past.entries)
        self.in_service = name in instance.vehicle_named and not (past and past.out_of_service)
        self.loads_at_start = not (self.has_begun or self.vehicle.starts_empty)
        self._recorded = steps_of(past.entries if past else ())
        self.travel, self.can_drive = cache(self._travel), cache(self._can_drive)

    def route(self, steps: Iterable[str | Reload], loads_at: float | None = None) -> Route:
        """Its whole day."""
        if self.past and self.past.entries and not self.past.starts_empty:
            loads_at = self.past.entries[0].call.begins
        return replace(Route.of(self.name, [*self._recorded, *steps], loads_at), past=self.past)

    def drive(self, steps: Steps, loads_at: float | None = None) -> Drive | None:
        return drive_of(self.instance, self.route(steps, loads_at))

    def fault(self, steps: Steps, loads_at: float | None = None) -> str | None:
        """The first rule that the steps break."""
        drive = self.drive(steps, loads_at)
        return next(drive.violations(), None) if drive else None

    def _can_drive(self, steps: Steps) -> bool:
        return not steps or (self.in_service and self.fault(steps) is None)

    def _travel(self, steps: Steps) -> float:
        drive = self.drive(steps)
        return math.fsum(drive.charges) if drive else 0.0

    def in_hand(self, steps: Steps) -> Steps:
        """The first stops, for which it has loaded already."""
        reloads = (place for place, step in enumerate(steps) if isinstance(step, Reload))
        return steps[: next(reloads, len(steps))] if self.has_begun else ()


def stops_in(steps: Iterable[str | Reload]) -> list[str]:
    return [step for step in steps if isinstance(step, str)]
