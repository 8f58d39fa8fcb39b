"""Orders, fleets and terminals as they are exported and kept."""

import datetime
from pathlib import Path

import pytest

from fdpbench import DriverBreak, InputError, Terminal, Units, load, solve
from fdpbench.dispatch.reasons.unserved import explain_unserved
from tests.formats.exports import imported, loaded, questions, with_column
from tests.formats.samples import workbook
from tests.support import write

TWO = "id,capacity,depot,{}\nT1,20000,T,{}\nT2,6000,T,{}\n"


def by_id(parties, name):
    return {party.id: getattr(party, name) for party in parties}


def test_lines_are_added_up_and_their_order_numbers_are_labels():
    lines = "Auftrag Nr,Kunde,Sorte,Menge\n1,A,Diesel,3000\n2,A,diesel,2000\n3,A,E10,500\n"
    (station,) = imported(stations=lines).stations
    assert (station.orders, station.labels) == (
        {"Diesel": 5000, "E10": 500},
        {"Auftrag Nr": "1; 2; 3"},
    )


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Status", ["Confirmed", "CANCELLED"]),
        ("Estado", ["confirmado", "anulado"]),
        ("Storniert", ["", "ja"]),
        ("Active", ["Y", "N"]),
        ("tila", ["open", "void"]),
        ("状态", ["已确认", "已取消"]),
    ],
)
def test_a_cancelled_order_is_left_out_and_named(caplog, title, cells):
    assert [s.id for s in imported(**with_column("stations", title, *cells)).stations] == ["A"]
    assert "B, in row 3" in caplog.text


@pytest.mark.parametrize(
    "column",
    [
        ("Available", "no", "yes"),
        ("Verfügbar", "nein", "ja"),
        ("Out of service", "x", ""),
        ("État", "en panne", "disponible"),
    ],
)
def test_a_tanker_that_is_out_of_service_is_left_out(column):
    assert [vehicle.id for vehicle in imported(fleet=TWO.format(*column)).vehicles] == ["T2"]


@pytest.mark.parametrize(
    "days",
    [
        ("2026-03-02", "2026-03-03"),
        ("02.03.2026", "03.03.26"),
        ("46083", "46084"),
        ("3/2/2026", "3/3/2026"),
        ("2 Mar 2026", "March 3, 2026"),
    ],
)
def test_the_date_picks_the_day(days):
    tables = with_column("stations", "Lieferdatum", *days)
    assert "pick one, as in --date 2026-0" in questions(**tables).questions[0]
    assert [station.id for station in imported(date="2026-03-02", **tables).stations] == ["A"]


def test_a_row_without_an_id_that_is_left_out_limits_nothing():
    fleet = "id,capacity,depot,status\nT1,20000,T,active\n,9000,T,sold\n"
    assert imported(fleet=fleet).fingerprint == imported().fingerprint


def test_a_date_of_ordering_is_only_a_label():
    assert (
        len(imported(**with_column("stations", "Order date", "2026-02-01", "2026-02-07")).stations)
        == 2
    )


@pytest.mark.parametrize(
    "stations",
    [
        "id,qty,Einheit\nA,6,m³\nB,5000,l\n",
        'id,qty,UoM\nA,6,M3\nB,"5,000",L\nTotal,5006,\n',
        "id,qty\nA,6 m3\nB,50 hl\n",
        'id,litres\nA,"6,000"\nB,5000 L\n',
        "id,litres\nA,6.000\nB,5.000\n",
    ],
)
def test_amounts_in_each_form(stations):
    assert by_id(imported(stations=stations).stations, "demand") == {"A": 6000, "B": 5000}


