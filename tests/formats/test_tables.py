import datetime
import gzip
import io
import re
import zipfile
from collections import Counter

import pytest

from fdpbench import InputError, load
from fdpbench.formats.importing.assembly import import_instance
from fdpbench.formats.importing.options import ImportOptions
from tests.formats.samples import FLEET, MATRIX, ROADS, STATIONS, XLSX, workbook
from tests.support import write


def imported(stations=STATIONS, roads=ROADS, fleet=FLEET, **options):
    paths = [write(f"{n}.csv", t) for n, t in (("s", stations), ("r", roads), ("f", fleet))]
    return import_instance(*paths, "test", ImportOptions(**options))


def demands(text, **options):
    stations = imported(text, "from,to,cost\nA,B,1\n", "id,capacity\nv,9\n", **options).stations
    litres = Counter()
    for station in stations:  # an order above the capacity is several stations
        litres[station.id.split(" (")[0]] += station.demand
    return [*litres.values()]


def continental(text):
    return (
        text.replace(",", ";").replace(".", ",").replace("12000", "12.000").replace("1200", "1.200")
    )


def titled(text):
    header, rest = text.split("\n", 1)
    return f"Fuel orders, week 12\n\n{header.upper().replace(',', ' , ')}\n,,\n{rest}\n\n"


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "continental": continental,
    "thousands": lambda text: text.replace("1200.5", '"1,200.5"').replace("12000", '"12,000"'),
    "spaced thousands": lambda text: text.replace("12000", "12\u00a0000"),
    "titled": titled,
    "extra columns": lambda text: re.sub(r"(?m)^(?=.)", "note,", text),
    "sep line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "other names": lambda text: text.replace("id,demand", "Station,Litres (l)").replace(
        "from,to,cost", "source,target,minutes"
    ),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def test_ids_stay_as_typed():
    assert [(s.id, s.demand) for s in imported().stations] == [
        ("007", 1200.5),
        ("NA", 0),
        ("1e3", 30),
        ("Ölhafen", 12000),
        ("12", 7),
    ]


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_reads_the_same_however_it_was_saved(way):
    saved = map(SAVED_AS[way], (STATIONS, ROADS, FLEET))
    assert imported(*saved).fingerprint == imported().fingerprint


def test_a_workbook_is_an_instance_in_itself():
    assert load(write("book.xlsx", XLSX)).fingerprint == imported().fingerprint


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("id;demand\nA;1,200\nB;2,5\n", {}, [1.2, 2.5]),
        ("id;demand\nA;1,200\nB;1,000,000\n", {}, [1200, 1e6]),
        ("id,demand\nA,1.200\nB,3\n", {}, [1.2, 3]),
        ("id;demand\nA;1,200\nB;3\n", {"decimal": "point"}, [1200, 3]),
        ("id;demand\nA;1,200\nB;3\n", {"decimal": "comma"}, [1.2, 3]),
        ("id,demand\nA,1\nB,2\nTotal,3\n", {}, [1, 2]),
    ],
)
def test_the_rest_of_the_file_or_an_option_settles_a_number(text, options, expected):
    assert demands(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id;demand\nA;1,200\nB;3\n", "s.csv: row 2, cell B2 .*--decimal"),
        ("id;demand;lat;lon\nA;8.000;60.171;24.1\nB;3;;\n", "cell B2 .*--decimal"),
        ("id,demand\nA,1,200\nB,3\n", "row 2: it has 3 cells"),
        ("id,demand\nA,\nB,3\n", "cell B2 .*empty"),
        ("id,demand\nA,-1\n", "cell B2 .*negative"),
        ("id,demand\nA,NaN\n", "cell B2 .*finite"),
        ("id,demand\nA,1e999\n", "cell B2 .*finite"),
        ("id,demand\nA,1\n\nA,3\n", "cell A4 .*repeated from row 2"),
        ("id,demand\na,1\nB,3\n", "no road has the station 'a', but one has 'A'"),
        ("id,litres,volume\nA,1,2\n", "'litres' and 'volume'"),
        ("id,weight\nA,1\n", "the column 'demand'"),
        ('id,demand,note\nA,1,"open\nB,2,x\nC,3,y\n', "quotation mark"),
    ],
)
def test_what_cannot_be_settled_names_its_place(text, message):
    with pytest.raises(InputError, match=message):
        demands(text)


