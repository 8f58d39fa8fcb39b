import gzip
import json

import pytest

from fdpbench import InputError, check, load
from tests.formats.samples import COL, COL_B
from tests.support import write

FORMS = {
    "homer": (561, 1628, 12),
    "jean": (80, 254, 4),
    "miles250": (128, 387, 10),
    "myciel3": (11, 20, 1),
    "qg.order30": (900, 26100, 1),
    "GEOM20": (20, 20, 8),
    "myciel5g": (47, 236, 1),
    "qwhdec.order5.holes10.1": (25, 100, 1),
}
VERSION_1 = """{
  "format": "fdp-instance", "version": 1, "service_rate": 0.002,
  "stations": [{"id": 1.10, "demand": 4200, "x": 15.09, "y": 37.5}, {"id": "B", "demand": 0}],
  "roads": [{"from": "T", "to": 1.10, "cost": 12}, {"from": "1.10", "to": "B", "cost": 7.5}],
  "vehicles": [{"id": "T1", "capacity": 30000, "start": "T", "end": "T"}]
}"""


@pytest.mark.parametrize(("name", "facts"), FORMS.items())
def test_dimacs_as_it_is_found(shared, cli, name, facts):
    outcome = cli("info", shared / f"data/dimacs-forms/{name}.col", "--json")
    assert tuple(outcome.json[key] for key in ("stations", "roads", "components")) == facts
    assert outcome.err.count("ignored") == (
        name in ("GEOM20", "myciel5g", "qwhdec.order5.holes10.1")
    )


@pytest.mark.parametrize("name", ["DSJC125.1", "myciel5"])
def test_the_binary_form(shared, name):
    binary = load(shared / f"data/dimacs-forms/{name}.col.b")
    assert binary.fingerprint == load(shared / f"data/dimacs/{name}.col").fingerprint


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.col.gz", gzip.compress(COL.encode(), mtime=0)),
        ("a.col.b", COL_B),
        ("a.txt", COL.replace("\n", "\r\n").encode("utf-16")),
        ("a.col", COL.replace("4 4", "4 8")),
        ("a.col", "p col 4 5\ne 1 4\ne 4 3\ne 2 1\ne 1 2\ne 3 2\n"),
    ],
)
def test_the_instance_depends_on_the_graph_alone(name, content):
    assert load(write(name, content)).fingerprint == load(write("clean.col", COL)).fingerprint


def test_files_of_format_version_1_open():
    instance = load(write("old.json", VERSION_1))
    plan = {
        "format": "fdp-plan",
        "version": 1,
        "cost": 0,
        "routes": [{"vehicle": "T1", "stops": ["1.10", "B"]}],
    }
    assert (instance.name, instance.fingerprint) == ("old", "b93b921433aa20ad")
    assert check(instance, write("plan.json", json.dumps(plan))).cost == pytest.approx(39 + 8.4)


BAD = {
    "cut short": ("a.col", COL.replace("e 4 1\n", "")),
    "line 4: expected 'e VERTEX VERTEX'": ("a.col", COL.replace("e 2 3", "e 2 x")),
    "line 3: vertex 9": ("a.col", COL.replace("e 1 2", "e 1 9")),
    "900,000,000 stations": ("a.col", "p edge 900000000 1\n"),
    "unpacks": ("a.col.gz", gzip.compress(b"\n" * 2**26)),
    "nested too deeply": ("a.json", "[" * 100_000),
    "upgrade fdpbench": ("a.json", VERSION_1.replace('"version": 1', '"version": 99')),
    r"stations\[0\].*negative": ("a.json", VERSION_1.replace("4200", "-1")),
    r"stations\[1\].*repeated": ("a.json", VERSION_1.replace('"id": "B"', '"id": "1.10"')),
    r"roads\[1\].*finite": ("a.json", VERSION_1.replace("7.5}]", "NaN}]")),
    "line 6, column 1": ("a.json", VERSION_1[:-1]),
    "empty": ("a.json", ""),
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_gets_the_place_and_the_cause(message):
    with pytest.raises(InputError, match=f"^{BAD[message][0]}: .*{message}"):
        load(write(*BAD[message]))
