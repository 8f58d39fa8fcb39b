"""The tanker rules in every format."""

import datetime
import json
import re
from pathlib import Path

import pytest
from hypothesis import given

import fdpbench
from fdpbench import Compartment, InputError, Plan, Reload, Route, Station, Vehicle, check, load
from fdpbench.dispatch.plan_files import read_plan, write_plan
from fdpbench.formats.native.instance_json import dump_instance, parse_instance
from tests.formats.samples import GRAPHML, VRP, workbook
from tests.strategies import NAMES, days
from tests.support import ROOT, rows_of, solved, write

DAY = """{"format": "fdp-instance", "version": 2,
"stations": [{"id": "N", "orders": {"diesel": 9}, "window": [360, 720], "vehicles": ["R"]}],
"roads": [{"from": "T", "to": "N", "cost": 31.5, "time": 38}],
"vehicles": [{"id": "R", "compartments": [6, {"litres": 3, "product": "diesel"}], "start": "T",
              "reload_at": ["T"], "max_trips": 3}]}"""


@given(days(names=NAMES))
def test_an_instance_and_its_plans_round_trip(instance):
    again = parse_instance(dump_instance(instance), "other")
    assert (again.stations, again.vehicles) == (instance.stations, instance.vehicles)
    assert again.fingerprint == instance.fingerprint
    plan = solved(instance, "sisr", 50).plan
    for name in ("a.json", "a.csv", "a.sol"):
        write_plan(Path(name), instance, plan)
        read = read_plan(Path(name), again)
        assert check(again, read) == check(instance, plan)
        assert sorted(map(repr, (r.steps for r in read.routes))) == sorted(
            map(repr, (r.steps for r in plan.routes))
        )
    write_plan(Path("a.geojson"), instance, plan)
    features = json.loads(Path("a.geojson").read_text("utf-8"))["features"]
    assert sum("reload" in f["properties"] for f in features) == sum(
        len(r.reloads) for r in plan.routes
    )


@pytest.mark.parametrize("name", ["a.json", "a.csv"])
def test_pins_round_trip(name):
    instance = load(write("day.json", DAY))
    plan = Plan((Route.of("R", ["N", Reload("T", 500.25), "N"], loads_at=0),))
    write_plan(Path(name), instance, plan)
    assert read_plan(Path(name), instance) == plan


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[360, 720]", "[720, 360]", "stations[0]: station N: the window closes at 360, before it"),
        ('_at": ["T"]', '_at": ["X"]', "vehicle R reloads at 'X', which is not a node"),
        ('["R"]', '["Q"]', "station N admits the vehicle 'Q', which is not in the fleet"),
        ('"window"', '"demand": 9, "window"', 'stations[0]: it has both "orders" and "demand"'),
        ("[6, ", f"[{'1, ' * 12}", "vehicles[0]: vehicle R: it has 13 compartments"),
        (
            "max_trips",
            "max_trip",
            "vehicles[0]: the key 'max_trip' is unknown (did you mean 'max_t",
        ),
        ('"product"', '"produkt"', "compartments[1]: the key 'produkt' is unknown"),
        ('"max_trips": 3', '"max_trips": 0', "max_trips is 0"),
        ('"time": 38', '"time": -1', "roads[0]: the time is -1"),
    ],
)
def test_a_bad_rule_gets_its_place_and_its_cause(cli, old, new, words):
    outcome = cli("solve", write("a.json", DAY.replace(old, new)))
    assert (outcome.status, len(outcome.err.splitlines())) == (2, 1)
    assert words in outcome.err


def test_version_1_ignores_the_keys_and_says_how_to_make_them_count(caplog):
    assert load(ROOT / "tests/released/62fb374/town.json").rules == ()
    assert "the key 'window' is ignored; it counts with \"version\": 2" in caplog.text


