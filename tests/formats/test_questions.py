"""An import asks all its questions at once, a file answers them, and its account is whole."""

import logging
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdpbench import InputError
from tests.formats.exports import imported, questions, with_column
from tests.support import ROOT

CLOCK = with_column("fleet", "shift", "05:00-18:00")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (with_column("stations", "Status", "open", "on hold"), "'on hold' is not understood"),
        (with_column("stations", "Status", "open", ""), "'' is not understood"),
        (with_column("stations", "Priority", "1", "0"), "is taken for the priority"),
        (with_column("stations", "kiire", "kyllä", "ei"), "holds yes and no"),
        (with_column("stations", "taso", "high", "low"), "looks like a priority"),
        (with_column("stations", "päivä", "2026-03-02", "2026-03-03"), "holds days"),
        (with_column("stations", "koko", "12000", "20000"), "may limit the tankers"),
        (with_column("stations", "auto", "T1", ""), "names tankers"),
        (with_column("stations", "aika", "6-10", "7-11"), "holds times of day"),
        (with_column("stations", "purku", "20", "45"), "unknown title and few values"),
        (with_column("stations", "Notes", "", "cancelled"), "looks like a status"),
        (with_column("stations", "Skills", "pump", ""), "no column of the fleet"),
        (with_column("stations", "window", "8-5", "morning"), "'8-5', 'morning' is not"),
        (with_column("stations", "unit", "l", "pallet"), "'pallet' is not understood"),
        (with_column("stations", "close", "1230", "1500"), "may be a time of day or minutes"),
        (with_column("stations", "close", "32400", "43200"), "may be seconds"),
        (with_column("stations", "close", "10", "12"), "may be an hour of the day"),
        (with_column("stations", "service", "0.5", "1") | CLOCK, "may be hours or minutes"),
        (
            with_column("stations", "varuste", "letku", "") | with_column("fleet", "lisä", "letku"),
            "shares its words",
        ),
        (with_column("stations", "Delivery date", "2026-03-02", "TBC"), "'TBC' is not understood"),
        (with_column("stations", "Description", "Diesel", "Unleaded"), "names fuels"),
        (
            {"stations": "order no,id,Material,litres\n1,A,401,500\n2,A,402,600\n"},
            "may be the product",
        ),
        (with_column("stations", "Credit hold", "N", "Y"), "holds yes and no"),
        (with_column("stations", "Order state", "Booked", "On hold"), "'On hold' is not"),
        (with_column("stations", "Wanted", "AM", "PM"), "holds times of day"),
        (with_column("stations", "window", "9:00-5:00", "after 2"), "'9:00-5:00', 'after 2' is"),
        (with_column("stations", "ME", "CBM", "TO"), "'TO' is not understood"),
        (with_column("stations", "unit", "m3", ""), "'' is not understood"),
        (with_column("stations", "vehicles", "x", ""), "'x' is not in the fleet"),
        (with_column("fleet", "autonomia_km", "350"), "a rule that is not modelled"),
        ({"fleet": "id,compartments\nV,7/6/5\n"}, "too small to be litres"),
        (
            {"fleet": "id,capacity\nV,9000\n", "depots": "id\nT\n"},
            "no column names the tankers' depot",
        ),
        ({"depots": "id,Active\nT,no\n"}, "may say that a row does not count"),
        (with_column("fleet", "tuote", "diesel"), "names fuels"),
        (with_column("fleet", "osastot", "7000+6000"), "looks like compartments"),
        (with_column("fleet", "compartments", "4"), "looks like their number"),
        ({"depots": "id,diesel\nT,90000\n"}, "a stock, which is not modelled"),
        ({"roads": "from,to,metres\nT,A,900\nA,B,800\n"} | CLOCK, "its costs are metres"),
        (
            {"roads": "from,to,seconds\nT,A,9\nA,B,8\n"} | with_column("fleet", "fixed_cost", "90"),
            "an hour of driving",
        ),
    ],
)
def test_what_may_hold_a_rule_is_asked_about(changes, words):
    stop = questions(**changes)
    assert any(words in question for question in stop.questions), stop.questions
    assert stop.lines