@pytest.mark.parametrize(
    ("typed", "shift", "windows"),
    [
        ("0600-1000", "05:00-18:00", [(360, 600)]),
        ("6-10", "05:00-18:00", [(360, 600)]),
        ("6.30 - 10 Uhr", "05:00-18:00", [(390, 600)]),
        ("6am to 2:30pm", "05:00-18:00", [(360, 870)]),
        ("8h-12h / 14h-17h", "05:00-18:00", [(480, 720), (840, 1020)]),
        ("until 10:00", "05:00-18:00", [(0, 600)]),
        ("24/7", "05:00-18:00", [(0, float("inf"))]),
        ("00:00-00:00", "05:00-18:00", [(0, float("inf"))]),
        ("22:00-06:00", "04:00-14:00", [(0, 360)]),
        ("22:00-06:00", "04:00-23:00", [(0, 360), (1320, 1800)]),
        ("01:00-04:00", "22:00-06:00", [(1500, 1680)]),
        ("before 03:00", "22:00-06:00", [(0, 1620)]),
        ("00:00-24:00", "22:00-06:00", [(0, 2880)]),
        ("until 10:00", "22:00-08:00", [(0, 2040)]),
        ("after 05:00", "22:00-04:00", [(1740, float("inf"))]),
        ("after 18:00", "22:00-06:00", [(1080, float("inf"))]),
        ("until midnight", "05:00-18:00", [(0, 1440)]),
        ("19:00-20:00", "05:00-18:00", [(1140, 1200)]),
    ],
)
def test_a_time_of_day_recurs_where_it_overlaps_the_shifts(typed, shift, windows):
    tables = with_column("stations", "window", typed, "") | with_column("fleet", "shift", shift)
    assert [*imported(**tables).stations[0].hours] == windows


def test_a_nights_dates_and_times_are_one_day():
    def at(day, hour):
        return datetime.datetime(2026, 3, day, hour)

    stations = [["id", "litres", "x", "y", "open", "close"], ["A", 9, 1, 1, at(3, 1), at(3, 4)]]
    fleet = [["id", "capacity", "shift"], ["T", 9, "22:00-06:00"]]
    assert loaded(workbook(stations=stations, fleet=fleet)).stations[0].window == (1500, 1680)
    stations.append(["B", 9, 2, 2, at(4, 1), at(4, 4)])
    (station,) = loaded(workbook(stations=stations, fleet=fleet), date="2026-03-02").stations
    assert (station.id, station.window) == ("A", (1500, 1680))


@pytest.mark.parametrize(
    ("orders", "hold", "loads"),
    [
        ("15000,12000", "10000+10000", 2),
        ("15000,12000", "7000+7000+7000", 2),
        ("50000,0", "9000+9000", 3),
    ],
)
def test_a_large_order_is_cut_into_the_fewest_loads_that_fit(orders, hold, loads):
    stations, fleet = (
        f"id,diesel,petrol\nA,{orders}\n",
        f"id,compartments,depot,reload_at\nV,{hold},T,T\n",
    )
    instance = imported(stations=stations, fleet=fleet)
    assert [s.id for s in instance.stations] == [f"A ({n + 1} of {loads})" for n in range(loads)]
    assert sum(s.demand for s in instance.stations) == sum(map(int, orders.split(",")))
    score = solve(instance, "dp").score
    assert (score.served, score.travel) == (loads, 60 * loads)


def test_tankers_of_one_product_each_bring_their_part():
    instance = imported(
        stations="id,diesel,petrol\nA,3000,2000\n", fleet=TWO.format("Fuel", "Diesel", "petrol")
    )
    assert {(*s.orders, *s.vehicles) for s in instance.stations} == {
        ("diesel", "T1"),
        ("petrol", "T2"),
    }


@pytest.mark.parametrize(
    ("site", "tanker"),
    [
        (("Largest tanker (l)", "10000", ""), ("Driver", "x", "y")),
        (("Requirements", "Pump; long hose", ""), ("Ausstattung", "pump", '"long hose, pump"')),
        (("Excluded trucks", "T1", ""), ("Driver", "x", "y")),
        (("Allowed vehicles", "['Rigid', 'T2']", ""), ("Type", "Artic", "Rigid")),
        (("Needs pump", "yes", "no"), ("Pump", "no", "yes")),
        (("Allowed vehicles", "Rigid", "any"), ("Type", "Artic", "Rigid")),
    ],
)
def test_a_sites_limits_become_its_vehicles(site, tanker):
    instance = imported(**with_column("stations", *site), fleet=TWO.format(*tanker))
    assert by_id(instance.stations, "vehicles") == {"A": ("T2",), "B": None}


@pytest.mark.parametrize(
    "cell",
    [
        "7000,7000,6000",
        "7000 7000 6000",
        "7000-7000-6000",
        "[7000, 7000, 6000]",
        "7000x2 + 6000",
        "7/7/6 m3",
        "7.000/7.000/6.000",
        "7000 (x2) and 6000 any",
        "2 × 7,000 l; 6,000 l",
    ],
)
def test_compartments_in_each_spelling(cell):
    (vehicle,) = imported(fleet=f'id,compartments,depot\nV,"{cell}",T\n').vehicles
    assert [part.litres for part in vehicle.compartments] == [7000, 7000, 6000]


