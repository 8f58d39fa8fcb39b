"""The checker under the tanker rules."""

import json
import random
import re
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import (
    Compartment,
    InputError,
    Plan,
    Reload,
    Route,
    Station,
    Vehicle,
    check,
    itineraries,
    load,
)
from fdpbench.dispatch.reasons.unserved import explain_unserved
from fdpbench.formats.native.plan_json import parse_plan
from fdpbench.model.rules.compartments import Order, loading
from tests.support import day, rows_of

NORTH = Station(
    "North", orders={"diesel": 9000, "petrol": 5200}, window=(360, 720), service_time=25
)
SOUTH = Station("South", orders={"petrol": 2000})
RIGID = Vehicle(
    "Rigid",
    start="T",
    end="T",
    compartments=[6000, 5000, 4000, 3000],
    reload_at=["T"],
    load_time=35,
)
TWO_TRIPS = Plan.of({"Rigid": ["North", Reload("T"), "South"]})


def faults(plan=TWO_TRIPS, north=NORTH, south=SOUTH, **changes):
    return list(check(day([north, south], [replace(RIGID, **changes)]), plan).violations)


def test_trips_loading_and_timetable():
    instance = day([NORTH, SOUTH], [replace(RIGID, fixed_cost=100, cost_factor=1.5)])
    (rigid,) = itineraries(instance, TWO_TRIPS)
    assert TWO_TRIPS.routes[0].stops == ("North", "South")
    assert [(trip.reload, trip.stops) for trip in rigid.trips] == [
        (None, ("North",)),
        ("T", ("South",)),
    ]
    assert [(call.place, call.begins) for call in rigid.timetable] == [
        ("T", 305),
        ("North", 360),
        ("T", 405),
        ("South", 460),
        ("T", 480),
    ]
    assert [sum(fill.litres for fill in fills) for fills in rigid.loading] == [14200, 2000]
    assert rigid.travel == check(instance, TWO_TRIPS).travel == 100 + 1.5 * 40


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"plan": Plan.of({"Rigid": ["North", "South"]}), "compartments": [9500, 7000, 100]},
            "Rigid, trip 1: diesel 9,000 l and petrol 7,200 l cannot be loaded into "
            "9,500 + 7,000 + 100 l",
        ),
        ({"capacity": 14000}, "carries 14,200 l on trip 1; its capacity is 14,000 l"),
        ({"shift": (679, None)}, "Rigid reaches North at 12:14; it closes at 12:00"),
        ({"shift": (665.01, None)}, "reaches North at 12:00:01; it closes at 12:00:00"),
        ({"shift": (None, 479)}, "finishes at 08:00; its shift ends at 07:59"),
        ({"max_duration": 174}, "is out for 175 minutes"),
        ({"south": replace(SOUTH, ready=1500), "shift": (0, 1500)}, "finishes at 02:15 on day 2"),
        ({"max_trips": 1}, "makes 2 trips; it may make 1"),
        ({"reload_at": ["South"]}, "reloads at 'T' for trip 2; it may reload only at South"),
        ({"plan": Plan.of({"Rigid": ["North", Reload("T")]})}, "has no stop on trip 2"),
        ({"plan": Plan.of({"Rigid": ["North", Reload("T", 400), "South"]})}, "pins it to 06:40"),
        ({"south": replace(SOUTH, vehicles=[])}, "may not serve South"),
    ],
)
def test_a_violation_says_what_a_dispatcher_needs(changes, words):
    (fault,) = faults(**changes)
    assert words in fault


def test_times_are_compared_to_within_a_millionth():
    assert faults(shift=(665 + 9e-7, None), max_duration=175 - 9e-7) == []
    assert len(faults(shift=(665 + 2e-6, None), max_duration=175 - 2e-6)) == 2


def test_a_pin_holds_the_loading():
    plan = Plan((Route.of("Rigid", ["North", Reload("T", 500), "South"], loads_at=100),))
    (rigid,) = itineraries(day([NORTH, SOUTH], [RIGID]), plan)
    assert [call.begins for call in rigid.timetable] == [100, 360, 500, 555, 575]


