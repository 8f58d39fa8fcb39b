"""The sheet that a driver takes along: on the page, saved, on a phone and in print."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given

from fdpbench import Instance, Plan, Reload, Station, Units, Vehicle, solve
from fdpbench.dispatch.briefing import Briefing
from fdpbench.dispatch.labels import name_and_others
from fdpbench.dispatch.page.map_links import map_links
from fdpbench.dispatch.plan_files import write_plan
from fdpbench.model.network import NetworkBuilder
from fdpbench.model.straight import StraightNetwork
from tests.dispatch.test_plans_for_people import HOSTILE
from tests.dispatch.test_the_past import V, handed_out, replanned, town
from tests.strategies import FEWER, days

PHONE = {"width": 390, "height": 844}
DIESEL = [Station(name, orders={"diesel": 4000}, service_time=20) for name in "AB"]


def german_day(stops=24, name="Zug 1"):
    """All but the last stop are the first tanker's, which reloads after every four."""
    stations = tuple(
        Station(
            f"{1001 + n}",
            orders={"Diesel": 4500, **({"Super E10": 1500} if n % 2 else {})},
            window=(360, 1380),
            service_time=15,
            labels={
                "Auftragsnr.": f"A-2026-{4711 + n}; A-2026-{5711 + n}",
                "Kundenname": f"Raiffeisen-Warengenossenschaft Oberschleißheim {n} eG",
                "Anschrift": "Bürgermeister-Dr.-Hartmann-Straße 128a, 85764 Oberschleißheim",
                "Bemerkung": "Schlüssel beim Pförtner.\nRückwärts einfahren!" * (n % 3 == 0),
            },
        )
        for n in range(stops + 1)
    )
    rules = {"compartments": [7000, 7000, 6000, 5000], "reload_at": ["Lager"], "load_time": 20}
    fleet = tuple(
        Vehicle(
            own, start="Lager", end="Lager", shift=(300, 1439), labels={"Fahrer": driver}, **rules
        )
        for own, driver in ((name, "Jürgen Weiß"), ("Zug 2", "Ayşe Yılmaz"))
    )
    ids = [station.id for station in stations]
    xy = np.array([(11.5 + n % 5 / 50, 48.2 + n / 200) for n in range(stops + 2)])
    network = StraightNetwork(("Lager", *ids), xy, "earth")
    units = Units(legs="km", travel="km")
    steps = [
        s for n, stop in enumerate(ids[:-1]) for s in (*[Reload("Lager")] * (n % 4 == 0), stop)
    ]
    plan = Plan.of({name: steps[1:], "Zug 2": ids[-1:]})
    return Instance("Dienstag", stations, fleet, network, units=units), plan


def deliveries(instance, plan):
    return [(s.call.place, s.delivery) for s in Briefing.of(instance, plan).sheets[0].deliveries]


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def saved(page):
    with page.expect_download() as download:
        page.locator(".save").first.click()
    download.value.save_as(path := Path("saved.html").absolute())
    return download.value.suggested_filename, path


def test_a_metered_tanker_empties_one_compartment_before_the_next():
    split = "diesel 4,000 l (2,000 l from 1, 2,000 l from 2)"
    instance, plan = town(DIESEL), Plan.of({"V": "AB"})
    assert deliveries(instance, plan) == [("A", "diesel 4,000 l from 1"), ("B", split)]
    [holds] = Briefing.of(instance, plan).sheets[0].holds
    assert [hold.stations for hold in holds] == [("A", "B"), ("B",)]
    write_plan(Path("p.xlsx"), instance, plan)
    assert split in [row[7] for row in openpyxl.load_workbook("p.xlsx")["drivers"].values]


@pytest.mark.parametrize("now", ["08:00", "08:25"])
def test_a_failed_delivery_keeps_its_fuel_and_changes_no_other_draw(now):
    instance = town(DIESEL)
    before = dict(deliveries(instance, start := handed_out(instance)))
    assert dict(deliveries(instance, replanned(instance, now, start, failed=["A"]).plan)) == before


def test_a_served_station_that_is_deleted_has_still_drawn_its_fuel():
    before = deliveries(town(DIESEL), start := handed_out(town(DIESEL)))
    later = town(DIESEL[1:], [replace(V, compartments=(9000,))])
    assert deliveries(later, replanned(later, "08:00", start).plan) == before


