"""An import says what it understood, and never guesses."""

import datetime
import json
from pathlib import Path

import pytest

from fdpbench import InputError, load, solve
from tests.formats.samples import GRAPHML, workbook
from tests.support import write

TABLES = {
    "stations": "id,demand\nA,3000\nB,4000\n",
    "roads": "from,to,km\nYard,A,10\nA,B,5\nB,Yard,12\n",
    "fleet": "id,capacity,depot\nT,10000,Yard\n",
}


@pytest.fixture
def run(cli):
    def run(*options, **changes):
        parts = []
        for name, text in (TABLES | changes).items():
            suffix = "graphml" if isinstance(text, str) and "<graphml" in text else "csv"
            parts += [f"--{name}", write(f"{name}.{suffix}", text)] if text else []
        return cli("import", *parts, *options, "--out", "a.json")

    return run


def best():
    score = solve("a.json", "dp").score
    return score.served, round(score.travel, 2)


def test_it_names_each_column_and_gives_totals(run):
    said = run(stations="Week 3\nSite,Owner,Litres,\nA,x,3000,\nB,y,4000,z\n").err
    assert "id = 'Site', demand = 'Litres'; passed over: 'Owner', column D; 1 row above" in said
    assert "2 stations ordering 7,000 l; 1 tanker holding 10,000 l; 1 depot (Yard)" in said
    assert "3 two-way roads and 0 one-way roads" in said


@pytest.mark.parametrize(
    ("stations", "fleet", "roads"),
    [
        ("customer_id,OrderQty", "vehicle_id,capacity_l,depot_id", "from_id,to_id,Distance (km)"),
        ("Kundennummer,Bestellmenge", "Fahrzeug,Kapazität,Lager", "Von,Nach,Entfernung"),
        ("N° client,Quantité (litres)", "Véhicule,Capacité,Dépôt", "De,À,Durée"),
        ("Codice impianto,Litri", "Autobotte,Capacità,Deposito", "Da,A,Distanza"),
        ("Gasolinera,Pedido", "Camión,Capacidad,Almacén", "Origen,Destino,Coste"),
        ("Stacja,Ilość", "Pojazd,Pojemność,Baza", "Od,Do,Odległość"),
        ("stationid,demandl", "truckid,capacitylitres,home", "fromnode,tonode,traveltime"),
    ],
)
def test_headers_are_matched_by_their_words(run, stations, fleet, roads):
    headers = {"stations": stations, "fleet": fleet, "roads": roads}
    run(**{name: f"{headers[name]}\n{text.split(maxsplit=1)[1]}" for name, text in TABLES.items()})
    assert best() == (2, 27)


@pytest.mark.parametrize(
    ("title", "litres"),
    [
        ("Demand (kL)", 2000),
        ("demand_m3", 2000),
        ("Menge [m³]", 2000),
        ("Order (hl)", 200),
        ("Demand (1,000 l)", 2000),
        ("Litres (000s)", 2000),
        ("Gallons", 7.571),
        ("Volume (imp. gal)", 9.092),
    ],
)
def test_units_are_converted(run, title, litres):
    run(stations=f'id,"{title}"\nA,2\n', fleet="id,Capacity (L)\nT,9000\n")
    assert load("a.json").stations[0].demand == litres


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stations": "Order #,Station,Gallons\n1,A,8\n"}, "'fleet.capacity=capacity (litres)'"),
        ({"stations": "id,Order,Litres\nA,1,2\n"}, "as in --column stations.demand=Order"),
        ({"stations": "Date:,1 May,\nRef,Town,Gallons\n7,A,3\n"}, "'Ref', 'Town', 'Gallons'"),
        ({"stations": "id,demand,priority\nA,1,2\n"}, "--column stations.ignore=priority"),
        ({"stations": "id,demand,aukiolo\nA,1,6:00-9:00\n"}, "'aukiolo' holds times of day"),
        ({"stations": "id,demand,type\nYard,0,Depot\nA,1,shop\n"}, "marks a row as a depot"),
        ({"fleet": "id,capacity,max_distance\nT,9,5\n"}, "'max_distance' looks like a rule"),
        ({"fleet": "id,capacity,Heimat\nT,9,Yard\n"}, "'Heimat' names places"),
        ({"stations": "id,Demand (t)\nA,1\n", "fleet": "id,Litres\nT,9\n"}, "both as volumes"),
        ({"roads": "from,to,km\nYard,A,\n"}, "or delete the row if there is no road"),
        ({"roads": "0,10,12\n10,0,5\n12,5,0\n"}, "no labels; give it a first row"),
        ({"roads": None}, "'A' has no position, and there are no roads"),
    ],
)
def test_what_is_in_doubt_stops_the_import(run, changes, words):
    outcome = run(**changes)
    assert (outcome.status, Path("a.json").exists()) == (2, False)
    assert words in outcome.err.splitlines()[-1]


