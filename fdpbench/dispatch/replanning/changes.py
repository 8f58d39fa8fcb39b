"""What differs between an earlier plan and the new one, in words."""

from collections.abc import Iterator

from ...messages.wording import listed
from ...model.checker import itineraries
from ...model.instance import Instance
from ...model.plan import Plan, Route
from ...model.rules.times import clock


def changes_between(instance: Instance, old: Plan, new: Plan) -> Iterator[str]:
    before, after = ({s: r.vehicle for r in plan.routes for s in r.stops} for plan in (old, new))
    for station in instance.station_point:
        was, now = before.get(station), after.get(station)
        if was and now and was != now:
            yield f"{station} moves from {was} to {now}"
        elif now and not was:
            yield f"{station} is added to {now}"
        elif was and not now:
            yield f"{station} was with {was}, and is now unserved"
    routes, unchanged = {route.vehicle: route for route in old.routes}, []
    for route, day in zip(new.routes, itineraries(instance, new), strict=True):
        earlier = routes.get(route.vehicle, Route(route.vehicle, ()))
        if _outline(earlier) == _outline(route):
            loadings = [call.begins for call in day.timetable if call.action == "load"]
            shifts = [
                f"{route.vehicle} loads trip {number} at {clock(minute)}, "
                f"not at {clock(trip.loads_at)}"
                for number, (trip, minute) in enumerate(
                    zip(earlier.trips, loadings, strict=True), 1
                )
                if trip.loads_at is not None and abs(trip.loads_at - minute) >= 1
            ]
            yield from shifts
            unchanged += [route.vehicle] * (not shifts)
        elif {*earlier.stops} == {*route.stops}:
            yield f"{route.vehicle} has the same stops in another order, or on other trips"
    if unchanged:
        yield f"no change for {listed(unchanged, 50)}"


def _outline(route: Route) -> list[object]:
    return [(trip.stops, trip.reload) for trip in route.trips]
