"""The checker's choice of windows and break, against trying every choice at every whole minute."""

import random
from itertools import pairwise, product

from hypothesis import given
from hypothesis import strategies as st

from fdpbench import DriverBreak, Plan, Station, Vehicle, itineraries
from tests.support import day

LAST_MINUTE = 130


def random_case(rng):
    """Stations along one road, whose route is open at its end. All times are whole minutes."""
    stations, roads = [], []
    for number in range(rng.randint(1, 4)):
        minutes = sorted(rng.sample(range(5 * number, LAST_MINUTE - 10), 2 * rng.randint(1, 3)))
        windows = list(zip(minutes[::2], minutes[1::2], strict=True))
        stations.append(Station(f"S{number}", 1, windows=windows, service_time=rng.randint(0, 8)))
        roads.append((roads[-1][1] if roads else "T", f"S{number}", 1, rng.randint(0, 12)))
    opens = rng.randint(0, 80)
    rest = DriverBreak(
        window=(opens, opens + rng.randint(0, 25)),
        minutes=rng.randint(1, 12),
        needed_above=rng.choice([0, rng.randint(0, 60)]),
    )
    vehicle = Vehicle(
        "V",
        9,
        "T",
        load_time=rng.randint(0, 6),
        shift=(0, LAST_MINUTE),
        max_duration=rng.choice([None, rng.randint(12, 80)]),
        driver_break=rng.choice([rest, rest, None]),
    )
    return day(stations, [vehicle], roads), [*(road[3] for road in roads), 0]


def end_of(instance, drives, start, windows, break_leg):
    """By a clock that ticks through the drive; None if something is missed."""
    vehicle = instance.vehicles[0]
    now, rest = start + vehicle.load_time, vehicle.driver_break
    services = [*(station.service_time for station in instance.stations), 0]
    for leg, (opens, closes) in enumerate([*windows, (0, LAST_MINUTE)]):
        to_drive = drives[leg]
        if leg == break_leg:
            while now < rest.window[0]:
                now, to_drive = now + 1, max(0, to_drive - 1)
            if now > rest.window[1]:
                return None
            now += rest.minutes
        now = max(now + to_drive, opens)
        if now > closes:
            return None
        now += services[leg]
    return now


def best_by_enumeration(instance, drives):
    """The least duration, and the first start that gives it; None if no choice works."""
    vehicle, options = instance.vehicles[0], []
    rest, choices = vehicle.driver_break, [station.hours for station in instance.stations]
    legs = [None, *range(len(drives))] if rest else [None]
    for start, windows, leg in product(range(LAST_MINUTE), product(*choices), legs):
        end = end_of(instance, drives, start, windows, leg)
        if end is None or end - start > (vehicle.max_duration or LAST_MINUTE):
            continue
        if leg is not None or rest is None or end - start <= rest.needed_above:
            options.append((end - start, start))
    return min(options, default=None)


@given(st.integers())
def test_the_timetable_is_the_shortest_and_exists_whenever_any_does(seed):
    rng = random.Random(seed)
    for _ in range(4):
        instance, drives = random_case(rng)
        (found,) = itineraries(instance, Plan.of({"V": instance.station_point}))
        first, *_, last = found.timetable
        best = best_by_enumeration(instance, drives)
        assert (None if found.violations else (last.leaves - first.begins, first.begins)) == best
        if best:
            assert_can_be_driven(instance, found.timetable, sum(drives))


def assert_can_be_driven(instance, timetable, driving):
    rest = instance.vehicles[0].driver_break
    hours = {("unload", station.id): station.hours for station in instance.stations}
    for call in timetable:
        spans = [rest.window] if call.action == "break" else hours.get(call[:2], [(0, LAST_MINUTE)])
        assert any(opens <= call.begins <= closes for opens, closes in spans)
        assert call.action != "break" or call.leaves == call.begins + rest.minutes
    assert all(before.leaves <= call.arrives <= call.begins for before, call in pairwise(timetable))
    assert sum(call.arrives - before.leaves for before, call in pairwise(timetable)) == driving
