"""Each kind of reason for an unserved station is held against what `dp` proves."""

import re
from dataclasses import replace

import pytest
from hypothesis import given

import fdpbench
from fdpbench import Station, Vehicle
from fdpbench.dispatch.unserved import explain_unserved
from tests.strategies import days
from tests.support import day

IMPOSSIBLE = "larger than any|no tanker may|it is unreachable:|fits the comp|cannot be reached"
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
    for name, reason in reasons.items():
        if re.search(IMPOSSIBLE, reason):
            assert not any(name in stations for stations in sets), reason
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