@pytest.mark.parametrize(
    ("fleet", "answers"),
    [
        ("id,Capacidad,1,2,3\nV,13000,7000,6000,\n", None),
        ("编码,车仓1（升）,车仓2（升）\nV,7000,6000\n", None),
        ("id,etu,taka\nV,7000,6000\n", 'fleet.etu = "compartments"\nfleet.taka = "compartments"'),
    ],
)
def test_compartments_in_columns(fleet, answers):
    (vehicle,) = imported(answers, fleet=fleet).vehicles
    assert [part.litres for part in vehicle.compartments] == [7000, 6000]


def test_two_shifts_are_two_vehicles_unless_they_overlap():
    fleet = "id,capacity,depot,shift\nV,9000,T,14:00-23:00\nV,9000,T,05:00-14:00\n"
    assert by_id(imported(fleet=fleet).vehicles, "shift") == {
        "V (shift 1)": (300, 840),
        "V (shift 2)": (840, 1380),
    }
    with pytest.raises(InputError, match="repeated from row 2; that needs shifts that lie apart"):
        imported(fleet=fleet.replace("05:00-14:00", "05:00-15:00"))


@pytest.mark.parametrize(
    "fleet",
    ["id,capacity,Garage,Terminal\nV,20000,G,T\n", "id,capacity,start,end,depot\nV,20000,G,G,T\n"],
)
def test_a_garage_apart_from_the_terminal(fleet):
    (vehicle,) = imported(fleet=fleet).vehicles
    assert (vehicle.start, vehicle.end, vehicle.starts_empty, vehicle.reload_at) == (
        "G",
        "G",
        True,
        ("T",),
    )


@pytest.mark.parametrize(
    "depots",
    [
        "id,Diesel,Petrol,Hours\nT,yes,no,07:00-14:00\nU,x,x,\n",
        "Plant,Products,open,close\nT,diesel,0700,1400\nU,all,,\n",
    ],
)
def test_a_table_of_terminals(depots):
    stations = "id,product,litres,Werk\nA,diesel,6000,\nB,petrol,5000,U\n"
    instance = imported(
        stations=stations, depots=depots, fleet="id,capacity,depot\nV,9000,T\nW,9000,U\n"
    )
    assert instance.terminals == (Terminal("T", products=["diesel"], window=(420, 840)),)
    assert by_id(instance.stations, "load_at") == {"A": None, "B": ("U",)}


def test_a_table_of_sites_is_joined_by_id():
    sites = "id,x,y,name,window\nT,0,0,,\nA,3,4,North,06:00-10:00\nB,6,8,South,\nC,9,9,Idle,\n"
    instance = imported(
        **with_column("stations", "window", "08:00-12:00", ""), sites=sites, roads=None
    )
    assert [(s.window, s.labels["name"]) for s in instance.stations] == [
        ((480, 600), "North"),
        (None, "South"),
    ]
    assert solve(instance, "dp").score.travel == 20
    with pytest.raises(InputError, match=r"row 3: 'B' is not in sites\.csv"):
        imported(sites=sites.replace("B,", "D,"), roads=None)


def test_a_sheet_of_stations_beside_one_of_orders_has_the_sites():
    sites, orders = [["id", "x", "y"], ["A", 3, 4]], [["id", "litres"], ["A", 900]]
    instance = loaded(
        workbook(stations=sites, orders=orders, fleet=[["id", "capacity"], ["V", 999]])
    )
    assert (instance.stations[0].demand, instance.network.xy.tolist()) == (900, [[3, 4]])


def test_a_sites_limits_outlive_the_cancelled_line_that_states_them():
    stations = "id,product,litres,status,window,max_capacity\n"
    stations += "A,diesel,9,cancelled,06:00-08:00,9000\nA,petrol,9,open,,\n"
    (station,) = imported(stations=stations, fleet=TWO.format("Driver", "x", "y")).stations
    assert (station.orders, station.window, station.vehicles) == (
        {"petrol": 9},
        (360, 480),
        ("T2",),
    )