def test_all_questions_come_at_once_and_their_lines_settle_tomorrow_too():
    stations = (
        "nimi,id,qty (m3),Status,koko,close\nx,A,6,open,12000,1230\ny,B,5,on hold,20000,1500\n"
    )
    tables = {
        "stations": stations,
        "fleet": "id,capacity,depot,tuote\nV,12000,T,diesel\nW,20000,T,diesel\n",
    }
    stop = questions(**tables)
    assert len(stop.questions) == 5
    answers = "\n".join(stop.lines).replace('"keep"', '"leave out"')
    (station,) = imported(answers, **tables).stations
    assert (station.demand, station.window, station.vehicles) == (6000, (None, 750), ("V",))
    tomorrow = tables | {"stations": stations.replace("on hold", "open").replace("1500", "900")}
    assert imported(answers, **tomorrow).stations[1].window == (None, 540)


def test_a_table_in_an_unknown_language_is_settled_by_one_file():
    tables = {"stations": "kohde,kpl\nA,6000\nB,5000\n", "fleet": "auto,säiliö,depot\nT1,20000,T\n"}
    assert (
        imported("\n".join(questions(**tables).lines), **tables).fingerprint
        == imported().fingerprint
    )


@pytest.mark.parametrize(("answer", "litres"), [("add", 12_000), ("once", 6000)])
def test_a_line_that_equals_another_is_asked_about(answer, litres):
    stations = "order no,id,litres\n7,A,6000\n7,A,6000\n"
    assert "repeated from row 2" in questions(stations=stations).questions[0]
    assert imported(f'repeated_lines = "{answer}"', stations=stations).stations[0].demand == litres


@pytest.mark.parametrize(("answer", "site"), [("of the shift", "A"), ("of the calendar", "B")])
def test_the_date_of_an_order_after_midnight_is_asked_about(answer, site):
    stations = "id,litres,date,window\nA,9,2026-03-02,01:00-04:00\nB,9,2026-03-03,01:00-04:00\n"
    tables = {"stations": stations, "date": "2026-03-02"} | with_column(
        "fleet", "shift", "22:00-06:00"
    )
    assert "its window lies after midnight" in questions(**tables).questions[0]
    (station,) = imported(f'night_dates = "{answer}"', **tables).stations
    assert (station.id, station.window) == (site, (1500, 1680))


def test_one_answer_gives_the_whole_fleet_its_depot():
    assert (
        imported('depot = "T"', fleet="id,capacity\nT1,20000\n").fingerprint
        == imported().fingerprint
    )


def test_two_named_flags_are_one_piece_of_equipment():
    fleet = "id,capacity,depot,cooled\nV,9000,T,no\nW,9000,T,yes\n"
    answers = 'stations.cold = "needs"\nfleet.cooled = "equipment"'
    instance = imported(answers, fleet=fleet, **with_column("stations", "cold", "yes", "no"))
    assert [station.vehicles for station in instance.stations] == [("W",), None]


def test_lines_with_other_windows_may_be_separate_stops():
    stations = "id,product,litres,window\nA,diesel,600,06:00-08:00\nA,diesel,500,15:00-17:00\n"
    instance = imported("\n".join(questions(stations=stations).lines), stations=stations)
    assert [(s.id, s.demand, s.window) for s in instance.stations] == [
        ("A (1 of 2)", 600, (360, 480)),
        ("A (2 of 2)", 500, (900, 1020)),
    ]


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ('stations.litres.is = "demnad"', "did you mean 'demand'"),
        ('station.litres = "demand"', "did you mean 'stations'"),
        ('stations.litres.unit = "pints"', "the unit 'pints' is unknown"),
        ('cost_per_km = "?"', "fill it in"),
        ("speed = -1", "it must be a number above 0"),
        ("stations = 1", "write it like"),
        ("stations.litres.is = demand", "not valid TOML"),
    ],
)
def test_a_bad_answer_gets_its_file_and_its_cause(answers, words):
    with pytest.raises(InputError, match=f"columns.toml: .*{words}"):
        imported(answers)