def test_a_total_row_is_neither_a_station_nor_a_vehicle():
    assert demands("id,demand,lat,lon\nA,1,60,9\nB,2,60,9\nTotal,3,120,18\n") == [1, 2]
    assert len(imported(fleet="id,capacity\nv,1\nw,2\nTOTAL,3\n").vehicles) == 2
    assert len(imported(fleet="id,capacity\nv,1\nw,2\nTotal,4\n").vehicles) == 3


def test_an_accent_is_the_same_in_one_character_or_two():
    assert imported(STATIONS.replace("Ö", "O\u0308")).fingerprint == imported().fingerprint


def test_a_stray_byte_in_utf8_names_its_line():
    with pytest.raises(InputError, match="line 3: it holds a byte that is not UTF-8"):
        demands("id,demand\nÅÄÖ,1\n".encode() + b"B\xe9,2\n")


def test_nodes_that_look_alike_get_a_warning(caplog):
    imported(roads=ROADS + "ÖLHAFEN.,T,1\n")
    assert "'Ölhafen' and 'ÖLHAFEN.'" in caplog.text


def test_an_unknown_depot_names_its_cell():
    with pytest.raises(InputError, match=r"f.csv: row 2, cell C2 \(start\): 'X' is neither"):
        imported(fleet="id,capacity,start\nv,1,X\n")


@pytest.mark.parametrize(
    ("roads", "options", "directed", "expected"),
    [
        ("from,to,cost,oneway\nA,B,1,yes\nB,C,2,\n", {}, True, ["AB1", "BC2", "CB2"]),
        ("from,to,cost\nA,B,1\nC,B,2\n", {"directed": True}, True, ["AB1", "CB2"]),
        ("from,to,km,toll\nA,B,1,5\nB,C,2,6\n", {"cost": "Toll"}, False, ["AB5", "BC6"]),
        (MATRIX, {}, False, ["AB1", "AC2", "BC2.5"]),
        ("Minutes\n" + continental(MATRIX), {}, False, ["AB1", "AC2", "BC2.5"]),
        (",a,b,c,Note\nA,,1,2,new\nB,,,3\nC,,,\n", {}, False, ["AB1", "AC2", "BC3"]),
        (",A,B,C\nA,,1,2\nB,,,3\nC,,,\n", {}, False, ["AB1", "AC2", "BC3"]),
        ("x,C,A,B\nA,,0,1\nB,3,2,0\nC,0,,\n", {}, True, ["AB1", "BA2", "BC3"]),
    ],
)
def test_roads_as_a_list_or_a_matrix(roads, options, directed, expected):
    network = imported("id,demand\nA,1\nB,1\nC,1\n", roads, "id,capacity\nv,1\n", **options).network
    assert network.directed == directed
    assert sorted(f"{a}{b}{cost:g}" for a, b, cost in network.roads()) == expected


def test_a_date_in_a_workbook_is_not_taken_for_an_id():
    book = workbook(
        stations=[["id", "demand"], [datetime.date(2026, 3, 1), 1]], fleet=[["id", "size"]]
    )
    with pytest.raises(InputError, match=r"sheet stations: row 2, cell A2 .*date"):
        load(write("book.xlsx", book))


@pytest.mark.parametrize(
    ("content", "message"),
    [(b" " * 2**26, "unpacks"), (b"<!DOCTYPE a [<!ENTITY b 'c'>]>", "entities")],
    ids=["bomb", "entity"],
)
def test_a_harmful_workbook_is_refused(content, message):
    data = io.BytesIO(XLSX)
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/extra.xml", content)
    with pytest.raises(InputError, match=message):
        load(write("book.xlsx", data.getvalue()))
