"""What is written reads back, and no damage to a file gets past a clear message."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fdpbench import InputError, Instance, Plan, Score, Vehicle, check, load, solve
from fdpbench.contract.problem import Problem
from fdpbench.dispatch.plan_files import read_plan, write_plan
from fdpbench.formats.importing.assembly import ImportOptions, import_instance
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.formats.native.plan_json import step_objects
from fdpbench.model.checker import itineraries
from tests.formats import samples
from tests.strategies import FEWER, NAMES, instances, random_route, real_days
from tests.support import HARBOUR, line, make, rows_of, write


@given(instances(names=NAMES))
def test_an_instance_survives_json(instance):
    again = load(write("a.json", dump_instance(instance)))
    assert (again.fingerprint, again.stations) == (instance.fingerprint, instance.stations)


@pytest.mark.parametrize("name", ["p.json", "p.csv", "p.sol"])
@given(instance=instances(names=NAMES))
def test_a_plan_survives_each_format(name, instance):
    plan = solve(instance, "dbp").plan
    write_plan(Path(name), instance, plan)
    again = read_plan(Path(name), instance)
    assert check(instance, again) == check(instance, plan)
    assert again == plan or name == "p.sol"


@FEWER
@given(real_days(names=NAMES), st.randoms(use_true_random=True))
def test_any_plan_of_a_real_day_survives_each_format(instance, rng):
    problem = Problem.of(instance)
    plan = problem.plan([random_route(rng, problem, v) for v in range(problem.vehicles)])
    for path in map(Path, ("p.json", "p.csv", "p.xlsx", "p.sol")):
        write_plan(path, instance, plan)
        assert read_plan(path, instance) == plan
    write_plan(Path("p.html"), instance, plan)
    write_plan(Path("p.geojson"), instance, plan)
    features = [f["properties"] for f in json.loads(Path("p.geojson").read_bytes())["features"]]
    steps = [about.get("steps", about["stops"]) for about in features if "stops" in about]
    assert steps == [*map(step_objects, plan.routes)]
    breaks = sum(c.action == "break" for day in itineraries(instance, plan) for c in day.timetable)
    assert sum("break" in about for about in features) == breaks
    assert Path("p.html").read_text("utf-8").count('<tr class="break') == breaks


@given(st.permutations(["Quayside", "Airport", "Market"]))
def test_geojson_holds_the_plan(stops):
    instance = import_instance(
        *(HARBOUR / f"{n}.csv" for n in ("stations", "roads", "fleet")), "h", ImportOptions()
    )
    write_plan(Path("p.geojson"), instance, plan := Plan.of({"Large": stops}))
    route, *points = json.loads(Path("p.geojson").read_text())["features"]
    assert route["properties"] == {
        "vehicle": "Large",
        "stops": stops,
        "travel": check(instance, plan).travel,
    }
    assert (
        route["geometry"]["coordinates"][0]
        == route["geometry"]["coordinates"][-1]
        == [15.088, 37.492]
    )
    assert sum(point["properties"]["vehicle"] is None for point in points) == 5


def test_the_route_sheet():
    write_plan(Path("p.csv"), line(fleet=[Vehicle("T", 10, "C", "D")]), Plan.of({"T": "BA"}))
    assert [list(row.values()) for row in rows_of("p.csv")] == [
        ["T", "B", "6", "5", "4", ""],
        ["T", "A", "4", "1", "0", "8"],
    ]


def test_a_route_sheet_edited_in_a_spreadsheet():
    instance = make({"007": 1, "B": 1}, [("007", "B", 2)], [5])
    sheet = write("p.csv", "Vehicle;Stop;Litres\r\n1;B;99,5\r\n;;\r\n1;7;\r\n".encode("utf-16"))
    assert read_plan(sheet, instance) == Plan.of({"1": ["B", "007"]})


def with_parts(**changed):
    texts = {
        "stations": "id,demand\n1,1\n2,1\n",
        "roads": "from,to,cost\n1,2,1\n",
        "fleet": "id,capacity\nv,1\n",
    }
    paths = {
        part: changed.get(part) or write(f"clean-{part}.csv", text) for part, text in texts.items()
    }
    return import_instance(**paths, name="test", options=ImportOptions())


def as_plan(path):
    return check(load(write("clean.vrp", samples.VRP)), path)


READERS = {
    "a.json": (dump_instance(line()), load),
    "a.col": (samples.COL, load),
    "a.col.b": (samples.COL_B, load),
    "a.vrp": (samples.VRP, load),
    "a.xlsx": (samples.XLSX, load),
    "stations.csv": (
        "id,demand,lat,lon\n1,5,60.1,24\n2,7.5,61,25\n",
        lambda p: with_parts(stations=p),
    ),
    "roads.csv": ("from,to,cost,oneway\n1,2,5,yes\n2,1,7,no\n", lambda p: with_parts(roads=p)),
    "matrix.csv": (",1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n", lambda p: with_parts(roads=p)),
    "fleet.csv": ("id,capacity,start,end\nv,5,1,2\n", lambda p: with_parts(fleet=p)),
    "a.graphml": (samples.GRAPHML, lambda p: with_parts(roads=p)),
    "a.gr": (samples.GR, lambda p: with_parts(roads=p)),
    "b.co": (samples.CO, lambda _: with_parts(roads=write("b.gr", samples.GR))),
    "p.sol": (samples.SOL, as_plan),
    "p.csv": ("vehicle,stop\n1,2\n1,3\n", as_plan),
    "p.json": (
        '{"format": "fdp-plan", "version": 1, "routes": [{"vehicle": 1, "stops": [2]}]}',
        as_plan,
    ),
}
PIECES = st.binary(max_size=3) | st.sampled_from(
    [
        b"",
        b"\n",
        b",",
        b" ",
        b"-",
        b"0",
        b'"',
        b":",
        b"nan",
        b"1e999",
        b"9" * 25,
        b"[]",
        b"null",
        "²".encode(),
        b"x",
    ]
)


@pytest.mark.parametrize("name", READERS)
@settings(max_examples=2 * settings().max_examples)
@given(edits=st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 12), PIECES), max_size=3))
def test_a_damaged_file_gives_a_result_or_a_clear_message(name, edits):
    content, read = READERS[name]
    data = bytearray(content if isinstance(content, bytes) else content.encode())
    for place, length, piece in edits:
        data[place % (len(data) or 1) : place % (len(data) or 1) + length] = piece
    with suppress(*[InputError] * bool(edits)):
        assert isinstance(read(write(name, bytes(data))), Instance | Score)
