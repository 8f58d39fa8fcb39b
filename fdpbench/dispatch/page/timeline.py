"""The drivers' days as bars along one axis of time."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...model.rules.times import clock, limits
from ..briefing import Sheet, Stop, moment
from ..call_windows import span_in_words

_TICKS = (1, 5, 15, 30, 60, 120, 240, 360, 720, 1440)
_MOST_TICKS = 18
_DOING = {"load": "loading", "failed": "a failed delivery"}


class Bar(NamedTuple):
    kind: str
    left: float
    width: float
    """Both in percent."""
    words: str


class Timeline:
    def __init__(self, sheets: list[Sheet], marks_loadings: bool) -> None:
        """`marks_loadings`: a loading with a fault is red even if it is the first, or instant."""
        self._marks_loadings = marks_loadings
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

    def past(self, now: float) -> Bar:
        return self._bar("past", self._from, now, f"before {moment(now)}: this has happened")

    def bars(self, sheet: Sheet) -> Iterator[Bar]:
        always = ("unload", "end broken", *["load broken"] * self._marks_loadings)
        for kind, begins, ends, words in self._spans(sheet.stops):
            if math.isfinite(ends) and (ends > begins or kind.startswith(always)):
                yield self._bar(kind, begins, ends, f"{moment(begins)}–{moment(ends)} {words}")

    def _spans(self, stops: list[Stop]) -> Iterator[tuple[str, float, float, str]]:
        first = stops[0].call
        kind = "load broken" if stops[0].fault and self._marks_loadings else "load"
        yield kind, first.begins, first.leaves, f"loading at {first.place or 'the start'}"
        empty = first.action == "start"
        for number, stop in enumerate(stops[1:], 1):
            call, left = stop.call, stops[number - 1].call.leaves
            resting = call.action == "break"
            onward = stops[number + resting :][:1]
            goal = (onward[0].call.place if onward else None) or "the end"
            if empty:
                yield "drive empty", left, call.arrives, f"driving empty to {goal}"
            else:
                yield "drive", left, call.arrives, f"driving to {goal}"
            yield "wait", call.arrives, call.begins, f"waiting at {goal}"
            if resting:
                doing = f"break at {call.place}" if call.place else "break on the road"
            else:
                doing = f"{_DOING.get(call.action, 'unloading')} at {goal}"
            yield call.action + " broken" * bool(stop.fault), call.begins, call.leaves, doing
            empty &= resting

    def windows(self, sheet: Sheet) -> Iterator[list[Bar]]:
        """For each call with a window: a station's other windows, the one used, and the call."""
        for stop in sheet.stops:
            call = stop.call
            if stop.span is None or not math.isfinite(call.leaves):
                continue
            words = f"{call.place} is open {stop.window}"
            if call.action == "break":
                words = f"the break may begin {stop.window}"
            others = [w for w in (stop.station and stop.station.windows) or () if w != stop.span]
            if others:
                words += f", and also {', '.join(map(span_in_words, others))}"
            mark = "mark" if stop.station else call.action
            yield [
                *(
                    self._bar("window other", opens, closes, words)
                    for opens, closes in map(limits, others)
                    if opens <= self._until and closes >= self._from
                ),
                self._bar("window", *limits(stop.span), words),
                self._bar(mark, call.begins, call.leaves, words),
            ]

    def _bar(self, kind: str, begins: float, ends: float, words: str) -> Bar:
        left, right = (
            100 * min(1, max(0, (minute - self._from) / (self._until - self._from)))
            for minute in (begins, ends)
        )
        return Bar(kind, round(left, 3), round(right - left, 3), words)