def test_the_manual_shows_the_examples_own_questions(cli):
    export = ROOT / "instances/examples/export"
    files = {"stations": "orders", "fleet": "fleet", "depots": "terminals"}
    options = [f"--{flag}={export / name}.csv" for flag, name in files.items()]
    outcome = cli("import", *options, "--date", "2026-03-02", "--out", "a.json")
    assert (outcome.status, Path("a.json").exists()) == (2, False)
    shown = re.findall(r'(?m)^stations\.".*?  #', (ROOT / "docs/dispatching.md").read_text("utf-8"))
    assert shown == re.findall(r'(?m)^stations\.".*?  #', outcome.err) != []


class Said(logging.Handler):
    def __enter__(self):
        self.lines = []
        logging.getLogger("fdpbench").addHandler(self)
        return self.lines

    def __exit__(self, *_):
        logging.getLogger("fdpbench").removeHandler(self)

    def emit(self, record):
        self.lines.append(record.getMessage())


FURTHER = {
    "Status": st.sampled_from(["open", "open", "cancelled", "delivered"]),
    "Delivery date": st.sampled_from(["2026-03-02", "2026-03-02", "2026-03-03"]),
    "Notes": st.sampled_from(["", "ring", "=1+1"]),
    "Phone": st.sampled_from(["", "555 0100"]),
    "Urgent": st.sampled_from(["yes", "no"]),
    "Comment": st.just(""),
    "": st.sampled_from(["", "see the office"]),
}


@st.composite
def order_lists(draw):
    titles = draw(
        st.permutations(
            [
                "Order no",
                "id",
                "litres",
                *draw(st.sets(st.sampled_from(sorted(FURTHER))).map(sorted)),
            ]
        )
    )
    first = {
        "Order no": "0",
        "id": "A",
        "litres": "100",
        "Status": "open",
        "Delivery date": "2026-03-02",
    }
    cells = {"id": st.sampled_from("AB"), "litres": st.integers(1, 900).map(str), **FURTHER}
    rows = [{title: first.get(title, "") for title in titles}]
    for number in range(1, draw(st.integers(1, 12))):
        rows.append({t: str(number) if t == "Order no" else draw(cells[t]) for t in titles})
    return draw(st.integers(0, 2)), titles, rows


@given(order_lists())
def test_the_account_covers_every_row_and_every_column(order_list):
    above, titles, rows = order_list
    lines = [*["Week 10"] * above, ",".join(titles), *(",".join(row.values()) for row in rows)]
    with Said() as said:
        instance = imported(date="2026-03-02", stations="\n".join(lines))
    columns, *more = (
        line for line in said if line.startswith("stations.csv: ") and "added up" not in line
    )
    for place, title in enumerate(titles):
        is_there = title or any(row[title] for row in rows)
        assert (
            not is_there
            or columns.count(repr(title) if title else f"column {chr(65 + place)}") == 1
        )
    counts = [
        int(n)
        for n in re.findall(r"(\d+) rows? (?:above|read|left out)", " ".join([columns, *more]))
    ]
    assert sum(counts) + 1 == len(lines)
    runs = [
        run.split("-")
        for line in more
        for own in re.findall(r"in rows? (.*)", line)
        for run in own.split(", ")
    ]
    left_out = {number for run in runs for number in range(int(run[0]), int(run[-1]) + 1)}
    kept = {
        n: r
        for n, r in enumerate(rows, above + 2)
        if r.get("Status", "open") == "open" and r.get("Delivery date") != "2026-03-03"
    }
    assert left_out == {*range(above + 2, len(lines) + 1)} - kept.keys()
    assert sum(s.demand for s in instance.stations) == sum(
        int(row["litres"]) for row in kept.values()
    )