def test_a_position_far_from_all_others_gets_a_warning(caplog):
    stations = "id,litres,lat,lon\nA,9,51,1\nB,9,51.1,1\nC,9,51,1.1\nLost,9,0,0\n"
    imported(stations=stations, fleet="id,capacity\nV,99\n", roads=None)
    assert "far from all others: Lost (5," in caplog.text


def test_an_order_that_is_cut_anew_after_its_delivery_is_not_delivered_again():
    stations, fleet = (
        "id,litres\nA,15000\n",
        "id,capacity,depot,reload_at,shift\nV,{},T,T,06:00-18:00\n",
    )
    plan = solve(imported(stations=stations, fleet=fleet.format(20_000)), "dp").plan
    later = solve(
        imported(stations=stations, fleet=fleet.format(9000)), "dp", start=plan, now="12:00"
    )
    assert later.plan.routes[0].stops == ("A",)
    assert "has since been cut into other loads" in later.changes[1]


def test_a_depot_is_one_however_it_is_spelt():
    fleet = "id,capacity,depot,x,y\nV,9000,NORTH YARD,0,0\nW,9000,North  yard,0,0\n"
    instance = imported(stations="id,litres,x,y\nA,6000,3,4\n", fleet=fleet, roads=None)
    assert {vehicle.start for vehicle in instance.vehicles} == {"NORTH YARD"}


@pytest.mark.parametrize(
    "column", [("Dringend", "nein", "ja"), ("Priority", "normal", "URGENT"), ("Critical", "0", "1")]
)
def test_priorities(column):
    assert by_id(imported(**with_column("stations", *column)).stations, "priority") == {
        "A": "normal",
        "B": "high",
    }


@pytest.mark.parametrize(
    ("columns", "cells", "rest"),
    [
        ("Break,Break (min)", "01:00-03:00,45", DriverBreak(window=(1500, 1620), minutes=45)),
        ("Pause von,Pause bis", "23:00,23:30", DriverBreak(window=(1380, 1380), minutes=30)),
        ("Lunch,break after (h)", "45,4.5", DriverBreak(minutes=45, needed_above=270)),
    ],
)
def test_breaks(columns, cells, rest):
    (vehicle,) = imported(
        fleet=f"id,capacity,shift,{columns}\nV,20000,22:00-06:00,{cells}\n"
    ).vehicles
    assert vehicle.driver_break == rest


def test_distances_and_times_as_two_matrices():
    roads = "km,T,A,B\nT,0,10,12\nA,10,0,8\nB,12,8,0\n"
    instance = imported(
        roads=roads, times="seconds,B,A,T\nB,0,600,900\nA,660,0,1800\nT,900,1800,0\n"
    )
    assert (instance.leg("A", "B"), instance.leg("B", "A")) == ((8, 11), (8, 10))
    assert instance.units == Units(legs="km", travel="km")
    with pytest.raises(InputError, match="no time for the road from 'A' to 'B'"):
        imported(roads=roads, times="from,to,minutes\nT,A,30\nT,B,36\n")


@pytest.mark.parametrize(
    ("unit", "title", "rate", "factor"),
    [
        ("m", "cost per km", 1.5, 0.0015),
        ("km", "EUR/mile", 1.609344, 1),
        ("s", "Rate per hour", 72, 0.02),
    ],
)
def test_a_rate_becomes_the_cost_factor_in_the_roads_unit(unit, title, rate, factor):
    fleet = f"id,capacity,depot,fixed_cost,{title}\nV,20000,T,400,{rate}\n"
    instance = imported(fleet=fleet, roads=f"from,to,cost ({unit})\nT,A,30\nA,B,20\n")
    assert instance.vehicles[0].cost_factor == pytest.approx(factor)
    assert instance.units == Units(legs=unit, travel="money")


def test_kilograms_stay_kilograms():
    instance = imported(stations="id,demand (t)\nA,6\n", fleet="id,payload (kg)\nV,9000\n")
    assert (instance.stations[0].demand, instance.units.amounts) == (6000, "kg")