def test_a_leg_takes_the_time_of_the_quickest_among_its_cheapest_paths():
    roads = [
        ("T", "a", 0.1, 9),
        ("a", "North", 0.2, 9),
        ("T", "North", 0.3, 30),
        ("T", "North", 0.3, 20),
    ]
    roads += [("T", "b", 1, 1), ("b", "North", 1, 1)]
    minutes = {
        legs: day([NORTH], [RIGID], roads, legs=legs).leg_times[1, 0]
        for legs in ("shortest", "direct")
    }
    assert minutes == {"shortest": 18, "direct": 20}


def loadable_by_enumeration(parts, orders):
    return any(
        all(
            sum(
                p.litres
                for p, to in zip(parts, owners, strict=True)
                if to == k and p.product in (None, order.product)
            )
            * 1000
            >= order.millilitres
            for k, order in enumerate(orders)
        )
        for owners in product(range(len(orders)), repeat=len(parts))
    )


@given(st.integers())
def test_the_loading_test_agrees_with_plain_enumeration(seed):
    rng = random.Random(seed)
    for _ in range(20):
        parts = [
            Compartment(rng.randint(1, 6), rng.choice([None, None, None, "a", "b"]))
            for _ in range(rng.randint(1, 6))
        ]
        orders = [
            Order(rng.choice("abc"), 500 * rng.randint(1, 14), str(k))
            for k in range(rng.randint(1, 3))
        ]
        fills = loading(Vehicle("v", compartments=parts), orders)
        assert (fills is not None) == loadable_by_enumeration(parts, orders)
        if fills:
            assert len({fill.compartment for fill in fills}) == len(fills)
            assert all(f.litres <= parts[f.compartment - 1].litres for f in fills)
            assert all(parts[f.compartment - 1].product in (None, f.product) for f in fills)
            poured = [sum(1000 * f.litres for f in fills if f.station == o.station) for o in orders]
            assert poured == [order.millilitres for order in orders]


@pytest.mark.parametrize(
    ("north", "words"),
    [
        (replace(NORTH, vehicles=[]), "no tanker may enter it"),
        (Station("North", orders={"a": 7000, "b": 7000, "c": 3500}), "fits the compartments of no"),
        (replace(NORTH, window=(0, 50)), "cannot be reached in its window"),
        (NORTH, "another plan may"),
    ],
)
def test_why_a_station_is_unserved(north, words):
    assert words in explain_unserved(day([north, SOUTH], [RIGID]), ["North"])["North"]


def test_each_rule_changes_the_fingerprint_and_an_order_of_listing_does_not():
    changes = [{}, {"metered": False}, {"max_trips": 2}, {"shift": (0, 9)}, {"fixed_cost": 1}]
    marks = [day([NORTH, SOUTH], [replace(RIGID, **change)]).fingerprint for change in changes]
    turned = replace(RIGID, compartments=RIGID.compartments[::-1], load_time=35.0)
    assert len(set(marks)) == len(marks)
    assert day([SOUTH, NORTH], [turned]).fingerprint == marks[0]


def test_orders_and_another_demand_are_refused():
    with pytest.raises(InputError, match="station A: it has both orders and a demand"):
        Station("A", 5, orders={"diesel": 4})


WORDS = {
    "compartments": "cannot be loaded",
    "capacity": "capacity is|cannot be loaded",
    "window": "it closes",
    "shift": "shift ends",
    "max_duration": "max_duration",
    "max_trips": "it may make",
    "reload_at": "it may reload",
    "empty trip": "has no stop",
    "access": "may not serve",
}


def test_the_reference_verdicts(shared):
    lines = (shared / "reference/rules-verdicts.jsonl").read_text().splitlines()
    assert len(lines) == 323
    for verdict in map(json.loads, lines):
        plan = parse_plan(json.dumps({"format": "fdp-plan", "version": 2, **verdict}))
        score = check(shared / f"reference/rules/{verdict['instance']}.json", plan)
        if verdict["feasible"]:
            assert (score.violations, score.travel) == ((), pytest.approx(verdict["travel"]))
        else:
            assert re.search(WORDS[verdict["breaks"]], " ".join(score.violations)), verdict


def test_the_reference_days(shared):
    for row in rows_of(shared / "reference/days.csv"):
        name = f"{row['instance']}.json"
        score = check(
            load(shared / "reference/days" / name), shared / "reference/days/plans" / name
        )
        assert (score.feasible, score.served) == (True, int(row["reference_served"]))
        assert score.travel == pytest.approx(float(row["reference_travel"]), abs=0.001)
