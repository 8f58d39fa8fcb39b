"""Each road rule, on a small map: a short way from A to B, and a long one round it."""

import gzip
import math
from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import osmium
import pytest

from fdpbench import Route, load
from tests.support import rows_of, write

STEP = 0.01
SHORT = 1111.9
"""The metres of a step along the equator."""
NODES = {1: (0, 0), 2: (0.5, 0), 3: (1, 0), 4: (0, 1), 5: (1, 1)}
ROAD = {"highway": "residential"}


def osm(ways, nodes=NODES, node_tags=None, name="map.osm"):
    def tags(given):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in given.items())

    text = []
    for number, (refs, given) in enumerate(ways, 1):
        text += [f'<way id="{number}">', *(f'<nd ref="{n}"/>' for n in refs), tags(given), "</way>"]
    for node, (x, y) in nodes.items():
        text += [f'<node id="{node}" lon="{x * STEP:.7f}" lat="{y * STEP:.7f}">']
        text += [tags((node_tags or {}).get(node, {})), "</node>"]
    return write(name, f'<osm version="0.6">{"".join(text)}</osm>')


def square(tags, middle=None):
    return osm([([1, 2, 3], ROAD | tags), ([1, 4, 5, 3], ROAD)], node_tags={2: middle or {}})


def run_import(cli, roads, *options, stations=None):
    places = stations or {"A": (0, 0), "B": (1, 0)}
    rows = "".join(f"{name},1,{x * STEP},{y * STEP}\n" for name, (x, y) in places.items())
    tables = write("s.csv", f"id,demand,lon,lat\n{rows}"), write("f.csv", "id,capacity\nT,9\n")
    return cli(
        "import",
        "--stations",
        tables[0],
        "--fleet",
        tables[1],
        "--roads",
        roads,
        "--out",
        "a.json",
        *options,
    )


def steps(cli, roads, *options, stations=None):
    """From A to B, and back."""
    outcome = run_import(cli, roads, *options, stations=stations)
    assert outcome.status == 0, outcome.err
    legs = load("a.json").leg_costs
    return round(legs[0, 1] / SHORT, 2), round(legs[1, 0] / SHORT, 2)


OPEN, BARRED, FORWARD, BACKWARD = (1, 1), (3, 3), (1, 3), (3, 1)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("highway=primary", OPEN),
        ("highway=service", OPEN),
        ("highway=footway", BARRED),
        ("highway=track", BARRED),
        ("highway=construction", BARRED),
        ("area=yes", BARRED),
        ("oneway=yes", FORWARD),
        ("oneway=-1", BACKWARD),
        ("oneway=reversible", BARRED),
        ("oneway=alternating", OPEN),
        ("oneway=no|oneway:hgv=yes", FORWARD),
        ("junction=roundabout", FORWARD),
        ("highway=motorway", FORWARD),
        ("highway=motorway|oneway=no", OPEN),
        ("access=no", BARRED),
        ("access=private", BARRED),
        ("access=no|hgv=yes", OPEN),
        ("access=yes|motor_vehicle=no", BARRED),
        ("vehicle=agricultural;forestry", BARRED),
        ("hgv=no", BARRED),
        ("hgv=designated", OPEN),
        ("hgv:backward=no", FORWARD),
        ("hgv=destination", BARRED),
        ("highway=service|service=parking_aisle", BARRED),
        ("hazmat=no", BARRED),
        ("hgv=designated|hazmat=no", BARRED),
        ("hazmat=designated|access=no", BARRED),
        ("hazmat:water=no", BARRED),
        ("hazmat:E=no", BARRED),
        ("hazmat:B=no", OPEN),
        ("maxweight=40", OPEN),
        ("maxweight=7,5", BARRED),
        ("maxweight=39 t", BARRED),
        ("maxweight=44 st", BARRED),
        ("maxweight=45 st", OPEN),
        ("maxweight=80000 lbs", BARRED),
        ("maxweight=41000 kg", OPEN),
        ("maxweight=none", OPEN),
        ("maxweight=light", BARRED),
        ("maxweightrating:hgv=12", BARRED),
        ("maxheight=4", OPEN),
        ("maxheight=3.9 m", BARRED),
        ("maxheight=13'1\"", BARRED),
        ("maxheight=13'2\"", OPEN),
        ("maxheight=default", OPEN),
        ("maxheight=below_default", BARRED),
        ("maxheight:physical=3.5", BARRED),
        ("maxheight:forward=3.5", BACKWARD),
    ],
)
def test_a_road_rule(cli, tags, expected):
    assert steps(cli, square(dict(tag.split("=") for tag in tags.split("|")))) == expected


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"barrier": "bollard"}, BARRED),
        ({"barrier": "bollard", "hgv": "yes"}, OPEN),
        ({"barrier": "gate"}, OPEN),
        ({"barrier": "gate", "access": "private"}, BARRED),
        ({"barrier": "height_restrictor", "maxheight": "2.2"}, BARRED),
    ],
)
def test_a_barrier(cli, tags, expected):
    assert steps(cli, square({}, tags)) == expected