def test_the_store_keeps_reloads(cli):
    runs = fdpbench.compare("tiny-tankers/day-7-one-tanker", "dp", out="o")
    stored = Path("o", runs["plan"][0]).read_text()
    assert cli("report", "o", "--out", "again").status == 0
    assert stored == Path("again", rows_of("again/runs.csv")[0]["plan"]).read_text()
    assert '"reload"' in stored


FLEET = """id,count,compartments,metered,depot,reload_at,max_trips,load_time,shift_start,shift_end,\
max_duration (h),fixed_cost,cost_factor
Rigid,2,2x6000 + 3000 Petrol,no,T,T;B,3,0:35,10:00 PM,06:00,11,100,1.3
Artic,,30000,,T,,,,,,,,
"""
ROWS = """id,product,demand,open,close,service_time,ready,vehicles
A,diesel,9000,06:30,12:00,25,330,Rigid
A,petrol,2200,,,,,
B,Diesel,100,,,,,Rigid-1 + Artic
"""
COLUMNS = """Site,diesel (l),petrol (l),Time window,Unloading time (min),ready,Allowed tankers
A,9000,2200,06:30-12:00,25,5:30,Rigid
B,100,,,,,"Rigid-1, Artic"
"""
ROADS = "from,to,km,time\nT,A,10,20\nA,B,5,0:07\n"


def imported(cli, *options, stations=ROWS, fleet=FLEET, roads=ROADS):
    parts = {"stations": stations, "fleet": fleet, "roads": roads}
    suffix = {"roads": "graphml"} if "<graphml" in roads else {}
    names = {part: f"{part}.{suffix.get(part, 'csv')}" for part in parts}
    files = (f"--{part}={write(names[part], text)}" for part, text in parts.items())
    return cli("import", *files, *options, "--out", "a.json")


@pytest.mark.parametrize("stations", [ROWS, COLUMNS])
def test_the_rules_in_tables(cli, stations):
    assert imported(cli, stations=stations).status == 0
    instance = load("a.json")
    assert instance.stations == (
        Station(
            "A",
            orders={"diesel": 9000, "petrol": 2200},
            window=(390, 720),
            service_time=25,
            ready=330,
            vehicles=["Rigid-1", "Rigid-2"],
        ),
        Station("B", orders={"diesel": 100}, vehicles=["Rigid-1", "Artic"]),
    )
    assert instance.vehicles[1] == Vehicle(
        "Rigid-2",
        start="T",
        end="T",
        compartments=[6000, 6000, Compartment(3000, "petrol")],
        metered=False,
        reload_at=["T", "B"],
        max_trips=3,
        load_time=35,
        shift=(1320, 1800),
        max_duration=660,
        fixed_cost=100,
        cost_factor=1.3,
    )
    assert (instance.leg_costs[2, 1], instance.leg_times[2, 1]) == (15, 27)


def test_numbered_compartments_named_products_and_solomons_words(cli):
    stations = "id,Red,Blue,ready_time,due_date\nA,1,2,30,90\n"
    fleet = "id,capacity,capacity 2,capacity 3\nT,4000,3000,\n"
    imported(cli, "--products", "Red,Blue", stations=stations, fleet=fleet)
    instance = load("a.json")
    assert instance.stations == (Station("A", orders={"Red": 1, "Blue": 2}, window=(30, 90)),)
    assert instance.vehicles == (Vehicle("T", compartments=[4000, 3000]),)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"stations": ROWS.replace("petrol,2200,,", "petrol,2200,07:00,")},
            "row 3: 'A' has another window",
        ),
        (
            {"stations": ROWS.replace("06:30", "06.30")},
            "cell D2 (open): '06.30' may be a time of day",
        ),
        (
            {"stations": ROWS.replace("Artic", "Arctic")},
            "cell H4 (vehicles): 'Arctic' is not in the",
        ),
        ({"stations": "id,diesel,V-Power\nA,1,2\n"}, "'V-Power' looks like a product"),
        ({"stations": "id,demand,diesel\nA,3,2\n"}, "not the total of the products"),
        ({"fleet": FLEET.replace("T;B", "T;X")}, "cell F2 (reload_at): 'X' is not a depot"),
        ({"fleet": FLEET.replace("30000", "6")}, "it looks like their number"),
        (
            {"fleet": FLEET.replace("2x6000", "12x6000")},
            "row 2: vehicle Rigid-1: it has 13 compartments",
        ),
    ],
)
def test_a_doubtful_rule_in_a_table_stops_the_import(cli, changes, words):
    outcome = imported(cli, **changes)
    assert (outcome.status, words in outcome.err.splitlines()[-1]) == (2, True), outcome.err


