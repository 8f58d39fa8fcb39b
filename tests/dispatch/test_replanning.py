import random
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fdpbench import InputError, Plan, Reload, Station, Vehicle, check, itineraries, load, solve
from fdpbench.dispatch.plan_files import write_plan
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.generators.day import Day
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from tests.strategies import FEWER, days
from tests.support import day, line, write

SEEDS = st.integers(0, 10**6)


def working_day(seed, stations=16):
    return Blueprint("planar", stations, Recipe(seed, service_rate=0), 10, day=Day()).build("day")


def loadings(instance, plan):
    """Each trip as (vehicle, stops), with the minute of its loading."""
    return {
        (itinerary.vehicle, itinerary.trips[call.trip - 1].stops): call.begins
        for itinerary in itineraries(instance, plan)
        for call in itinerary.timetable
        if call.action == "load"
    }


@FEWER
@given(SEEDS, st.integers(240, 1300), st.sampled_from(["json", "csv", "xlsx"]))
def test_a_replanned_day_holds_and_leaves_begun_calls_alone(seed, now, kind):
    whole, now = working_day(seed), now + 0.5
    before = replace(whole, stations=whole.stations[3:])
    write_plan(Path(f"plan.{kind}"), before, earlier := solve(before, max_evals=300).plan)
    calls = [(i.vehicle, call) for i in itineraries(before, earlier) for call in i.timetable]
    assume(all(abs(call.begins - now) > 1 for _, call in calls))
    begun = {(name, *call[:4]): call.begins for name, call in calls if call.begins < now}
    after = replace(whole, stations=whole.stations[:-1])
    solution = solve(after, max_evals=300, start=f"plan.{kind}", now=now)
    assert (solution.status, check(after, solution.plan).feasible) == ("feasible", True)
    calls = [(i.vehicle, call) for i in itineraries(after, solution.plan) for call in i.timetable]
    early = {(name, *call[:4]): call.begins for name, call in calls if call.begins < now - 1e-6}
    assert early == pytest.approx(begun, abs=1e-6 if kind == "json" else 0.51)
    assert all(trip.loads_at is not None for route in solution.plan.routes for trip in route.trips)


def upset(instance, rng):
    """Orders, windows, shifts and holds change at random, and a vehicle may break down."""
    stations = [
        rng.choice(
            [
                s,
                s,
                replace(s, window=(0, rng.randint(0, 80))),
                replace(s, ready=40),
                Station(s.id, 7),
            ]
        )
        for s in instance.stations
    ]
    fleet = [
        rng.choice(
            [v, v, replace(v, shift=(20, 90)), replace(v, reload_at=()), replace(v, capacity=3)]
        )
        for v in instance.vehicles
    ]
    return replace(instance, stations=tuple(stations), vehicles=tuple(fleet))


@given(days(most=7), SEEDS, st.sampled_from(["sisr", "hcsa"]))
def test_whatever_changes_the_new_plan_holds(before, seed, solver):
    earlier, rng = solve(before, max_evals=200).plan, random.Random(seed)
    after = upset(before, rng)
    now = rng.choice([None, rng.randint(0, 120)]) if "times" in after.rules else None
    solution = solve(after, solver, max_evals=200, start=earlier, now=now)
    assert (solution.status, check(after, solution.plan).feasible) == ("feasible", True)


@given(SEEDS)
def test_an_optimal_plan_for_an_unchanged_day_stays_as_it_is(seed):
    instance = working_day(seed, stations=7)
    earlier = solve(instance, "dp").plan
    assert solve(instance, max_evals=500, start=earlier, seed=seed).plan == earlier


def shuttle(**changes):
    """Each stop is a trip of its own: 10 minutes of loading, 20 there and 20 back."""
    stations = {name: Station(name, 5, window=(0, 900)) for name in "ABC"} | changes
    rules = {"reload_at": ["T"], "load_time": 10, "shift": (0, 900)}
    fleet = [Vehicle(name, 5, "T", "T", **rules) for name in ("One", "Two")]
    return day([*filter(None, stations.values())], fleet, [("T", name, 10, 20) for name in "ABCD"])


EARLIER = Plan.of({"One": ["A", Reload("T"), "B", Reload("T"), "C"]})