def test_a_smaller_tanker_may_pass_and_an_odd_limit_is_named(cli):
    limited = square({"maxweight": "18", "maxheight": "3.5"})
    assert steps(cli, limited, "--weight", 18) == BARRED
    assert steps(cli, limited, "--weight", 18, "--height", 3.5) == OPEN
    said = run_import(cli, square({"maxweight": "light"})).err
    assert ("maxweight=light" in said, "Turn restrictions" in said) == (True, True)


@pytest.mark.parametrize(
    "tags",
    [{"hgv": "delivery"}, {"maxweight": "3.5", "maxweight:conditional": "none @ destination"}],
)
def test_a_road_for_local_traffic_leads_to_its_own_stations_only(cli, tags):
    places = {"A": (0.2, 0), "B": (1, 0)}
    assert steps(cli, square(tags), stations=places) == (3.2, 3.2)


def test_costs_are_metres_or_seconds_and_times_follow_a_lorrys_speed(cli):
    roads = square({"highway": "primary", "maxspeed": "20 mph"})
    minutes = 0.06 * SHORT / (0.9 * 20 * 1.609344)
    run_import(cli, roads)
    assert load("a.json").leg_times[0, 1] == pytest.approx(minutes, abs=0.002)
    run_import(cli, roads, "--cost", "travel_time")
    assert load("a.json").leg_costs[0, 1] == pytest.approx(60 * minutes, abs=0.2)


def test_a_position_snaps_to_a_point_with_a_way_there_and_back(cli):
    dead_end = [([1, 3], ROAD), ([3, 5], ROAD | {"oneway": "yes"})]
    places = {"A": (0.25, -0.01), "B": (1, 0.9), "C": (0.75, 0), "D": (0.25, 0.02)}
    outcome = run_import(cli, osm(dead_end), stations=places)
    assert (load("a.json").leg_costs[0, :4] / SHORT).round(2).tolist() == [0, 0.75, 0.5, 0]
    assert "snapped to it: B (1,001 m)" in outcome.err


def test_roads_keep_their_shape_and_their_credit(cli):
    run_import(cli, square({"hgv": "no"}))
    instance = load("a.json")
    line = instance.line_along(instance.driven_nodes(Route("T", ("A", "B"))))
    assert [*dict.fromkeys(map(tuple, line / STEP))] == [(0, 0), (0, 1), (1, 1), (1, 0)]
    files = "p.html", "p.geojson"
    cli(
        "solve", "a.json", "--solver", "dp", "--out", files[0], "--out", files[1], "--plot", "p.svg"
    )
    for name in (*files, "p.svg"):
        assert "OpenStreetMap contributors" in Path(name).read_text("utf-8")


def test_an_editors_file_with_new_nodes_and_a_packed_one_read_alike(cli):
    drawn = osm([([1, -2, 3], ROAD)], {3: (1, 0), -2: (0.5, 0), 1: (0, 0)})
    assert steps(cli, drawn) == OPEN
    assert steps(cli, write("map.osm.gz", gzip.compress(drawn.read_bytes()))) == OPEN


def cut_short():
    with osmium.SimpleWriter("whole.osm.pbf") as writer:
        for item in osmium.FileProcessor(str(square({}))):
            writer.add(item)
    return write("cut.osm.pbf", Path("whole.osm.pbf").read_bytes()[:-20])