def test_a_maps_travel_time_is_in_seconds(cli):
    imported(
        cli, stations="id,demand,close\n1,1,9:00\n2,1,\n", fleet="id,capacity\nT,9\n", roads=GRAPHML
    )
    instance = load("a.json")
    assert (instance.leg_costs[0, 1], instance.leg_times[0, 1]) == (60, 0.1)


def test_a_workbooks_time_cells():
    times = [datetime.time(22), datetime.time(2, 30), datetime.timedelta(minutes=25)]
    stations = [["id", "demand", "x", "y", "open", "close", "service_time"], ["A", 1, 0, 0, *times]]
    book = workbook(stations=stations, fleet=[["id", "capacity"], ["T", 1]])
    assert load(write("a.xlsx", book)).stations == (
        Station("A", 1, window=(1320, 1590), service_time=25),
    )


def test_the_worked_example_goes_from_its_spreadsheet_to_a_plan(cli):
    example = ROOT / "instances/examples/valley.xlsx"
    outcome = cli("solve", example, "--max-evals", 20_000, "--out", "sheet.csv")
    assert (outcome.status, "14 of 14" in outcome.out, "trip 2" in outcome.out) == (0, True, True)
    assert load(example).rules == fdpbench.RULES
    assert cli("check", example, "sheet.csv", "--json").json["served"] == 14


SOLOMON = """tiny

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0         0          0          0       100          0
    1      1         1          4         10        20          5
"""


def test_solomons_text_in_a_folder(cli):
    write("set/tiny.txt", SOLOMON)
    write("set/tiny.sol", "Route #1: 1\nCost 2.8\n")
    write("set/notes.txt", "hello")
    assert load("set/tiny.txt").stations == (Station("1", 4, window=(10, 20), service_time=5),)
    assert fdpbench.compare("set", "dp")[["travel", "gap"]].to_numpy().tolist() == [[2.8, 0]]


def test_open_routes_and_a_route_limit():
    instance = load(write("a.vrp", VRP.replace("CVRP", "OVRP\nDISTANCE : 9\nSERVICE_TIME : 2")))
    assert instance.vehicles[0] == Vehicle("1", 10, "1", None, max_duration=9)
    assert instance.stations[0] == Station("2", 4, service_time=2)


def test_a_rule_that_the_model_lacks_is_refused():
    with pytest.raises(InputError, match="backhauls"):
        load(write("a.vrp", VRP.replace("EOF", "BACKHAUL_SECTION\n1 0")))


def test_every_published_solution_of_the_families(shared, cli):
    solutions = sorted((shared / "data/families").glob("*/*.sol"))
    assert len(solutions) == 31
    for solution in solutions:
        (source,) = set(solution.parent.glob(f"{solution.stem}.*")) - {solution}
        outcome = cli("check", source, solution, "--json")
        stated = float(re.search(r"Cost:? (\S+)", solution.read_text())[1])
        assert (outcome.status, outcome.err, outcome.json["unserved"]) == (0, "", [])
        assert stated / outcome.json["travel"] in [
            pytest.approx(k, rel=1e-6) for k in (1, 10, 1e3, 1e5)
        ]
