import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given

from fdpbench import Plan, Reload, Station, Vehicle, load, solve
from fdpbench.dispatch.plan_files import read_plan, write_plan
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.formats.native.plan_json import dump_plan
from tests.dispatch.test_real_days import PLAN, real_day
from tests.strategies import FEWER, NAMES, days
from tests.support import day, write

HOSTILE = [
    "=1+1",
    "</title><script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "007",
    "a\x1b[2J",
]


def hostile_day():
    stations = [Station(name, orders={HOSTILE[1]: 1}, window=(0, 500)) for name in HOSTILE]
    fleet = [Vehicle(name, start="T", end="T", compartments=[2, 1]) for name in HOSTILE[:2]]
    return day([*stations, Station("<b>huge", 99)], fleet)


@pytest.mark.parametrize("stations", [8, 500])
def test_the_page_pans_zooms_picks_a_tanker_and_prints_a_sheet_to_a_page(cli, open_page, stations):
    cli("generate", "--stations", stations, "--junctions", 50, "--day", "--out", "day.json")
    plan = solve(instance := load("day.json"), max_evals=100).plan
    page, tankers = open_page(instance, plan), len(plan.routes)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == tankers

    def view():
        return [float(side) for side in page.get_attribute("#map", "viewBox").split()]

    whole = view()
    page.get_by_label("Zoom in").click()
    assert view()[2] == whole[2] / 2
    zoomed = view()
    page.drag_and_drop(
        "#map", "#map", source_position={"x": 90, "y": 90}, target_position={"x": 190, "y": 90}
    )
    assert (view()[0] < zoomed[0], view()[2]) == (True, zoomed[2])
    page.locator("[data-pick]").last.click()
    assert page.locator(".sheet:visible, .lane[data-tanker]:visible").count() == 2
    assert page.locator(".sheet:visible .unload td:nth-child(2)").all_inner_texts() == [
        *plan.routes[-1].stops
    ]


def test_users_text_stays_text_on_the_page(open_page):
    instance = hostile_day()
    page = open_page(instance, solve(instance, "dp").plan)
    shown = page.locator(".unload td:nth-child(2)").all_inner_texts()
    assert sorted(shown) == sorted([*HOSTILE[:4], "a\\x1b[2J"])
    assert "<b>huge: its order of 99 l is larger" in page.inner_text(".unserved")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)


def test_labels_stay_text_on_the_page(open_page):
    labels, instance = {text: text for text in HOSTILE}, hostile_day()
    instance = replace(
        instance,
        stations=tuple(replace(station, labels=labels) for station in instance.stations),
        vehicles=tuple(replace(vehicle, labels=labels) for vehicle in instance.vehicles),
    )
    page = open_page(instance, solve(instance, "dp").plan)
    for part in (".unserved", ".sheet > p", "tr.unload"):
        assert f"{HOSTILE[1]}: {HOSTILE[1]}; {HOSTILE[2]}: {HOSTILE[2]}" in page.inner_text(part)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)


def test_the_page_shows_the_further_rules(open_page):
    page = open_page(real_day(), PLAN)

    def titles(selector):
        return [bar.get_attribute("title") for bar in page.locator(selector).all()]

    assert titles(".bars .empty") == ["06:00–06:30 driving empty to Port"]
    assert titles(".bars .break") == ["07:20–07:50 break on the road"]
    assert (
        titles(".hours .other") == ["A is open 07:00–07:10, and also 05:00–06:10, 08:00–08:20"] * 2
    )
    marks = (
        "#map .empty",
        "#map .rest",
        "#map .stop.high",
        "#map .left.low",
        "tr.start",
        "tr.break",
    )
    assert [page.locator(mark).count() for mark in marks] == [1] * len(marks)
    assert "high priority 1 of 1" in " ".join(page.inner_text(".totals").split())
    assert "C (low priority): its order" in page.inner_text(".unserved")


def test_users_text_stays_text_in_the_workbook():
    instance = hostile_day()
    write_plan(Path("plan.xlsx"), instance, plan := solve(instance, "dp").plan)
    book = openpyxl.load_workbook("plan.xlsx")
    assert book.sheetnames == ["plan", "totals", "unserved", "compartments", "drivers"]
    assert not [c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"]
    assert read_plan(Path("plan.xlsx"), instance) == plan


@FEWER
@given(days(names=NAMES))
def test_any_plan_gives_a_page_and_comes_back_from_its_workbook(instance):
    plan = solve(instance, max_evals=50).plan
    write_plan(Path("plan.html"), instance, plan)
    write_plan(Path("plan.xlsx"), instance, plan)
    assert Path("plan.html").read_text("utf-8").count('class="sheet"') == len(plan.routes)
    assert read_plan(Path("plan.xlsx"), instance) == plan


def two_tankers():
    stations = [Station("A", 4, window=(0, 30)), Station("B", 4), Station("C", 4, vehicles=["Two"])]
    roads = [("T", name, 10, 20) for name in "ABC"] + [("X", "Y", 1, 1)]
    fleet = [Vehicle(name, 8, "T", "T") for name in ("One", "Two")]
    return write("day.json", dump_instance(day([*stations, Station("X", 1)], fleet, roads)))


def test_check_reads_a_workbook_in_which_a_stop_has_moved(cli):
    write_plan(Path("plan.xlsx"), load(two_tankers()), Plan.of({"One": "AB", "Two": "C"}))
    book = openpyxl.load_workbook("plan.xlsx")
    book["plan"]["A3"] = "Two"
    book.save("plan.xlsx")
    assert read_plan(Path("plan.xlsx"), load("day.json")) == Plan.of({"One": "B", "Two": "AC"})
    outcome = cli("check", "day.json", "plan.xlsx")
    assert (outcome.status, "row 3 stands among those of One, and names Two" in outcome.err) == (
        0,
        True,
    )


def test_check_writes_any_plan_and_marks_what_it_breaks(cli):
    broken = Plan.of({"One": ["B", "A", "C", "nowhere"], "Two": ["X", Reload("Q")], "Three": "B"})
    write("plan.json", dump_plan(broken))
    outcome = cli(
        "check", two_tankers(), "plan.json", "--out", "a.html", "--out", "a.xlsx", "--json"
    )
    page, book = Path("a.html").read_text("utf-8"), openpyxl.load_workbook("a.xlsx")
    marks = [row[-1] for row in book["plan"].iter_rows(min_row=2, values_only=True) if row[-1]]
    assert marks == ["cannot be loaded", "too late", "may not enter", "no way here", "no way here"]
    assert [row[0] for row in book["problems"].values][1:] == outcome.json["violations"]
    assert (outcome.status, page.count(' broken">'), "breaks the rules" in page) == (1, 5, True)
