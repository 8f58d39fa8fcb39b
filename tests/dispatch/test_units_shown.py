"""Each cost and amount that a person reads has its unit."""

import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from fdpbench import Plan, Station, Units
from fdpbench.dispatch.plan_files import read_plan, write_plan
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.formats.native.plan_json import dump_plan
from tests.dispatch.test_the_past import A, B, C, handed_out, town
from tests.support import line, rows_of, write

WEIGHED = Units(legs="m", travel="m", amounts="kg")
LITRES = re.compile(r"\d l\b|\blitres?\b")


def test_weighed_fuel_is_never_called_litres(cli):
    write("a.json", dump_instance(town((A, B), units=WEIGHED)))
    later = (Station("A", orders={"diesel": 5000}), Station("B", orders={"petrol": 900}), C)
    write("b.json", dump_instance(town((*later, Station("Port", 99999)), units=WEIGHED)))
    write("full.json", dump_plan(Plan.of({"V": ["A", "B", "C", "Port"]})))
    write_plan(Path("first.csv"), town(units=WEIGHED), handed_out())
    files = ("--out", "p.csv", "--out", "p.xlsx", "--out", "p.html")
    replan = ("--from", "first.csv", "--now", "08:00", "--max-evals", 50)
    texts = [
        cli("solve", "a.json", "--max-evals", 50, "--jobs", 2).out,
        cli("solve", "b.json", *replan, *files).out,
        cli("check", "b.json", "full.json").out,
        Path("p.html").read_text("utf-8"),
        str([[*sheet.values] for sheet in openpyxl.load_workbook("p.xlsx")]),
        Path("p.csv").read_text("utf-8"),
    ]
    for text in texts:
        assert re.search(r"\d kg", text)
        assert not LITRES.findall(text.replace('"litres"', ""))  # the record's key stays
    assert re.search(r"travel:? +0.15 km", texts[0])
    assert cli("check", "b.json", "p.xlsx").status == 0
    assert cli("solve", "a.json", "--max-evals", 50, "--json").json["units"] == vars(WEIGHED)


@pytest.mark.parametrize("name", ["p.csv", "p.xlsx"])
@pytest.mark.parametrize("legs", ["m", "km", "mi", "s", "min", "h", "money"])
@pytest.mark.parametrize("amounts", ["l", "kg"])
def test_a_sheet_with_units_gives_the_same_timetable(name, legs, amounts):
    shown = []
    for instance in (town(), town(units=Units(legs=legs, amounts=amounts))):
        write_plan(Path(name), instance, handed_out())
        shown.append(read_plan(Path(name), instance, as_timed=True).routes[0].shown)
    assert shown[0][0].fills
    assert shown[0] == shown[1]


def test_a_route_sheet_names_its_units_and_may_be_replaced(cli):
    write("a.json", dump_instance(replace(line(), units=WEIGHED)))
    for _ in range(2):
        assert cli("solve", "a.json", "--max-evals", 50, "--out", "p.csv").status == 0
    titles = ["amount (kg)", "leg_cost", "load_left", "return_cost", "cost_unit"]
    assert [*rows_of("p.csv")[0]][2:] == titles
    assert {row["cost_unit"] for row in rows_of("p.csv")} == {"m"}


@pytest.mark.parametrize(("legs", "words"), [("km", "distance 150 km"), ("s", "time 2.5 min")])
def test_a_sheet_in_money_also_shows_the_driving(legs, words):
    write_plan(Path("p.html"), town(units=Units(legs=legs, travel="money")), handed_out())
    assert f"{words} · travel 150.00 in money" in Path("p.html").read_text("utf-8")
