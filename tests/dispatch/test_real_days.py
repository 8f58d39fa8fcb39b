"""Windows, priorities, terminals, breaks and labels in a plan's files."""

import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import (
    DriverBreak,
    Instance,
    Plan,
    Reload,
    Route,
    Station,
    Terminal,
    Vehicle,
    check,
    itineraries,
)
from fdpbench.contract.problem import Problem
from fdpbench.dispatch.briefing import Briefing
from fdpbench.dispatch.plan_files import read_plan, write_plan
from fdpbench.dispatch.printed_plan import plan_lines
from fdpbench.model.network import NetworkBuilder
from tests.strategies import random_route, real_days
from tests.support import line, rows_of

PLAN = Plan.of({"V": [Reload("Port"), "A", "B"]})
PORT = Terminal("Port", products=["diesel"], window=(300, 600))


def real_day(port=PORT, b=None, **tanker):
    """Garage - Port - A - B, where the break falls a quarter of the way from A to B."""
    network = NetworkBuilder()
    for x, node in enumerate(["Garage", "Port", "A", "B", "C"]):
        network.node(node, x, 0)
    for *road, time in [("Garage", "Port", 30), ("Port", "A", 20), ("A", "B", 40), ("B", "C", 5)]:
        network.road(*road, time, time=time)
    windows = [(300, 370), (420, 430), (480, 500)]
    stations = (
        Station("A", orders={"diesel": 4}, windows=windows, service_time=10, priority="high"),
        Station("B", 4, **b or {}),
        Station("C", 99, priority="low"),
    )
    rules = {
        "starts_empty": True,
        "reload_at": ["Port"],
        "load_time": 10,
        "shift": (360, 900),
        "driver_break": DriverBreak(minutes=30, window=(440, 450)),
    }
    fleet = (Vehicle("V", 10, "Garage", "Garage", **rules | tanker),)
    return Instance("real", stations, fleet, network.build(False), terminals=(port,))


def written(name, instance, plan=PLAN):
    write_plan(path := Path(name), instance, plan)
    return path


def test_the_printed_plan():
    assert [*plan_lines(real_day(), PLAN)] == [
        "vehicle V, from Garage to Garage, 06:00 to 09:50",
        "  empty from Garage 06:00 to Port",
        "  trip 1 (8 l of 10 l) from Port 06:30: A 07:00 (window 07:00–07:10, high priority), "
        "B 08:20",
        "    break on the way to B, 07:20 to 07:50",
        "unserved, of low priority: C",
    ]


def test_the_route_sheet():
    titles = "action", "stop", "begins", "load_left", "window", "priority"
    assert [[row[t] for t in titles] for row in rows_of(written("p.csv", real_day()))] == [
        ["start", "Garage", "06:00", "0", "", ""],
        ["reload", "Port", "06:30", "8", "05:00–10:00", ""],
        ["unload", "A", "07:00", "4", "07:00–07:10", "high"],
        ["break", "", "07:20", "4", "07:20–07:30", ""],
        ["unload", "B", "08:20", "0", "", "normal"],
        ["end", "Garage", "09:50", "0", "", ""],
    ]


def test_the_workbook():
    book = openpyxl.load_workbook(written("p.xlsx", real_day()))
    totals = dict(book["totals"].values)
    assert [totals[f"{p} priority"] for p in ("high", "low")] == ["1 of 1", "0 of 1"]
    assert (totals["first start"], totals["first loading"]) == ("06:00", "06:30")
    assert [row[-1] for row in book["unserved"].values] == ["priority", "low"]
    drivers = [(row[2], row[6], row[7]) for row in book["drivers"].values]
    assert drivers[1] == ("Garage", None, "leave empty")
    assert drivers[4] == ("on the road", "07:20–07:30", "break: rest 30 min")


def test_geojson():
    features = json.loads(written("p.geojson", real_day()).read_bytes())["features"]
    route, a, _, c, start, reload, rest = (feature["properties"] for feature in features)
    assert route["steps"][0] == {"reload": "Port"}
    assert (a["window"], a["priority"], c["priority"]) == ("07:00–07:10", "high", "low")
    assert (start["start"], reload["reload"], rest["begins"]) == ("Garage", "Port", "07:20")
    assert features[-1]["geometry"]["coordinates"] == [2.25, 0]