def test_an_option_settles_any_column(run):
    tables = {"stations": "Wo,Was,Was,Priority\nA,9,1,1\n", "fleet": "id,Tank\nT,20\n"}
    settled = "stations.id=wo", "stations.demand=C (kl)", "stations.ignore=Priority"
    options = [f"--column={setting}" for setting in (*settled, "fleet.capacity=Tank (hl)")]
    assert "passed over: 'Was', 'Priority'" in run(*options, **tables).err
    instance = load("a.json")
    assert (instance.stations[0].demand, instance.vehicles[0].capacity) == (1000, 2000)
    assert "did you mean 'demand'" in run("--column", "stations.demnd=x").err


@pytest.mark.parametrize(
    ("changes", "options", "expected"),
    [
        ({"stations": "id,demand\nA,1\n", "roads": "from,to,km\nYard,A,10\nA,Yard,4\n"}, [], 14),
        ({"roads": ",Yard,A,B\nYard,0,10,inf\nA,10,0,5\nB,NA,5,null\n"}, [], 30),
        ({"roads": "from,to,km\nYard,A,10\nA,B,5\nB,Yard,-\n"}, [], 30),
        ({"roads": "Yard,A,B\n0,10,12\n10,0,5\n12,5,0\n"}, [], 27),
        ({"roads": "from,to,time\nYard,A,0:10\nA,B,1:05\n"}, [], 150),
        ({"fleet": "truck,quantity,capacity,depot\nT,2,4000,Yard\n"}, [], 44),
        (
            {
                "stations": "id,demand\n1,1\n2,1\n",
                "roads": "0,10,12\n10,0,5\n12,5,0\n",
                "fleet": "id,capacity,depot\nT,9,0\n",
            },
            ["--first-node", 0],
            27,
        ),
        (
            {"stations": "id,demand,x,y\nA,1,3,4\n", "roads": None, "depots": "id,x,y\nYard,0,0\n"},
            ["--detour", 1.5],
            15,
        ),
        (
            {
                "stations": "id,demand,lat,lon\nA,1,1,0\n",
                "fleet": "id,capacity,depot,lat,lon\nT,9,Yard,0,0\n",
                "roads": None,
            },
            [],
            222.39,
        ),
    ],
)
def test_the_travel_of_each_form(run, changes, options, expected):
    assert run(*options, **changes).status == 0
    assert best() == (len(load("a.json").stations), expected)


def test_a_depot_among_the_stations_gets_a_warning(run):
    assert "Yard: a depot in the stations' table" in run(stations="id,demand\nYard,0\nA,1\n").err


def test_a_printed_plan_shows_the_ends_of_each_route(run, cli):
    run(fleet="id,capacity,start\nT,9000,Yard\n")
    assert "from Yard to its last stop: A, B" in cli("solve", "a.json", "--solver", "dp").out


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Москва Тверь Калуга", "cp1251"),
        ("北京加油站 上海浦东 广州天河", "gb18030"),
        ("東京ステーション おおさか 名古屋", "cp932"),
        ("서울주유소 부산주유소 대구", "cp949"),
        ("Łódź Białystok Wrocław", "cp1250"),
    ],
)
def test_another_code_page_is_named(run, names, encoding):
    rows = "".join(f"{name},1,A\n" for name in names.split())
    stations = f"id,demand,node\n{rows}".encode(encoding)
    outcome = run(stations=stations)
    assert (outcome.status, f"--encoding {encoding}" in outcome.err) == (2, True), outcome.err
    run("--encoding", encoding, stations=stations)
    assert [station.id for station in load("a.json").stations] == names.split()


