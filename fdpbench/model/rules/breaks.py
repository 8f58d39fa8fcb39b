"""Breaks: a driver rests once on a route, on one of its legs. `model/schedule.py` finds which."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...errors import InputError, located
from ...messages.wording import quoted
from ..limits import require_amount
from .times import LATEST, TOLERANCE, Shift, Span, checked_span, clock, limits


@dataclass(frozen=True, kw_only=True)
class DriverBreak:
    """The one break of a route. It counts towards the vehicle's `max_duration`."""

    window: Span | None = None
    """When it may begin. Either end may be None."""
    minutes: float
    needed_above: float = 0.0
    """A route that lasts at most this long without a break needs none."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "window", checked_span("window", self.window))
        require_amount("minutes", self.minutes, LATEST)
        require_amount("needed_above", self.needed_above, LATEST)
        if not self.minutes:
            raise InputError("minutes is 0; it must be more, or else leave the break out")

    def in_words(self) -> str:
        """'45 minutes, to begin from 11:00 to 13:30'."""
        opens, closes = self.window or (None, None)
        words = f"{self.minutes:.15g} minutes"
        if self.window is not None:
            words += ", to begin"
        if opens is not None:
            words += f" from {clock(opens)}"
        if closes is not None:
            words += f" {'by' if opens is None else 'to'} {clock(closes)}"
        return words


@dataclass(frozen=True, kw_only=True)
class Resting(Shift):
    driver_break: DriverBreak | None = None
    """A mapping is taken as its keywords."""

    def _check_break(self) -> None:
        given: object = self.driver_break
        with located("driver_break"):
            if isinstance(given, Mapping):
                object.__setattr__(self, "driver_break", DriverBreak(**given))
            elif not isinstance(given, DriverBreak | None):
                raise InputError(f"it is {quoted(given)}; it must be a DriverBreak")
            if self.driver_break is not None:
                self._require_room_for(self.driver_break)

    def _require_room_for(self, rest: DriverBreak) -> None:
        (opens, closes), (starts, ends) = limits(rest.window), limits(self.shift)
        if closes + TOLERANCE < starts:
            raise InputError(
                f"it must begin by {closes:g}, before the shift starts at {starts:g}; "
                "for the next day add 1440"
            )
        if (over := max(opens, starts) + rest.minutes) > ends + TOLERANCE:
            raise InputError(
                f"it is over at {over:g} at the soonest, after the shift ends at {ends:g}"
            )
        if self.max_duration is not None and rest.minutes > self.max_duration:
            raise InputError(
                f"it lasts {rest.minutes:g} minutes, more than the max_duration of "
                f"{self.max_duration:g}"
            )

    @property
    def is_timed(self) -> bool:
        return super().is_timed or self.driver_break is not None