@FEWER
@given(days())
def test_the_draws_of_a_trip_are_its_loading(instance):
    for sheet in Briefing.of(instance, solve(instance, max_evals=50).plan).sheets:
        drawn = Counter()
        for stop in sheet.deliveries:
            for draw in stop.draws:
                drawn[stop.call.trip, draw.compartment, draw.product] += draw.millilitres
        assert drawn == {
            (trip, fill.compartment, fill.product): round(1000 * fill.litres)
            for trip, fills in enumerate(sheet.day.loading, 1)
            for fill in fills
        }


@pytest.mark.parametrize("title", ["name", "Site name", "Kundenname", "Customer"])
def test_the_sites_name_leads(title):
    others = {"Contact name": "Ann", "Адрес": "ул. Мира 1"}
    station = Station("1", 1, labels={**others, title: "North", "Notes": ""})
    assert name_and_others(station) == ("North", others)


@pytest.mark.parametrize(
    ("a", "b", "cost", "legs", "linked"),
    [
        ((-3.7, 40.4), (-3.6, 40.5), 17, None, True),
        ((-3.7, 40.4), (-3.6, 40.5), 17000, "m", True),
        ((10.5, 20.5), (40.5, 60.5), 50, None, False),
        ((10.5, 20.5), (40.5, 60.5), 50000, "m", False),
        ((0.1, 0.2), (0.3, 0.4), 90, None, False),
        ((500000.5, 4e6), (500900.5, 4e6), 900, "m", False),
        ((None, None), (None, None), 9, None, False),
    ],
)
def test_only_degrees_get_a_link(a, b, cost, legs, linked):
    network = NetworkBuilder()
    network.node("A", *a)
    network.node("T", *b)
    network.road("A", "T", cost)
    parties = (Station("A", 1),), (Vehicle("V", 1, "T"),)
    links = map_links(Instance("x", *parties, network.build(False), units=Units(legs=legs)))
    url = "https://www.google.com/maps/search/?api=1&query=40.400000%2C-3.700000"
    assert links.get("A") == (url if linked else None)


def test_a_plane_gets_no_link():
    instance, _ = german_day()
    assert map_links(replace(instance, network=replace(instance.network, metric="plane"))) == {}


def test_a_stop_on_a_phone(open_page):
    page = open_page(*german_day())
    page.set_viewport_size(PHONE)
    stop = page.locator("tr.unload").nth(1)
    words = " ".join(stop.inner_text().split())
    assert words.startswith("1002 Raiffeisen-Warengenossenschaft Oberschleißheim 1 eG Auftragsnr.")
    for part in ("A-2026-4712; A-2026-5712", "Straße 128a", "06:00–23:00", "E10 1,500 l from 2"):
        assert part in words
    assert stop.locator(".draw").count() == 2
    assert stop.get_by_role("link").get_attribute("href").endswith("=48.210000%2C11.540000")
    assert re.search("Not used in planning: .*Anschrift.*Fahrer", page.inner_text(".unused"))
    assert not scrolls_sideways(page)


def test_a_saved_sheet_stands_alone(open_page):
    page = open_page(*german_day())
    name, path = saved(page)
    text = path.read_text("utf-8")
    assert (name, "Jürgen Weiß" in text, len(text) < 50_000) == ("Zug-1-Dienstag.html", True, True)
    assert not re.findall("Zug 2|Ayşe|>1025<|<svg|<script|<button", text)
    page.goto(path.as_uri())
    page.set_viewport_size(PHONE)
    assert (page.locator("tr.unload").count(), scrolls_sideways(page)) == (24, False)
    page.emulate_media(media="print")
    boxes = [cell.bounding_box() for cell in page.locator(".unload .sign").all()]
    assert len(boxes) == 24
    assert all(box["width"] > 100 and box["height"] > 34 for box in boxes)
    assert page.locator(".unload .place").first.bounding_box()["width"] > 200


def test_users_text_stays_text_in_a_saved_sheet(open_page):
    instance, plan = german_day(2, name=f"../{HOSTILE[1]}")
    labels = {"name": HOSTILE[2], "x" * 300: "y" * 300} | {text: text for text in HOSTILE}
    stations = tuple(replace(station, labels=labels) for station in instance.stations)
    page = open_page(replace(instance, stations=stations), plan)
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)
    name, path = saved(page)
    assert name == "title-script-alert-1-script-Dienstag.html"
    page.goto(path.as_uri())
    assert page.locator(".name").first.inner_text() == HOSTILE[2]
    assert (page.locator("img, script").count(), scrolls_sideways(page)) == (0, False)
