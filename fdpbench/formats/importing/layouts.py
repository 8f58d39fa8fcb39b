"""The tables of an instance, and the titles that their columns may have."""

from ..tables.columns import Field, Layout

_PLACE = "id name node station depot"
_WHOSE = "coordinate station customer depot start"
_POSITION = {
    "node": Field("node", "id road"),
    "x": Field("x", _WHOSE, "coordinate"),
    "y": Field("y", _WHOSE, "coordinate"),
    "longitude": Field("longitude", _WHOSE, "coordinate", most=180),
    "latitude": Field("latitude", _WHOSE, "coordinate", most=90),
}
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
    },
    f"{_RULES}, vehicle, vehicles, demand",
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
        **{name: field for name, field in _POSITION.items() if name != "node"},
    },
    f"{_RULES}, capacity, volume, cost, fixed, factor, count, quantity, number, speed, node, "
    "station, location, range",
)
DEPOTS = Layout(
    "depots",
    {"id": Field("depot id | depot | code | depot name | name", required=True), **_POSITION},
    f"{_RULES}, capacity",
)
LAYOUTS = STATIONS, ROADS, FLEET, DEPOTS