@pytest.mark.parametrize(
    ("roads", "stations", "words"),
    [
        (cut_short, None, "cut.osm.pbf: it is no OpenStreetMap file, or is damaged or cut short"),
        (lambda: write("a.osm", "id,cost"), None, "a.osm: it is no OpenStreetMap file"),
        (lambda: write("a.osm.pbf", ""), None, "the file is empty"),
        (lambda: "none.osm.pbf", None, "none.osm.pbf"),
        (lambda: osm([([1, 2], {"highway": "path"})]), None, "has no road that a tanker of 40 t"),
        (lambda: osm([([1, 2], ROAD | {"oneway": "yes"})]), None, "get anywhere and back"),
        (lambda: square({}), {"A": (0, 0), "Far": (90, 0)}, "outside the map, which covers"),
        (
            lambda: osm([([1, 2], ROAD)], {1: (0, 99), 2: (1, 99)}),
            {"A": (99, 0)},
            "swapped for A (row 2)",
        ),
    ],
)
def test_bad_input_gets_one_message(cli, roads, stations, words):
    outcome = run_import(cli, roads(), stations=stations)
    assert (outcome.status, outcome.err.count("\nerror:"), words in outcome.err) == (2, 1, True)
    assert not Path("a.json").exists()


def forecourts():
    def fuel(**names):
        return {"amenity": "fuel", **names}

    nodes = NODES | {6: (0.2, 0.01), 7: (0.24, 0.01), 8: (0.24, 0.05), 9: (0.23, 0.02)}
    nodes |= {10: (0.8, 0.01), 11: (0.8, -0.01), 12: (0.81, 0.01)}
    marks = {
        9: fuel(name="=Oil"),
        10: fuel(brand="Esso"),
        11: fuel(name="=Oil"),
        12: fuel(name="ESSO"),
    }
    return osm([([1, 2, 3], ROAD), ([6, 7, 8, 6], fuel())], nodes, marks)


def test_stations_lists_each_site_once_ready_for_its_order(cli):
    assert cli("stations", forecourts(), "--out", "s.csv").status == 0
    listed = {row["id"]: row["credit"].partition(": ")[2] for row in rows_of("s.csv")}
    assert listed == {"'=Oil 1": "node/9 way/2", "Esso": "node/10 node/12", "'=Oil 2": "node/11"}
    refused = cli("stations", "map.osm", "--out", "s.csv")
    assert (refused.status, "orders" in refused.err) == (2, True)
    write("s.csv", Path("s.csv").read_text("utf-8").replace(",,", ",500,"))
    fleet = write("f.csv", "id,capacity\nT,9000\n")
    outcome = cli(
        "import", "--stations", "s.csv", "--fleet", fleet, "--roads", "map.osm", "--out", "a.json"
    )
    assert (outcome.status, len(load("a.json").stations)) == (0, 3)


def test_generate_takes_a_maps_stations_with_its_usual_options(cli):
    options = "--stations", 2, "--vehicles", 2, "--mixed", "--depot", "--out", "a.json"
    assert cli("generate", "--on", forecourts(), *options).status == 0
    assert repr(load("a.json")) == "<Instance 'a': 2 stations, 2 vehicles>"
    assert "has 3" in cli("generate", "--on", "map.osm", "--stations", 4, "--out", "b.json").err
    assert "no fuel station" in cli("generate", "--on", square({}), "--out", "b.json").err


def test_a_day_in_andorra_is_served(cli, shared):
    cli("generate", "--on", shared / "data/roads/andorra.osm.pbf", "--day", "--out", "a.json")
    solved = cli("solve", "a.json", "--max-evals", 20_000, "--json").json
    assert solved["served"] == solved["stations"] > 45


def test_no_leg_in_baltimore_uses_a_way_that_bars_lorries_or_dangerous_goods(cli, shared):
    region, barred = shared / "data/roads/baltimore.osm.pbf", set()
    for way in osmium.FileProcessor(str(region)).with_locations():
        if way.is_way() and "no" in (way.tags.get("hgv"), way.tags.get("hazmat")):
            barred |= {frozenset(pair) for pair in pairwise((n.lon, n.lat) for n in way.nodes)}
    cli("generate", "--on", region, "--out", "a.json")
    network = load("a.json").network
    points = network.shapes.lines(network.xy, network.tails, network.heads).tolist()
    kept = {
        frozenset(map(tuple, pair))
        for pair in pairwise(points)
        if not math.isnan(sum(pair[0] + pair[1]))
    }
    assert (len(barred) > 100, len(kept) > 5000, kept & barred) == (True, True, set())
    assert np.isfinite(load("a.json").leg_costs).all()
