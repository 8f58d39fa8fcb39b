"""The checker under several windows, priorities, terminals and breaks."""

import json
import math
import re
from dataclasses import replace
from itertools import pairwise

import pytest

from fdpbench import (
    RULES,
    DriverBreak,
    InputError,
    Plan,
    Reload,
    Route,
    Station,
    Terminal,
    Vehicle,
    check,
    itineraries,
)
from fdpbench.formats.native.plan_json import parse_plan
from tests.support import day

ROADS = [("G", "T", 4, 10), ("T", "A", 10, 20), ("A", "B", 30, 60), ("T", "B", 35, 70)]
A = Station("A", orders={"diesel": 9000}, service_time=20)
B = Station("B", orders={"petrol": 2000}, service_time=10)
RIGID = Vehicle("Rigid", 18_000, "T", "T", load_time=30, shift=(300, 1080), reload_at=["T"])
EMPTY = replace(RIGID, start="G", end="G", starts_empty=True)
ONE_TRIP, FROM_THE_GARAGE = ["A", "B"], [Reload("T"), "A", "B"]


def driven(vehicle=RIGID, steps=ONE_TRIP, a=A, b=B, **rules):
    return itineraries(day([a, b], [vehicle], ROADS, **rules), Plan.of({"Rigid": steps}))[0]


def calls(itinerary):
    return [(call.action, call.place, call.begins) for call in itinerary.timetable]


def resting(opens, closes, minutes=45, vehicle=RIGID, **keywords):
    rest = DriverBreak(window=(opens, closes), minutes=minutes, **keywords)
    return replace(vehicle, driver_break=rest)


def test_the_public_list_of_rules_keeps_its_six_names():
    assert RULES == ("products", "compartments", "reloads", "times", "access", "vehicle costs")


def test_a_later_window_is_chosen_where_that_keeps_the_route_short():
    a, b = replace(A, windows=[(350, 360), (600, 700)]), replace(B, window=(720, 800))
    rigid = driven(replace(RIGID, max_duration=210), a=a, b=b)
    assert (rigid.violations, rigid.windows) == ((), {"A": (600, 700)})
    assert [call.begins for call in rigid.timetable] == [590, 640, 720, 800]


def test_the_first_window_is_chosen_between_equals():
    assert driven(a=replace(A, windows=[(350, 360), (600, 700)])).windows == {"A": (350, 360)}


def test_a_list_of_one_window_is_the_plain_window():
    assert replace(A, windows=[(1, 2)]) == replace(A, window=(1, 2))


@pytest.mark.parametrize(
    ("window", "expected"),
    [
        ((330, 340), ("break", "T", 330)),
        ((340, 360), ("break", "A", 350)),
        ((380, 420), ("break", None, 380)),
        ((450, 600), ("break", "T", 510)),
    ],
)
def test_the_break_lies_before_during_or_after_a_drive(window, expected):
    rigid = driven(resting(*window))
    assert (rigid.violations, rigid.timetable[-1].leaves) == ((), 555)
    assert [call for call in calls(rigid) if call[0] == "break"] == [expected]


def test_a_wait_holds_the_break():
    a, b = replace(A, window=(350, 350)), replace(B, window=(500, 500))
    rigid = driven(resting(300, 700), a=a, b=b)
    assert calls(rigid)[2:] == [("break", "A", 370), ("unload", "B", 500), ("end", "T", 580)]


@pytest.mark.parametrize(("needed_above", "breaks"), [(209.9, 1), (210, 0)])
def test_a_short_route_needs_no_break(needed_above, breaks):
    rigid = driven(resting(400, 500, needed_above=needed_above))
    assert [call.action for call in rigid.timetable].count("break") == breaks


def test_a_tanker_that_starts_empty_drives_to_its_terminal():
    rigid = driven(EMPTY, FROM_THE_GARAGE, terminals=[Terminal("T", window=(400, 500))])
    assert calls(rigid)[:2] == [("start", "G", 390), ("load", "T", 400)]
    assert (rigid.travel, rigid.violations) == (4 + 10 + 30 + 35 + 4, ())
    assert rigid.trips == rigid.route.trips == ((("A", "B"), "T", None),)
    assert rigid.route == Route.of("Rigid", FROM_THE_GARAGE)
    assert driven(replace(EMPTY, max_trips=1), FROM_THE_GARAGE).violations == ()


