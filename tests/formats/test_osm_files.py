"""Maps as editors, history files and Overpass write them."""

import bz2
import gzip
import json
from pathlib import Path

import osmium
import pytest

from tests.formats.test_osm import BARRED, NODES, OPEN, ROAD, STEP, run_import, square, steps
from tests.support import rows_of, write

SHORT_WAY, LONG_WAY = [1, 2, 3], [1, 4, 5, 3]
ROAD_TAG, FUEL_TAG = '<tag k="highway" v="residential"/>', '<tag k="amenity" v="fuel"/>'
TIMED_OUT = 'runtime error: Query timed out in "query" at line 3 after 26 seconds.'


def at(node):
    x, y = NODES[node]
    return {"lon": x * STEP, "lat": y * STEP}


def placed(node):
    return 'lon="{lon}" lat="{lat}"'.format(**at(node))


def node(number, attributes='version="1"', tags=""):
    return f'<node id="{number}" {attributes} {placed(number)}>{tags}</node>'


def way(number, nodes, attributes='version="1"', tags=ROAD_TAG, nd='ref="{0}"'):
    refs = "".join(f"<nd {nd.format(ref, placed(ref))}/>" for ref in nodes)
    return f'<way id="{number}" {attributes}>{refs}{tags}</way>'


def xml(*parts, name="map.osm"):
    return write(name, f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(parts)}</osm>')


def with_detour(*parts, name="map.osm"):
    return xml(*map(node, NODES), *parts, way(9, LONG_WAY), name=name)


def reply(*elements, name="map.json", **more):
    return write(name, json.dumps({"version": 0.6, "elements": elements, **more}))


def as_pbf(path, name):
    with osmium.SimpleWriter(name) as writer:
        osmium.apply(str(path), writer)
    return name


def stations(cli, path):
    outcome = cli("stations", path, "--out", "found.csv")
    assert outcome.status == 0, outcome.err
    return [(float(row["longitude"]), float(row["latitude"])) for row in rows_of("found.csv")]


HISTORIES = [
    ([way(1, SHORT_WAY), way(1, [], 'version="2" visible="false"', "")], BARRED),
    ([way(1, SHORT_WAY), way(1, SHORT_WAY, 'version="2"', "")], BARRED),
    ([way(1, SHORT_WAY, 'version="3"', ""), way(1, SHORT_WAY, 'version="2"')], BARRED),
    ([way(1, [], 'version="2" visible="false"', ""), way(1, SHORT_WAY, 'version="3"')], OPEN),
    ([node(2, 'version="2"', '<tag k="hgv" v="no"/>'), way(1, SHORT_WAY)], BARRED),
    (
        [
            node(2, 'version="2"', '<tag k="hgv" v="no"/>'),
            node(2, 'version="3"'),
            way(1, SHORT_WAY),
        ],
        OPEN,
    ),
    (['<node id="2" version="2" visible="false"/>', way(1, SHORT_WAY)], BARRED),
]


@pytest.mark.parametrize(("parts", "expected"), HISTORIES)
def test_only_the_newest_version_counts(cli, parts, expected):
    history = with_detour(*parts, name="map.osh")
    assert steps(cli, history) == expected
    assert steps(cli, as_pbf(history, "map.osh.pbf")) == expected


@pytest.mark.parametrize("mark", ['action="delete"', "action = 'delete'", 'visible="false"'])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
def test_a_deleted_road_is_skipped(cli, mark, pack):
    roads = write("edited.osm", pack(with_detour(way(1, SHORT_WAY, mark)).read_bytes()))
    assert steps(cli, roads) == BARRED
    assert "skipped 1 deleted object" in run_import(cli, roads).err


def test_deleted_and_former_fuel_stations_are_skipped(cli):
    edited = xml(
        node(1, 'action="delete"', FUEL_TAG),
        node(2, 'visible="false"', FUEL_TAG),
        node(3, 'action="modify"', FUEL_TAG),
        node(4, 'version="1"', FUEL_TAG),
        node(4, 'version="2"'),
        node(5),
        way(1, [4, 5], 'action="delete"', FUEL_TAG),
    )
    assert stations(cli, edited) == [(STEP, 0)]


def test_a_node_that_overpass_repeats_without_tags_keeps_them(cli):
    bollard = node(2, "", '<tag k="barrier" v="bollard"/>')
    skeleton = (node(number, "") for number in NODES)
    assert steps(cli, xml(bollard, way(1, SHORT_WAY), way(2, LONG_WAY), *skeleton)) == BARRED


@pytest.mark.parametrize("nd", ['ref="{0}" {1}', "{1}"])
def test_ways_may_carry_their_geometry(cli, nd):
    oneway = ROAD_TAG + '<tag k="oneway" v="yes"/>'
    roads = xml(way(1, SHORT_WAY, tags=oneway, nd=nd), way(2, LONG_WAY, nd=nd))
    assert steps(cli, roads) == (1, 3)
    assert "barriers and limits at a point are missing" in run_import(cli, roads).err


