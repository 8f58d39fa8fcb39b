"""An earlier plan and the day's events, parted into what has happened and what was to come."""

from collections import Counter
from dataclasses import replace

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import counted, listed
from ...model.calls import Entry
from ...model.instance import Instance
from ...model.past import Past
from ...model.plan import Plan, Route, steps_of, unpinned
from ...model.rules.times import clock
from ..outdated_deliveries import outdated_deliveries
from .cargoes import Cargoes
from .events import Events
from .handed_out import require_related, require_sound_record, states_its_timetable, timed_once
from .moment import minute_of
from .so_far import SoFar, so_far, with_failure
from .tanker import Days, Steps, Tanker, stops_in


class BegunDay:
    """Without a time of day nothing has begun, and no tanker has a past."""

    def __init__(self, instance: Instance, earlier: Plan, events: Events) -> None:
        self._instance, self._cargoes = instance, Cargoes(instance)
        self.late = events.late
        self.remarks: list[str] = []
        self._untimed: list[str] = []
        has_begun = events.now is not None or earlier.now is not None
        if has_begun and "times" not in instance.rules:
            raise InputError(
                f"--now needs times, and {instance.name} has no window, shift or duration"
            )
        events.require_known(instance, earlier)
        self._routes = self._handed_out(earlier)
        self.now = earlier.now
        if events.now is not None:
            self.now = minute_of(events.now, instance, Plan(tuple(self._routes.values())))
        self.tankers: dict[str, Tanker] = {}
        self.planned: dict[str, tuple[Entry, ...]] = {}
        self.told: Days = {}
        """What each driver was still to do."""
        self.retries: dict[str, Steps] = {}
        """Failed deliveries whose fuel is still aboard."""
        self.stopped: list[str] = []
        """The tankers whose day ends now."""
        if self.now is None:
            require_related(instance, earlier, None)
            for name, route in self._routes.items():
                self._add(name, None, route.shown or (), unpinned(route.steps))
        else:
            self._cut(self.now, events)
            require_related(instance, earlier, {s for t in self.told.values() for s in stops_in(t)})
            self._mention_guesses(events)
            if events.late and self.now == earlier.now:
                notice(
                    f"this plan was already made at {clock(self.now)}, so the delay of "
                    f"{listed(events.late)} comes on top of any that was reported then"
                )

    def _handed_out(self, earlier: Plan) -> dict[str, Route]:
        """One route for each tanker of the fleet, and then for those that have left it."""
        routes = {name: Route(name, (), shown=()) for name in self._instance.vehicle_named}
        seen: set[str] = set()
        for route in (route for route in earlier.routes if route.stops or route.past):
            if route.vehicle in seen:
                self.remarks.append(
                    f"{route.vehicle} has a second route, whose stops are planned anew"
                )
                continue
            seen.add(route.vehicle)
            require_sound_record(route, self._instance.units.amounts)
            if earlier.now is not None and route.past is None:
                route = replace(route, past=Past(earlier.now, earlier.now))
            if states_its_timetable(route):
                routes[route.vehicle] = replace(
                    route, shown=self._cargoes.filled_in(route.shown or ())
                )
            else:
                self._untimed.append(route.vehicle)
                routes[route.vehicle] = (
                    timed_once(self._instance, route) if self._instance.rules else route
                )
        return routes

    def _add(self, name: str, past: Past | None, planned: tuple[Entry, ...], told: Steps) -> None:
        self.tankers[name] = Tanker(self._instance, name, past)
        self.planned[name], self.told[name] = planned, told
        if name not in self._instance.vehicle_named and told:
            self.remarks.append(f"{name} is no longer in the fleet, so its stops are planned anew")

    def _cut(self, now: float, events: Events) -> None:
        days = {
            name: so_far(
                self._instance,
                route,
                now,
                events.late.get(name, 0.0),
                name in events.out_of_service or name not in self._instance.vehicle_named,
            )
            for name, route in self._routes.items()
        }
        told = {name: self._still_to_do(self._routes[name], day) for name, day in days.items()}
        for station in events.failed:
            name = with_failure(days, station, events.late)
            anew = ", so that is planned anew" * (station in self._instance.station_point)
            self.remarks.append(f"{name} did not deliver to {station}{anew}")
            if station in days[name].past.aboard:
                self.retries[name] = (*self.retries.get(name, ()), station)
        served = Counter(stop for day in days.values() for stop in day.past.served)
        if twice := [stop for stop, times in served.items() if times > 1]:
            raise InputError(f"the plan delivers to {twice[0]} twice by {clock(now)}; it must not")
        for name, (past, planned) in days.items():
            self._add(name, past, planned, told[name])
            if past.out_of_service and planned:
                self.stopped.append(name)
            self.remarks += outdated_deliveries(self._instance, name, past).values()
        calls = sum(len(day.past.entries) for day in days.values())
        self.remarks.insert(0, f"on record by {clock(now)}: {counted(calls, 'timetable line')}")

    def _still_to_do(self, route: Route, day: SoFar) -> Steps:
        """With any stops that a timetable, worked out only now, had to leave out."""
        whole = steps_of([*day.past.entries, *day.planned])
        ahead = unpinned(whole[len(steps_of(day.past.entries)) :])
        return (*ahead, *(stop for stop in route.stops if stop not in whole))

    def _mention_guesses(self, events: Events) -> None:
        if events.now is None:
            notice(f"the plan's record ends at {clock(self.now or 0)}, which counts as --now")
        for name in self._untimed:
            if name not in self._instance.vehicle_named and not self.tankers[name].has_begun:
                notice(
                    f"warning: {name} is not in the fleet and has no timetable, so all its stops "
                    "count as not served; delete any that it has served"
                )
        if timed := [name for name in self._untimed if name in self._instance.vehicle_named]:
            notice(
                f"the plan states no timetable for {listed(timed)}, or one that no longer fits the "
                "route, so it is timed once by today's tables"
            )
        if idle := [
            name for name in events.late if not (self.planned[name] or self.tankers[name].has_begun)
        ]:
            notice(
                f"{listed(idle)}: there is no timetable to be behind, so the delay counts from now"
            )
        aboard = (
            stop for t in self.tankers.values() if t.past and t.in_service for stop in t.past.aboard
        )
        if assumed := [stop for stop in aboard if stop in self._cargoes.assumed]:
            amounts = "litres" if self._instance.units.amounts == "l" else "amounts"
            self.remarks.append(
                f"warning: the plan's file does not say which products are aboard for "
                f"{listed(assumed, 50)}. Their {amounts} are unchanged, so their products are "
                "taken to be unchanged too"
            )
