"""The tables of an instance, and the titles that their columns may have."""

from ..tables.columns import Field, Layout, find_title
from .column_series import PRODUCT, compartment_column, product_column, product_name

_PLACE = "id name node station depot"
_WHOSE = "coordinate station customer depot start from to"
_HOURS = "time order window"
_POSITION = {
    "node": Field("node", "id road"),
    "x": Field("x", _WHOSE, "coordinate"),
    "y": Field("y", _WHOSE, "coordinate"),
    "longitude": Field("longitude", _WHOSE, "coordinate", most=180),
    "latitude": Field("latitude", _WHOSE, "coordinate", most=90),
}
_OPENING = {
    "open": Field(
        "open, open from, window start, window from | start, from",
        _HOURS,
        "minutes",
        numbers=(None, 1),
    ),
    "close": Field(
        "close, open to, open until, window end, window to, due, due date | end, to, until",
        _HOURS,
        "minutes",
        numbers=(None, 1),
    ),
    "window": Field("window", "time order open", numbers=(None, 1)),
}
_OF_A_ROW = {"date": Field(""), "unit": Field("")}
_HARMLESS = (
    "name address contact note detail driver plate id code number price stock total credit road"
)
HARMLESS = frozenset(_HARMLESS.split())
"""Concepts of a title that mark its column as text for people."""
_RULES = (
    "depot, open, close, closed, due, window, ready, service, load, shift, max, minimum, time, "
    "duration, compartment, meter, product, trips, reload, allowed, barred, priority, break, "
    "start, end, from, to, pickup"
)

STATIONS = Layout(
    "stations",
    {
        "id": Field(
            "station id | station | customer id | customer | stop id, stop | code | station name | "
            "customer name | name | number",
            required=True,
        ),
        "demand": Field(
            "demand, order, quantity, volume",
            "demand order quantity volume size total station product",
            "litres",
            required=True,
        ),
        **_POSITION,
        "product": Field("product", "name id type"),
        **_OPENING,
        **{f"{name}_2": own._replace(numbers=(2,)) for name, own in _OPENING.items()},
        "service_time": Field(
            "service | stop time, stop duration, drop, dwell", "time duration", "minutes"
        ),
        "ready": Field("ready", "time from order", "minutes"),
        "vehicles": Field("vehicles, allowed, allowed vehicle", "allowed vehicles id"),
        "barred_vehicles": Field("barred vehicles, barred vehicle", "id"),
        "load_at": Field("plant, depot, load from", "plant depot load from id name order point"),
        "priority": Field("priority", "order stock type flag id"),
        "max_capacity": Field("", kind="litres"),
        "status": Field("status", "order line id"),
        **_OF_A_ROW,
    },
    f"{_RULES}, vehicle, vehicles, demand, status, plant",
    product_column,
    "demand",
    {"order": Field("", kind="litres", replaces="demand"), "needs": Field(""), "status": Field("")},
    has_labels=True,
)
ROADS = Layout(
    "roads",
    {
        "from": Field("from | start | u | de", _PLACE, required=True),
        "to": Field("to | end | v | a, do", _PLACE, required=True),
        "cost": Field(
            "cost | distance, time, duration, weight, meter",
            "travel road total distance duration",
            "cost",
            required=True,
        ),
        "time": Field(
            "| | time, duration", "travel road total duration", "minutes", replaces="cost"
        ),
        "oneway": Field("oneway", "road"),
    },
    "oneway, direction, way, closed, open, allowed, barred, height, max weight, hgv, "
    "hazmat, reverse",
)
FLEET = Layout(
    "fleet",
    {
        "id": Field(
            "vehicle id | vehicle | vehicle name | code | name | plate, plate id, vehicle plate | "
            "vehicle type, type | number",
            required=True,
        ),
        "capacity": Field(
            "capacity | volume, size, max load",
            "volume total vehicle tank max",
            "litres",
            required=True,
        ),
        "count": Field("count, quantity, id vehicles", "vehicle vehicles count", "number"),
        "start": Field("start | from", f"{_PLACE} location point"),
        "end": Field("end | to", f"{_PLACE} location point"),
        "depot": Field("depot", f"{_PLACE} location"),
        "terminal": Field(
            "plant, load depot",
            f"{_PLACE} location load plant point",
            words="terminal terminals tanklager",
        ),
        **{name: field for name, field in _POSITION.items() if name != "node"},
        "compartments": Field(
            "compartment", "size volume capacity sizes", "litres", replaces="capacity"
        ),
        "metered": Field("meter", "has flow"),
        "reload_at": Field("reload", "depot id"),
        "max_trips": Field("trips", "max id count day", "number"),
        "load_time": Field("load time, load duration, reload time, reload duration", "", "minutes"),
        "shift_start": Field("shift start, shift from, start time, count from", "time", "minutes"),
        "shift_end": Field("shift end, shift to, end time, count to", "time", "minutes"),
        "shift": Field("shift", "window"),
        "max_duration": Field(
            "max duration, max time, max shift", "shift route time duration", "minutes"
        ),
        "fixed_cost": Field("fixed cost", "day", "number"),
        "cost_factor": Field("cost factor", "", "number"),
        "cost_per_km": Field("", kind="number"),
        "cost_per_hour": Field("", kind="number"),
        "equal_compartments": Field("", kind="number"),
        "product": Field("product", "type allowed name"),
        "status": Field("status", "vehicle id"),
        "break": Field("break window | break", "driver"),
        "break_start": Field(
            "break start, break from, break open", "driver time window", "minutes"
        ),
        "break_end": Field("break end, break to, break close", "driver time window", "minutes"),
        "break_minutes": Field(
            "break duration, break distance | break time, break", "driver", "minutes"
        ),
        "break_above": Field("break above, break after", "driver needs", "minutes"),
        **_OF_A_ROW,
    },
    f"{_RULES}, capacity, volume, cost, fixed, factor, count, quantity, number, speed, node, "
    "station, location, range, status, plant",
    compartment_column,
    "capacity",
    {
        "compartments": Field("", kind="litres", replaces="capacity"),
        "equipment": Field(""),
        "status": Field(""),
    },
    has_labels=True,
)
DEPOTS = Layout(
    "depots",
    {
        "id": Field("depot id, plant id | depot, plant | code | depot name | name", required=True),
        **_POSITION,
        **{name: own._replace(extras=f"{own.extras} load") for name, own in _OPENING.items()},
        "products": Field("product", "count type"),
    },
    f"{_RULES}, capacity, status",
    members={"has": Field("")},
)
_OF_A_LINE = ("demand", "product", "date", "unit")
SITES = STATIONS._replace(
    name="sites",
    fields={name: own for name, own in STATIONS.fields.items() if name not in _OF_A_LINE},
    series=Layout._field_defaults["series"],
    members={name: own for name, own in STATIONS.members.items() if name != "order"},
)
TIMES = ROADS._replace(name="times")
LAYOUTS = STATIONS, ROADS, FLEET, DEPOTS, TIMES, SITES


def with_products(titles: tuple[str, ...]) -> Layout:
    """The stations' layout, in which the columns with these titles are products too."""

    def series(header: list[str], place: int) -> str | None:
        named = (find_title(header, title) for title in titles)
        if any(column and column.place == place for column in named):
            return PRODUCT + product_name(header[place])
        return product_column(header, place)

    return STATIONS._replace(series=series)
