"""What to tell each driver whose day is no longer the one on the sheet."""

from collections.abc import Iterator, Mapping, Sequence

from ...model.calls import Call, Entry
from ...model.instance import Instance
from ...model.litres import millilitres
from ...model.plan import Route, trips_of, unpinned
from ...model.rules.times import clock
from .tanker import Days, stops_in

_NOTICEABLE = 1.0
"""The minutes by which a call must move before its driver is told."""
_VERBS = {
    "start": "leave",
    "load": "load at",
    "unload": "unload at",
    "pass": "drive by",
    "break": "break at",
    "end": "end at",
}


class Changes:
    def __init__(self, instance: Instance, told: Days, routes: Mapping[str, Route]) -> None:
        """`told` has the steps that each driver was still to make, and `routes` the new days."""
        self._instance, self._told, self._routes = instance, told, routes
        self._before = {stop: name for name, steps in told.items() for stop in stops_in(steps)}
        self._after = {stop: name for name, r in routes.items() for stop in stops_in(r.ahead)}

    def for_driver(self, name: str, planned: Sequence[Entry], is_stopped: bool) -> str | None:
        """None if the sheet still holds. `planned` are its calls that had not begun."""
        route = self._routes[name]
        shown, orders = route.shown or (), [*self._moves(name)]
        if is_stopped:
            return f"Tell {name}: {'; '.join(['stop, for the tanker is out of service', *orders])}"
        if not orders and unpinned(route.ahead) != self._told[name]:
            orders.append("the stops stay, in another order or on other trips")
        if not orders and self._instance.rules:
            orders += self._other_differences(planned, shown)
        if not orders:
            return None
        return f"Tell {name}: {'; '.join(orders)}. What is left: {self._in_words(route)}"

    def _moves(self, name: str) -> Iterator[str]:
        route = self._routes[name]
        aboard, in_hand = route.past.aboard if route.past else {}, trips_of(route.ahead)[0].stops
        traded: dict[tuple[str, str], list[str]] = {}
        for stop in dict.fromkeys([*stops_in(self._told[name]), *stops_in(route.ahead)]):
            was, now = self._before.get(stop), self._after.get(stop)
            if stop not in self._instance.station_point:
                yield f"leave out {stop}"
            elif was and now and was != now:
                traded.setdefault((was, now), []).append(stop)
            elif now and stop in aboard and stop not in in_hand:
                if not was or stop in trips_of(self._told[name])[0].stops:
                    yield f"do not unload what is aboard for {stop}, for its order is loaded anew"
            elif now and not was and stop in aboard:
                yield f"deliver what is aboard for {stop}"
            elif now and not was:
                yield f"{stop} is added to {now}"
            elif was and not now:
                yield f"leave out {stop}, which is now unserved"
        for (was, now), stops in traded.items():
            yield f"{', '.join(stops)} {'move' if stops[1:] else 'moves'} from {was} to {now}"

    def _other_differences(self, planned: Sequence[Entry], shown: Sequence[Entry]) -> Iterator[str]:
        if [entry.call[:2] for entry in planned] != [entry.call[:2] for entry in shown]:
            yield f"the stops stay, but {_what_else_differs(planned, shown)} changes"
            return
        pairs = [*zip(planned, shown, strict=True)]
        if any(_carries_other_fuel(old, new) for old, new in pairs):
            yield "the stops stay, with another load"
        moved = [
            (o.call, n.call) for o, n in pairs if abs(o.call.begins - n.call.begins) >= _NOTICEABLE
        ]
        if moved and "times" in self._instance.rules:
            old, new = moved[0]
            yield f"the times change: {self._call_in_words(new)}, not at {clock(old.begins)}"

    def _in_words(self, route: Route) -> str:
        if self._instance.rules:
            return ", ".join(self._call_in_words(e.call) for e in route.shown or ()) or "nothing"
        return ", ".join(route.stops) or "nothing"

    def _call_in_words(self, call: Call) -> str:
        words = f"{_VERBS[call.action]} {call.place}" if call.place else call.action
        return f"{words} at {clock(call.begins)}" if "times" in self._instance.rules else words


def _what_else_differs(planned: Sequence[Entry], shown: Sequence[Entry]) -> str:
    for action, words in {
        "end": "the end of the day",
        "start": "the start",
        "load": "a terminal",
    }.items():
        old, new = (
            [e.call.place for e in own if e.call.action == action] for own in (planned, shown)
        )
        if old != new:
            return words
    has_a_break = any(entry.call.action == "break" for entry in (*planned, *shown))
    return "the break" if has_a_break else "the way between them"


def _carries_other_fuel(old: Entry, new: Entry) -> bool:
    products = old.cargo and old.cargo.products
    return (
        millilitres(old.call.litres) != millilitres(new.call.litres)
        or bool(old.fills and old.fills != new.fills)
        or bool(products and new.cargo and products != new.cargo.products)
    )