def test_it_lists_what_is_gone_new_and_moved():
    after = shuttle(
        B=None, C=Station("C", 5, vehicles=["Two"]), D=Station("D", 5, vehicles=["One"])
    )
    assert solve(after, max_evals=500, start=EARLIER).changes == (
        "B is no longer among the orders, and is dropped from the route of One",
        "C no longer fits the route of One: vehicle One may not serve C; only Two may",
        "Tell One: leave out B; D is added to One; C moves from One to Two. What is left: "
        "load at T at 00:00, unload at A at 00:30, load at T at 00:50, unload at D at 01:20, "
        "end at T at 01:40",
        "Tell Two: C moves from One to Two. What is left: load at T at 00:00, "
        "unload at C at 00:30, end at T at 00:50",
    )


def test_a_begun_trip_that_cannot_hold_is_named_and_the_rest_stays():
    solution = solve(
        shuttle(B=Station("B", 5, window=(0, 60))), max_evals=500, start=EARLIER, now="1:00"
    )
    trips = loadings(shuttle(), solution.plan)
    assert (trips["One", ("A",)], trips["One", ()]) == (0, 50)
    assert solution.changes[1].startswith("B no longer fits the route of One")
    assert "One still has 5 l aboard, loaded for B" in solution.changes
    assert solution.score.unserved == ("B",)


def test_a_solver_gets_the_repaired_plan_through_the_contract():
    source = """
import fdpbench

class Lazy(fdpbench.Solver):
    takes_a_start = True

    def solve(self, problem, run):
        return fdpbench.Result(run.start, message=str(run.start))
"""
    solution = solve(
        line(), str(write("lazy.py", source)), start=Plan.of({"2": ["B", "gone", "A", "C"]})
    )
    assert solution.message == "[[], [1, 0]]"


def test_the_times_of_the_plan_file_say_what_has_begun(cli):
    write("before.json", dump_instance(shuttle(A=Station("A", 5, ready=300), B=None, C=None)))
    write("after.json", dump_instance(shuttle(B=None, C=None)))
    cli("solve", "before.json", "--max-evals", 50, "--out", "plan.xlsx")
    outcome = cli(
        "solve", "after.json", "--from", "plan.xlsx", "--now", "02:00", "--max-evals", 50, "--json"
    )
    assert outcome.json["routes"][0]["loads_at"] == 300


def test_a_route_changes_only_for_a_gain_that_is_worth_the_price():
    roads = [("T", "A", 50, 50), ("T", "B", 50, 50), ("A", "B", 97, 97)]
    fleet = [Vehicle(name, 10, "T", "T") for name in ("One", "Two")]
    instance = day([Station("A", 5), Station("B", 5)], fleet, roads)
    apart = Plan.of({"One": "A", "Two": "B"})
    calm = solve(instance, max_evals=500, start=apart, change_price=1.6)
    keen = solve(instance, max_evals=500, start=apart, change_price=1.4)
    assert (calm.plan, calm.changed, calm.changes) == (apart, (), ("no change for One, Two",))
    assert (keen.score.travel, keen.changed) == (197, ("One", "Two"))


def test_new_orders_change_few_routes_and_the_page_marks_their_sheets():
    whole = working_day(0, stations=100)
    earlier = solve(replace(whole, stations=whole.stations[2:]), max_evals=20_000).plan
    solution = solve(whole, max_evals=8000, start=earlier, change_price=50)
    assert solution.score.served == 100
    assert {route.vehicle for route in {*solution.plan.routes} - {*earlier.routes}} == {
        *solution.changed
    }
    assert 1 <= len(solution.changed) <= 3 < len(earlier.routes)
    write_plan(
        page := Path("p.html"), whole, solution.plan, solution.changes, changed=solution.changed
    )
    assert page.read_text("utf-8").count("changed: print again") == len(solution.changed)


@pytest.mark.parametrize(
    ("instance", "options", "words"),
    [
        (lambda: load("tiny/queen-8"), {"start": EARLIER}, "the plan is for another instance"),
        (line, {"start": Plan.of({"1": "AB"}), "now": "10:30"}, "--now needs times"),
        (shuttle, {"start": EARLIER, "now": "soon"}, "it must be a time like 10:30"),
        (shuttle, {"now": "10:30"}, "name it with --from"),
    ],
)
def test_bad_input(instance, options, words):
    with pytest.raises(InputError, match=words):
        solve(instance(), **options)