def test_columns_for_people_change_no_fingerprint_and_need_no_answer():
    stations = (
        "id,litres,Name,Street,ZIP,State,Phone,Brand,Price,Tank stock,Notes\n"
        "A,6000,North,1 Mill Rd,10000,OK,555 0100,Aral,1.59,4000,=1+1\n"
        "B,5000,South,2 Mill Rd,20000,TX,555 0101,Esso,1.61,9000,\n"
    )
    instance = imported(
        stations=stations, fleet="id,capacity,depot,Driver,Year\nT1,20000,T,early crew,2019\n"
    )
    assert instance.fingerprint == imported().fingerprint
    assert (instance.stations[0].labels["Notes"], instance.vehicles[0].labels["Driver"]) == (
        "=1+1",
        "early crew",
    )


CASES = {
    "bare-compartment-numbers": (0, 0), "big-order": (2, 120), "comma-compartments": (1, 60),
    "dash-in-a-fuel": (2, 140), "delivery-date": (1, 60), "depot-in-capitals": (1, 60),
    "driver-break": (2, 140), "garage-terminal": (2, 90), "hhmm": (2, 90), "kg-as-litres": (2, 90),
    "metres-with-windows": (2, 90_000), "names": (1, 48), "night-shift": (2, 90),
    "night-window-early-shift": (2, 90), "order-plant": (2, 160), "order-status": (1, 60),
    "out-of-service": (2, 140), "out-of-service-status": (2, 140), "priority-drop": (1, 80),
    "seconds-of-day": (2, 90), "service-hours": (2, 140), "site-size-limit": (2, 140),
    "skills": (2, 140), "terminal-hours": (1, 80), "terminal-products": (2, 140),
    "truck-products": (2, 140), "two-order-lines": (2, 90), "two-road-files": (2, 90),
    "two-shifts": (2, 140), "two-windows": (2, 90), "typed-cells": (2, 140),
    "unit-column": (2, 140), "window-0000": (2, 90), "window-24h": (2, 90),
    "xlsx-datetimes": (2, 90), "xlsx-two-matrices": (2, 44), "zh-compartments": (1, 60),
}  # fmt: skip
ASKING = {
    "dash-in-a-fuel",
    "hhmm",
    "metres-with-windows",
    "seconds-of-day",
    "service-hours",
    "site-size-limit",
}


def case_command(folder):
    if (folder / "day.xlsx").exists():
        return ["convert", folder / "day.xlsx", "--out", "a.json"]
    files = (f"--{path.stem.rstrip('2')}={path}" for path in sorted(folder.glob("*.csv")))
    return ["import", *files, "--out", "a.json"]


@pytest.mark.parametrize("case", CASES)
def test_the_reference_cases(cli, shared, case):
    command = case_command(shared / "cases/orders" / case)
    command += {"delivery-date": ["--date", "2026-03-02"], "names": ["--cost", "km"]}.get(case, [])
    outcome = cli(*command)
    assert outcome.status == (2 if case in ASKING else 0)
    if case in ASKING:
        lines = outcome.err.split("\n\n")[1]
        assert cli(*command, "--columns", write("columns.toml", lines)).status == 0
    score = solve(load("a.json"), "dp").score
    assert (score.served, score.travel) == CASES[case]


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("terminal-stock", "is not modelled"),
        ("money-and-metres", "What does a kilometre cost?"),
        ("delivery-date", "several days"),
    ],
)
def test_the_reference_cases_that_stop(cli, shared, case, words):
    roads = ["--roads", shared / "data/roads/andorra.osm.pbf"] * (case == "money-and-metres")
    outcome = cli(*case_command(shared / "cases/orders" / case), *roads)
    assert (outcome.status, words in outcome.err, Path("a.json").exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("title", "cell"), [("Loading mins", 30), ("Loading (h)", 0.5), ("Reload minutes", 30)]
)
def test_a_unit_of_time_makes_a_title_a_duration(title, cell):
    assert imported(**with_column("fleet", title, cell)).vehicles[0].load_time == 30


def test_no_answer_is_filled_in_that_would_drop_a_rule():
    (line,) = questions(**with_column("fleet", "Washing mins", 35)).lines
    assert line.startswith('fleet."Washing mins".is = "?"')


def test_a_fleet_that_cannot_reload_is_told_how(caplog):
    instance = imported(fleet="id,capacity,depot,shift\nT1,8000,T,06:00-16:00\n")
    assert "each tanker makes one trip; to allow more" in caplog.text
    (reason,) = explain_unserved(instance, ["B"]).values()
    assert reason.endswith("No tanker has a reload_at, so each makes one trip")