@pytest.mark.parametrize("name", ["Jyväskylä Pääskylä", "São João", "Þórshöfn", "L’Haÿ n°2", "Å"])
def test_western_names_need_no_option(run, name):
    run(stations=f"id,demand,node\n{name},1,A\n".encode("cp1252"))
    assert load("a.json").stations[0].id == name


def test_a_station_snaps_to_a_node_with_a_way_back(run):
    fleet = "id,capacity,depot\nT,9,1\n"
    run(stations="id,demand,lat,lon\nA,1,60,24.0019\n", roads=GRAPHML, fleet=fleet)
    assert best() == (1, 115.5)


def test_x_and_y_snap_in_the_plane(run):
    roads = GRAPHML.replace(">24.000<", ">34<").replace(">24.001<", ">24<").replace("60.0", "80")
    roads = roads.replace('24</data><data key="d1">80', '24</data><data key="d1">83')
    roads = roads.replace("24.002", "90")
    run(stations="id,demand,x,y\nA,1,24,80\n", roads=roads, fleet="id,capacity,start\nT,9,1\n")
    assert best() == (1, 60)


def test_projected_roads_give_geojson_in_degrees_or_a_message(run, cli):
    roads = GRAPHML.replace("24.00", "50000").replace("60.0", "6651411.19")
    tables = {"stations": "id,demand,x,y\nA,1,500000,6651400\n", "fleet": "id,capacity\nT,9\n"}
    command = "solve", "a.json", "--solver", "dp", "--out", "a.geojson"
    run(roads=roads, **tables)
    assert "with their crs" in cli(*command).err
    key = '<key id="c" for="graph" attr.name="crs"/><graph '
    crs = '<data key="c">epsg:32635</data></graph>'
    run(roads=roads.replace("<graph ", key).replace("</graph>", crs), **tables)
    cli(*command)
    point = json.loads(Path("a.geojson").read_text())["features"][-1]["geometry"]["coordinates"]
    assert point == pytest.approx([27, 60])


def book(edit=None, **changes):
    sheets = {name: [row.split(",") for row in text.split()] for name, text in TABLES.items()}
    return load(write("a.xlsx", workbook(edit, **sheets | changes)))


def test_a_merged_depot_counts_for_each_tanker_and_a_merged_order_is_refused():
    fleet = [["id", "capacity", "depot"], ["T", 1, "Yard"], ["U", 1]]
    merged = book(lambda b: b["fleet"].merge_cells("C2:C3"), fleet=fleet)
    assert [vehicle.start for vehicle in merged.vehicles] == ["Yard", "Yard"]
    with pytest.raises(InputError, match=r"B2 .*merged"):
        book(
            lambda b: b["stations"].merge_cells("B2:B3"),
            stations=[["id", "demand"], ["A", 5], ["B"]],
        )


@pytest.mark.parametrize(
    "changes",
    [
        {"fleet": [["id", "capacity", "depot"], ["T", 1, "=roads!A2"]]},
        {"roads": [[None, "Yard", "A", "B"], ["Yard", None, 1, 2], ["A", "=C2"], ["B", 2]]},
    ],
)
def test_a_formula_without_a_value_is_not_an_empty_cell(changes):
    with pytest.raises(InputError, match="a formula with no saved value"):
        book(**changes)


def test_a_workbook_says_what_is_hidden_and_what_it_passed_over(caplog):
    minutes = [["Yard", "A", datetime.timedelta(minutes=10)], ["A", "B", datetime.time(1, 5)]]
    instance = book(
        lambda b: setattr(b["stations"].row_dimensions[3], "hidden", True),
        roads=[["from", "to", "duration"], *minutes],
        notes=[["call Yard"]],
    )
    assert sorted(cost for *_, cost in instance.network.roads()) == [10, 65]
    for words in ("hidden rows are read like the others: 3", "passed over: 'notes'", "7,000 l"):
        assert words in caplog.text
