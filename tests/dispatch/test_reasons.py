"""Each kind of reason for an unserved station is held against what `dp` proves."""

import re
from dataclasses import replace

import pytest
from hypothesis import given

import fdpbench
from fdpbench import DriverBreak, Station, Terminal, Vehicle
from fdpbench.dispatch.reasons.unserved import explain_unserved
from tests.strategies import days, real_days
from tests.support import day

IMPOSSIBLE = (
    "larger than any|no tanker may|it is unreachable:|fits the comp|cannot be reached|loads there"
    "|loads at a terminal|before its order is ready|terminals' hours|no room for the driver's break"
    "|can load a first one"
)
GUESSES = "another plan may|may be in time"
TANKER = Vehicle("V", 10, "T", "T", shift=(360, 1200))


def most_served_together(instance):
    """The stations of each plan that is optimal for some subset of the stations, by `dp`."""
    for chosen in range(1, 2 ** len(instance.stations)):
        stations = tuple(s for k, s in enumerate(instance.stations) if chosen >> k & 1)
        solution = fdpbench.solve(replace(instance, stations=stations), "dp")
        assert solution.status == "optimal"
        if solution.score.served == len(stations):
            yield {station.id for station in stations}, solution.plan


def assert_true_reasons(instance):
    possible = list(most_served_together(instance))
    sets = [stations for stations, _ in possible]
    best = fdpbench.solve(instance, "dp").score
    reasons = explain_unserved(instance, best.unserved)
    served = {station.id for station in instance.stations} - {*best.unserved}
    rank = {s.id: ["low", "normal", "high"].index(s.priority) for s in instance.stations}
    for name, reason in reasons.items():
        if re.search(IMPOSSIBLE, reason):
            assert not any(name in stations for stations in sets), reason
        elif reason.startswith("it gave way"):
            higher = {other for other in served if rank[other] > rank[name]}
            if one := re.match("it gave way to (.*), which has", reason):
                assert one[1] in higher, reason
                higher = {one[1]}
            assert {name} in sets, reason
            assert not any({name, *higher} <= stations for stations in sets), reason
        elif clash := re.match("its window clashes with that of (.*?): only", reason):
            assert not any({name, clash[1]} <= stations for stations in sets), reason
        elif "fleet is too small" in reason:
            ordered = float(re.search(r"order ([\d.,]+) l", reason)[1].replace(",", ""))
            servable = set().union(*sets)
            assert servable not in sets, reason
            assert ordered <= sum(s.demand for s in instance.stations if s.id in servable) + 1e-6
        elif "a vehicle of its own" in reason:
            routes = [{*route.stops} for _, plan in possible for route in plan.routes]
            assert not any(name in stops and stops & served for stops in routes), reason
        else:
            assert re.search(GUESSES, reason)
    return reasons


@given(days(most=4))
def test_no_reason_is_false(instance):
    assert_true_reasons(instance)


@given(days(most=4, rules=("times", "reloads")))
def test_no_reason_about_time_is_false(instance):
    assert_true_reasons(instance)


@given(real_days(most=4))
def test_no_reason_is_false_under_the_further_rules(instance):
    assert_true_reasons(instance)


@given(real_days(most=3, rules=("times", "reloads")))
def test_no_reason_about_time_is_false_under_the_further_rules(instance):
    assert_true_reasons(instance)


def test_an_order_that_is_out_of_reach_does_not_make_the_fleet_too_small():
    stations = [Station("Far", 9, window=(0, 5))]
    stations += [Station(name, 1, window=(400, 401)) for name in "AB"]
    far, clash = assert_true_reasons(day(stations, [TANKER])).values()
    assert far.endswith("is there before 06:20, and it closes at 00:05")
    assert "its window clashes with that of" in clash


@pytest.mark.parametrize(
    ("late", "tanker"),
    [
        (Station("A", 1, window=(0, 400)), TANKER),
        (Station("A", 1), replace(TANKER, max_duration=45, end=None)),
        (Station("A", 1), replace(TANKER, shift=(0, 45), start=None)),
    ],
)
def test_a_way_through_another_stop_may_be_quicker(late, tanker):
    roads = [("T", "A", 10, 60), ("T", "B", 10, 10), ("B", "A", 10, 10)]
    instance = day([late, Station("B", 1)], [tanker], roads)
    assert fdpbench.solve(instance, "dp").score.served == 2
    assert "a way through other stops may be in time" in explain_unserved(instance, "A")["A"]


def test_a_late_order_may_be_loaded_at_a_nearer_terminal():
    stations = [Station("A", 1, ready=600, window=(0, 620)), Station("B", 1)]
    roads = [("T", "B", 50, 50), ("B", "Near", 50, 50), ("Near", "A", 5, 5)]
    instance = day(stations, [replace(TANKER, reload_at=["Near"])], roads)
    assert fdpbench.solve(instance, "dp").score.served == 2
    assert "may be in time" in explain_unserved(instance, "A")["A"]