@pytest.mark.parametrize("name", ["map.json", "interpreter"])
def test_overpass_json_is_read(cli, name):
    ways = [
        {"type": "way", "id": number, "nodes": nodes, "tags": ROAD}
        for number, nodes in enumerate((SHORT_WAY, LONG_WAY), 1)
    ]
    drawn = [fields | {"geometry": [*map(at, fields["nodes"])]} for fields in ways]
    assert steps(cli, reply(*drawn, name=name)) == OPEN
    nodes = [{"type": "node", "id": number, **at(number)} for number in NODES]
    nodes[1]["tags"] = {"maxheight": "3"}
    assert steps(cli, reply(*ways, *nodes, name=name)) == BARRED


def test_a_fuel_station_may_have_only_a_centre_or_bounds(cli):
    bounds = '<bounds minlon="3" minlat="4" maxlon="3.5" maxlat="4.5"/>'
    found = xml(
        way(1, [1, 2], tags=f'<center lon="1" lat="2"/>{FUEL_TAG}'),
        f'<relation id="1">{bounds}<member type="way" ref="7" role=""/>{FUEL_TAG}</relation>',
    )
    assert stations(cli, found) == [(1, 2), (3.25, 4.25)]
    Path("found.csv").unlink()
    centred = {"type": "way", "id": 1, "center": {"lon": 1, "lat": 2}, "tags": {"amenity": "fuel"}}
    assert stations(cli, reply(centred, {"type": "count", "id": 0})) == [(1, 2)]


def test_a_null_in_json_is_no_name(cli):
    tags = {"amenity": "fuel", "name": None, "brand": "Esso"}
    stations(cli, reply({"type": "node", "id": 1, **at(1), "tags": tags}))
    assert [row["id"] for row in rows_of("found.csv")] == ["Esso"]


def test_a_harmless_remark_is_passed_on(cli):
    roads = with_detour(way(1, SHORT_WAY), "<remark>runtime remark: areas are old</remark>")
    outcome = run_import(cli, roads)
    assert (outcome.status, "areas are old" in outcome.err) == (0, True)


@pytest.mark.parametrize(
    ("encoding", "before"), [("utf-16", ""), ("windows-1252", ""), ("utf-8", "\n \n")]
)
def test_other_encodings_and_leading_space_are_read(cli, encoding, before):
    text = square({"name": "Rue d'Été"}).read_text("utf-8")
    declared = f'{before}<?xml version="1.0" encoding="{encoding}"?>{text}'
    assert steps(cli, write("saved.osm", declared.encode(encoding))) == OPEN


def unmarked_history():
    return as_pbf(with_detour(way(1, SHORT_WAY), way(1, [1, 2], 'version="2"')), "map.osm.pbf")


@pytest.mark.parametrize(
    ("roads", "words"),
    [
        (lambda: with_detour(f"<remark>{TIMED_OUT}</remark>"), "after 26 seconds. Ask for a small"),
        (lambda: xml("<remark>Query run out of memory</remark>"), "the reply is incomplete"),
        (lambda: with_detour("<error>Lost the database</error>"), "the reply is incomplete"),
        (lambda: reply(remark=TIMED_OUT), "the reply is incomplete"),
        (
            lambda: write("a.osm", "<html><strong>Error</strong>: rate_limited </p></html>"),
            "a web page, and no map (rate_limited)",
        ),
        (lambda: xml(way(1, SHORT_WAY)), "no positions of their nodes. From Overpass"),
        (
            lambda: xml(way(1, [], tags=f'<center lon="0" lat="0"/>{ROAD_TAG}')),
            "does not list their nodes. From Overpass",
        ),
        (lambda: xml(node(1, tags=FUEL_TAG)), "no way is a road"),
        (lambda: write("a.osm", '<osmChange version="0.6"/>'), "it lists changes to a map"),
        (lambda: write("a.osm", '{"type": "FeatureCollection"}'), "GeoJSON is not read"),
        (lambda: reply({"type": "way", "id": 4, "nodes": ["x"]}), "way 4 is damaged"),
        (lambda: write("cut.json", '{"elements": [{"type": "no'), "damaged or cut short"),
        (lambda: write("a.osm", '<osm version="0.6"><remark>run'), "damaged or cut short"),
        (lambda: write("a.osm.gz", gzip.compress(b"<osm>" * 99)[:-12]), "damaged or cut short"),
        (lambda: reply({"type": "node", "id": 4, "tags": {"name": "a\0"}}), "node 4 is damaged"),
        (lambda: reply({"type": "nod", "id": 4}), "elements[0]: its type is 'nod'"),
        (unmarked_history, "several versions of way 1"),
    ],
)
def test_a_map_that_cannot_be_used_gets_one_message_with_the_cause(cli, roads, words):
    outcome = run_import(cli, roads())
    assert (outcome.status, outcome.err.count("\nerror:")) == (2, 1)
    assert words in outcome.err
    assert not Path("a.json").exists()


def test_stations_refuses_a_reply_that_timed_out_or_has_no_positions(cli):
    timed_out = xml(node(1, tags=FUEL_TAG), f"<remark>{TIMED_OUT}</remark>")
    assert "the reply is incomplete" in cli("stations", timed_out, "--out", "s.csv").err
    unplaced = xml(way(1, [1, 2], tags=FUEL_TAG))
    assert "end with `out center;`" in cli("stations", unplaced, "--out", "s.csv").err
    assert not Path("s.csv").exists()
