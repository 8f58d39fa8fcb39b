import json
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest

from fdpbench import InputError, Plan, check
from fdpbench.formats.dimacs.roads import read_gr
from fdpbench.formats.importing.assembly import import_instance
from fdpbench.formats.importing.options import ImportOptions
from tests.formats.samples import CO, GR, GRAPHML
from tests.support import write

BY_NODE = "id,demand,node\nA,1,1\nB,1,2\n"


def on_map(stations, roads=GRAPHML, name="r.graphml", fleet="id,capacity\nv,9\n", cost=None):
    paths = write("s.csv", stations), write(name, roads), write("f.csv", fleet)
    return import_instance(*paths, "test", ImportOptions(cost))


def travel(instance, stops):
    return check(instance, Plan.of({"v": stops})).travel


@pytest.mark.parametrize(("cost", "there", "back"), [("length", 60, 55.5), ("travel_time", 5, 9)])
def test_graphml_keeps_direction_and_the_cheapest_parallel_edge(cost, there, back):
    instance = on_map(BY_NODE, cost=cost)
    assert (travel(instance, "AB"), travel(instance, "BA")) == (there, back)


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_graphml_in_another_encoding_than_it_declares(encoding):
    text = GRAPHML.replace("<graph ", "<!-- Töölö --><graph ")
    assert on_map(BY_NODE, text.encode(encoding)).fingerprint == on_map(BY_NODE).fingerprint


def test_stations_are_snapped_may_share_a_node_and_are_warned_of(caplog):
    instance = on_map(
        "id,demand,lat,lon\n3,1,60,24\nB,1,60.0001,24\nFar,1,60.1,24.001\nEnd,1,60,24.002\n"
    )
    assert [travel(instance, ["3", stop]) for stop in ("B", "Far", "End")] == [0, 60, 110]
    assert "Far (11,120 m)" in caplog.text
    assert "cut off 1 station" in caplog.text
    assert caplog.text.rstrip().endswith("End")


def test_a_depot_is_snapped_too():
    instance = on_map(BY_NODE, fleet="id,capacity,depot,lat,lon\nv,9,Yard,60,24.001\n")
    assert travel(instance, "A") == 55.5 + 60


def test_gr_with_its_coordinates():
    write("r.co", CO)
    instance = on_map("id,demand,lat,lon\nA,1,60,24\nB,1,60,24.002\n", GR, "r.gr")
    assert (travel(instance, "AB"), travel(instance, "BA")) == (8, 9)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("r.gr", "p sp 900000000 1\n", "line 1: 900,000,000 nodes"),
        ("r.gr", GR.replace("a 3 2 1\n", ""), "cut short"),
        ("r.gr", GR.replace("1 2 7", "1 2 inf"), "line 3: the cost"),
        ("r.gr", GR.replace("2 3 1", "2 4 1"), "line 5: vertex 4 is not between 1 and 3"),
        ("r.gr", GR.replace("p sp 3 4\n", ""), "line 2: expected 'p sp"),
        ("r.graphml", GRAPHML[:-40], "not valid XML"),
        ("r.graphml", GRAPHML.replace(">70<", ">nan<"), "line 11: the cost is nan"),
        ("r.graphml", GRAPHML.replace('"1"', '"9"'), "'1' is not a node"),
        (
            "r.graphml",
            GRAPHML.replace("<graphml", "<!DOCTYPE a [<!ENTITY b 'c'>]><graphml"),
            "entities",
        ),
    ],
)
def test_a_bad_network_is_refused(name, text, message):
    with pytest.raises(InputError, match=message):
        on_map(BY_NODE, text, name)


def test_helsinki_from_csv_to_a_report_and_a_map(shared, cli):
    roads = shared / "data/roads/helsinki.graphml"
    graph = nx.read_graphml(roads, force_multigraph=True)
    for *_, edge in graph.edges(data=True):
        edge["length"] = float(edge["length"])
    depot, *nodes = sorted(max(nx.strongly_connected_components(graph), key=len))[::11][:31]
    rows = (
        f"S{n},{1000 + 50 * i},{graph.nodes[n]['y']},{graph.nodes[n]['x']}\n"
        for i, n in enumerate(nodes)
    )
    write("s.csv", "id,litres,lat,lon\n" + "".join(rows))
    write("f.csv", f"id,capacity,depot\nA,20000,{depot}\nB,20000,{depot}\nC,15000,{depot}\n")
    parts = "--stations", "s.csv", "--roads", roads, "--fleet", "f.csv"
    assert cli("import", *parts, "--cost", "length", "--out", "h.json").status == 0

    answer = cli(
        "solve", "h.json", "--max-evals", 20000, "--json", "--out", "h.geojson", "--plot", "h.png"
    ).json
    paths = ([depot, *(stop[1:] for stop in route["stops"]), depot] for route in answer["routes"])
    legs = (
        nx.shortest_path_length(graph, *leg, "length") for path in paths for leg in pairwise(path)
    )
    assert (answer["served"], answer["travel"]) == (30, pytest.approx(sum(legs)))

    node_at = {(float(at["x"]), float(at["y"])): node for node, at in graph.nodes(data=True)}
    line = json.loads(Path("h.geojson").read_text())["features"][0]["geometry"]["coordinates"]
    assert nx.is_path(graph, [node_at[tuple(point)] for point in line])
    assert Path("h.png").read_bytes().startswith(b"\x89PNG")
    assert (
        cli(
            "compare",
            "--instances",
            "h.json",
            "--solvers",
            "sisr,dbp",
            "--max-evals",
            999,
            "--out",
            "o",
        ).status
        == 0
    )
    assert "sisr ranks first" in Path("o/report.html").read_text()


@pytest.mark.parametrize("space", [" ", "\t"], ids=["in bulk", "line by line"])
def test_the_arcs_and_positions_of_a_gr_file(space):
    write("r.co", CO.replace(" 24002000", " -24002000").replace(" ", space))
    network = read_gr(write("r.gr", GR.replace("2 7", "2 7.5").replace(" ", space).rstrip()))
    assert [*network.roads()] == [("1", "2", 7.5), ("2", "1", 8), ("2", "3", 1), ("3", "2", 1)]
    assert network.xy.tolist() == [[24, 60], [24.001, 60], [-24.002, 60]]