def test_a_shift_that_is_too_short():
    instance = day([Station("A", 1)], [replace(TANKER, max_duration=39)])
    assert assert_true_reasons(instance)["A"].startswith("it cannot be reached within a shift")


def test_a_reason_names_each_limit_on_the_vehicles():
    fleet = [Vehicle("Barred", 9, "T"), Vehicle("Away", 9, "Isle"), Vehicle("Small", 1, "T")]
    roads = [("T", "A", 1, 1), ("Isle", "Jetty", 1, 1)]
    instance = day([Station("A", 5, vehicles=["Away", "Small"])], fleet, roads)
    assert assert_true_reasons(instance)["A"].endswith("that may enter it and can reach it")


EMPTY = replace(TANKER, start="Garage", starts_empty=True, reload_at=["T"], max_trips=1)
BY_THE_GARAGE = [("Garage", "A", 1, 1), ("T", "A", 20, 20)]
LUNCH = DriverBreak(minutes=45, window=(360, 400))


@pytest.mark.parametrize(
    ("station", "tanker", "terminal", "reason"),
    [
        (
            Station("A", orders={"diesel": 1, "petrol": 1}),
            EMPTY,
            Terminal("T", products=["petrol"]),
            "no tanker loads at a terminal that has diesel",
        ),
        (
            Station("A", 1, load_at=["Garage"]),
            EMPTY,
            Terminal("T"),
            "its load_at allows only Garage, and no tanker loads there",
        ),
        (
            Station("A", 1, ready=600),
            EMPTY,
            Terminal("T", window=(0, 540)),
            "the terminal T closes at 09:00, before its order is ready at 10:00",
        ),
        (
            Station("A", 1),
            EMPTY,
            Terminal("T", window=(0, 380)),
            "no tanker can load its order within the terminals' hours: T closes at 06:20",
        ),
        (
            Station("A", 1, windows=[(0, 100), (360, 400)]),
            EMPTY,
            Terminal("T"),
            "it cannot be reached in any of its windows: no tanker that can carry its order is "
            "there before 06:41, and the last closes at 06:40",
        ),
        (
            Station("A", 1, windows=[(0, 100), (1190, 1300)]),
            TANKER,
            Terminal("T"),
            "it cannot be reached within a shift",
        ),
        (
            Station("A", 1, window=(380, 400), service_time=30),
            replace(TANKER, driver_break=LUNCH),
            Terminal("T"),
            "it leaves no room for the driver's break",
        ),
        (
            Station("A", 1),
            replace(TANKER, driver_break=LUNCH, max_duration=80),
            Terminal("T"),
            "it leaves no room for the driver's break",
        ),
    ],
)
def test_the_reasons_of_the_further_rules(station, tanker, terminal, reason):
    instance = day([station], [tanker], BY_THE_GARAGE, terminals=(terminal,))
    assert assert_true_reasons(instance)["A"].startswith(reason)


def test_an_order_that_only_a_second_trip_can_load_is_not_ruled_out():
    stations = [Station("A", 1, load_at=["Port"]), Station("B", 1)]
    roads = [("T", "A", 5, 5), ("T", "B", 5, 5), ("B", "Port", 5, 5)]
    instance = day(stations, [replace(TANKER, reload_at=["Port"])], roads)
    assert fdpbench.solve(instance, "dp").score.served == 2
    assert explain_unserved(instance, "A")["A"].endswith("another plan may serve it")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"demand": 6}, "stations of higher priority: they take 6 l of the 10 l that the fleet"),
        ({"demand": 1, "window": (400, 401)}, "B, which has a higher priority: only V can serve"),
    ],
)
def test_a_station_gives_way_only_to_a_higher_priority(rules, cause):
    def reason(priority):
        stations = [Station("A", **rules), Station("B", **rules, priority=priority)]
        return explain_unserved(day(stations, [TANKER]), "A")["A"]

    assert reason("high").startswith(f"it gave way to {cause}")
    assert "gave way" not in reason("normal") + reason("low")


def test_a_station_gives_way_on_the_only_tanker_that_may_enter_it():
    stations = [Station("A", 6, vehicles=["V"]), Station("B", 6, vehicles=["V"], priority="high")]
    reason = assert_true_reasons(day(stations, [TANKER, replace(TANKER, id="W")]))["A"]
    assert "they take 6 l of the 10 l that the part of the fleet that can serve it" in reason


def test_a_tanker_without_a_first_load_is_pointed_to_starts_empty():
    roads = [("T", "A", 5, 5), ("A", "Port", 5, 5)]
    tanker, yard = replace(TANKER, reload_at=["Port"]), Terminal("T", products=["diesel"])
    instance = day([Station("A", orders={"petrol": 5})], [tanker], roads, terminals=[yard])
    assert explain_unserved(instance, ["A"])["A"].endswith("give it starts_empty")
    assert_true_reasons(instance)
