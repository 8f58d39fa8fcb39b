"""The hours within which a call must begin: a station's, a terminal's, or those of a break."""

from ..model.calls import Call
from ..model.instance import Instance
from ..model.itinerary import Itinerary
from ..model.rules.times import Span, clock


def window_of(instance: Instance, day: Itinerary, call: Call) -> Span | None:
    """Of a station's several windows, the one that is used. A call of the past has none."""
    if day.is_past(call):
        return None
    if call.action == "unload":
        station = instance.stations[instance.station_point[str(call.place)]]
        return day.windows.get(station.id, station.window)
    if call.action == "load":
        terminal = instance.terminal_at(call.place)
        return terminal.window if terminal else None
    rest = instance.vehicle_named[day.vehicle].driver_break
    return rest.window if rest and call.action == "break" else None


def span_in_words(span: Span | None) -> str:
    opens, closes = span or (None, None)
    if opens is None:
        return "" if closes is None else f"until {clock(closes)}"
    return f"from {clock(opens)}" if closes is None else f"{clock(opens)}–{clock(closes)}"
