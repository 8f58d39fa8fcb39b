"""The drivers' days as bars along one axis of time."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...model.rules.times import clock, limits
from ..briefing import Sheet, moment

_TICKS = (1, 5, 15, 30, 60, 120, 240, 360, 720, 1440)
_MOST_TICKS = 18


class Bar(NamedTuple):
    kind: str
    left: float
    width: float
    """Both in percent."""
    words: str


class Timeline:
    def __init__(self, sheets: list[Sheet]) -> None:
        calls = [stop.call for sheet in sheets for stop in sheet.stops]
        minutes = [m for call in calls for m in (call.begins, call.leaves) if math.isfinite(m)] or [
            0.0
        ]
        span = max(minutes) - min(minutes)
        fitting = (step for step in _TICKS if span <= step * _MOST_TICKS)
        self._step = next(fitting, 1440 * math.ceil(span / 1440 / _MOST_TICKS))
        self._from = self._step * math.floor(min(minutes) / self._step)
        self._until = self._step * (math.floor(max(minutes) / self._step) + 1)

    def ticks(self) -> list[Bar]:
        starts = range(self._from, self._until, self._step)
        return [self._bar("tick", m, m + self._step, clock(m).replace(" on", "")) for m in starts]

    def bars(self, sheet: Sheet) -> Iterator[Bar]:
        first = sheet.stops[0].call
        spans = [("load", first.begins, first.leaves, f"loading at {first.place or 'the start'}")]
        for before, stop in pairwise(sheet.stops):
            call, place = stop.call, stop.call.place or "the end"
            doing = f"{'loading' if call.action == 'load' else 'unloading'} at {place}"
            spans += [
                ("drive", before.call.leaves, call.arrives, f"driving to {place}"),
                ("wait", call.arrives, call.begins, f"waiting at {place}"),
                (call.action + " broken" * bool(stop.fault), call.begins, call.leaves, doing),
            ]
        for kind, begins, ends, words in spans:
            if math.isfinite(ends) and (ends > begins or kind.startswith(("unload", "end broken"))):
                yield self._bar(kind, begins, ends, f"{moment(begins)}–{moment(ends)} {words}")

    def windows(self, sheet: Sheet) -> Iterator[tuple[Bar, Bar]]:
        """For each stop with a window: that, and the unloading."""
        for stop in sheet.stops:
            if stop.station and stop.station.window and math.isfinite(stop.call.leaves):
                words = f"{stop.station.id} is open {stop.window}"
                window = self._bar("window", *limits(stop.station.window), words)
                yield window, self._bar("mark", stop.call.begins, stop.call.leaves, words)

    def _bar(self, kind: str, begins: float, ends: float, words: str) -> Bar:
        left, right = (
            100 * min(1, max(0, (minute - self._from) / (self._until - self._from)))
            for minute in (begins, ends)
        )
        return Bar(kind, round(left, 3), round(right - left, 3), words)