@pytest.mark.parametrize("name", ["p.json", "p.csv", "p.xlsx"])
def test_the_timetable_and_a_pin_are_read_back_after_an_empty_start(name):
    pinned = Plan.of({"V": [Reload("Port", 390), "A", "B"]})
    (route,) = read_plan(written(name, real_day()), real_day(), as_timed=True).routes
    assert [entry.call for entry in route.shown] == [*itineraries(real_day(), PLAN)[0].timetable]
    assert read_plan(written(name, real_day(), pinned), real_day()) == pinned


WRONG_TERMINAL = "loaded at the wrong terminal"


@pytest.mark.parametrize(
    ("instance", "plan", "marks"),
    [
        (
            real_day(replace(PORT, products=["petrol"])),
            PLAN,
            {"Port": "has no diesel", "A": WRONG_TERMINAL},
        ),
        (real_day(b={"load_at": ["Garage"]}), PLAN, {"B": WRONG_TERMINAL}),
        (real_day(replace(PORT, window=(0, 380))), PLAN, {"Port": "too late"}),
        (real_day(shift=(450, 900)), PLAN, {"A": "too late"}),
        (real_day(), Plan.of({"V": "AB"}), {"Garage": "starts empty: nothing loads here"}),
        (
            real_day(),
            Plan((Route.of("V", [Reload("Port", 390), "A"], loads_at=395),)),
            {"Port": "pinned twice"},
        ),
        (
            real_day(b={"window": (0, 490)}),
            PLAN,
            {"on the road": "no time for it", "B": "too late"},
        ),
        (real_day(max_duration=210), PLAN, {"Garage": "out too long"}),
    ],
)
def test_each_violation_is_marked_at_its_place(instance, plan, marks):
    [sheet] = Briefing.of(instance, plan).sheets
    assert {stop.place: stop.fault for stop in sheet.stops if stop.fault} == marks
    page = written("p.html", instance, plan).read_text("utf-8")
    assert (page.count(' broken">'), page.count(' broken" style')) == (len(marks), len(marks))


@given(real_days(), st.randoms(use_true_random=True))
def test_a_route_has_a_mark_if_it_breaks_a_further_rule(instance, rng):
    problem, words = Problem.of(instance), ("driver_break", "terminal", "load_at", "last window")
    plan = problem.plan([random_route(rng, problem, v) for v in range(problem.vehicles)])
    for sheet in Briefing.of(instance, plan).sheets:
        marked, said = any(stop.fault for stop in sheet.stops), " ".join(sheet.day.violations)
        assert any(word in said for word in (*words, "starts_empty")) <= marked <= bool(said)


LABELS = {"vehicle": "=1+1", "stop": "007", "(action)": "Main St\n4, 12 Quay\nTown", "id": "x"}


def labelled(instance):
    return replace(
        instance,
        stations=tuple(replace(s, labels=LABELS) for s in instance.stations),
        vehicles=tuple(replace(v, labels={"vehicle": "@plate"}) for v in instance.vehicles),
    )


@pytest.mark.parametrize(
    ("instance", "plan"), [(labelled(real_day()), PLAN), (labelled(line()), Plan.of({"1": "AB"}))]
)
def test_labels_are_text_in_columns_of_their_own(instance, plan):
    titles = [*(f"station label: {title}" for title in LABELS), "vehicle label: vehicle"]
    texts = ["=1+1", "007", "Main St\\n4, 12 Quay\\nTown", "x", "@plate"]
    row = next(r for r in rows_of(written("p.csv", instance, plan)) if r["stop"] == "A")
    assert [row[title] for title in titles] == ["'=1+1", *texts[1:-1], "'@plate"]
    book = openpyxl.load_workbook(written("p.xlsx", instance, plan))
    for sheet in ("plan", "drivers"):
        assert {(*titles,), (*texts,)} <= {row[-5:] for row in book[sheet].values}
    assert [*book["unserved"].values][1][-4:] == (*texts[:4],)
    assert not [c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"]
    assert (
        json.loads(written("p.json", instance, plan).read_bytes())["labels"]["stations"]["A"]
        == LABELS
    )
    for name in ("p.csv", "p.xlsx", "p.json"):
        assert read_plan(Path(name), instance) == plan
    assert check(instance, plan).feasible


def test_labels_are_properties_in_geojson():
    features = json.loads(written("p.geojson", labelled(real_day())).read_bytes())["features"]
    route, station = (feature["properties"] for feature in features[:2])
    assert (route["vehicle"], route["labels"]) == ("V", {"vehicle": "@plate"})
    assert (station["id"], station["labels"]) == ("A", LABELS)