def test_an_order_of_no_named_product_loads_anywhere():
    terminals = [Terminal("T", products=["petrol"])]
    assert driven(a=Station("A", 9000), terminals=terminals).violations == ()


FAULTS = [
    (
        {"b": replace(B, windows=[(100, 200), (300, 420)])},
        "reaches B at 07:10; its last window closes at 07:00",
    ),
    (
        {"terminals": [Terminal("T", products=["petrol"])]},
        "loads 9,000 l of diesel for A at T; that terminal has only petrol",
    ),
    (
        {"terminals": [Terminal("T", window=(0, 290))]},
        "can begin to load trip 1 at 05:00; the terminal T closes at 04:50",
    ),
    ({"b": replace(B, load_at=["G"])}, "loads 2,000 l for B at T; its load_at allows only G"),
    (
        {"vehicle": EMPTY},
        "starts_empty, but its route does not begin with a reload; "
        "nothing loads the 11,000 l of its first trip",
    ),
    ({"steps": FROM_THE_GARAGE}, "has no stop on trip 1"),
    (
        {"vehicle": resting(300, 320)},
        "has no time for its driver_break of 45 minutes, to begin from 05:00 to 05:20: "
        "it is first free at 05:30",
    ),
    (
        {"vehicle": resting(380, 400), "b": replace(B, window=(0, 440))},
        "has no time for its driver_break of 45 minutes, to begin from 06:20 to 06:40: "
        "at best, with the break after A, it reaches B at 07:55; it closes at 07:20",
    ),
    (
        {"vehicle": resting(400, 500, vehicle=replace(RIGID, max_duration=240))},
        "is out for 255 minutes with its driver_break; its max_duration is 240",
    ),
]


@pytest.mark.parametrize(("changes", "fault"), FAULTS)
def test_a_violation_names_its_rule_its_place_and_its_amount(changes, fault):
    assert driven(**changes).violations == (f"vehicle Rigid {fault}",)


def test_one_station_of_higher_priority_outweighs_any_number_below_it():
    priorities = {"H": "high", "N1": "normal", "N2": "normal", "L1": "low", "L2": "low"}
    instance = day([Station(s, 1, priority=p) for s, p in priorities.items()], [RIGID])
    ranked = [["H", "L1"], ["H"], ["N1", "N2", "L1", "L2"], ["N1"], ["L1", "L2"]]
    standings = [check(instance, Plan.of({"Rigid": stops})).standing for stops in ranked]
    assert sorted(standings, key=lambda standing: standing.order) == standings
    assert all(better.beats(worse) for better, worse in pairwise(standings))
    assert [standing.served for standing in standings] == [2, 1, 4, 1, 2]
    assert math.isnan(standings[1].gap(standings[3]))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(A, windows=[60, 120]), r"windows\[0\]: the window is 60; it must be two"),
        (lambda: replace(A, priority=1), "station A: its priority is 1; choose from high"),
        (lambda: replace(A, labels={"order": 4711}), "the label 'order' is 4711; both must be"),
        (lambda: replace(RIGID, driver_break=45), "driver_break: it is 45; it must be a Driver"),
    ],
)
def test_bad_keywords_in_python(make, message):
    with pytest.raises(InputError, match=message):
        make()


WORDS = {
    "window or shift": "closes at|shift ends|max_duration",
    "driver_break": "driver_break",
    "terminal products": "that terminal has",
    "load_at": "its load_at",
    "starts_empty": "starts_empty",
}


def test_the_reference_verdicts(shared):
    lines = (shared / "reference/real-verdicts.jsonl").read_text().splitlines()
    assert len(lines) == 345
    for verdict in map(json.loads, lines):
        plan = parse_plan(json.dumps({"format": "fdp-plan", "version": 2, **verdict}))
        score = check(shared / f"reference/real/{verdict['instance']}.json", plan)
        if verdict["feasible"]:
            expected = (), verdict["served"], pytest.approx(verdict["travel"])
            assert (score.violations, score.served, score.travel) == expected
        else:
            assert re.search(WORDS[verdict["breaks"]], " ".join(score.violations)), verdict


def test_a_break_that_cannot_be_kept_is_reported_where_it_is_least_late():
    rest = DriverBreak(window=(110, 150), minutes=30)
    station = Station("A", 5, window=(100, 100), service_time=60)
    instance = day([station], [Vehicle("V", 9, "T", "T", driver_break=rest)])
    (fault,) = check(instance, Plan.of({"V": "A"})).violations
    assert fault.endswith("at best, the break begins after A at 02:40")
