"""What has happened stays, and the rest of the day follows from each tanker's true state."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from fdpbench import (
    DriverBreak,
    InputError,
    Plan,
    Reload,
    Station,
    Terminal,
    Vehicle,
    check,
    itineraries,
    load,
    solve,
)
from fdpbench.dispatch.plan_files import read_plan, write_plan
from fdpbench.dispatch.reasons.unserved import explain_unserved
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench.model.timetables import with_timetables
from tests.support import day, write

A = Station("A", orders={"diesel": 6000}, service_time=20)
B = Station("B", orders={"petrol": 4000}, service_time=20)
C = Station("C", orders={"diesel": 3000})
RULES = {"compartments": [6000, 5000], "reload_at": ["T"], "load_time": 30, "shift": (360, 1080)}
V, W = (Vehicle(name, start="T", end="T", **RULES) for name in "VW")
FORMATS = ["p.json", "p.csv", "p.xlsx", "p.sol"]


def town(stations=(A, B), fleet=(V,), **rules):
    roads = [("T", "A", 60), ("A", "B", 30), ("B", "T", 60), ("T", "C", 10), ("B", "Port", 20)]
    return day(stations, fleet, [(*road, road[-1]) for road in roads], **rules)


def handed_out(instance=None, steps="AB"):
    """By default V loads at 06:00, is at A from 07:30 and at B from 08:20, and is back at 09:40."""
    return with_timetables(instance or town(), Plan.of({"V": steps}))


def replanned(instance, now, start=None, **events):
    solution = solve(instance, max_evals=300, start=start or handed_out(), now=now, **events)
    assert check(instance, solution.plan).feasible
    return solution


def calls(instance, solution, vehicle="V"):
    (own,) = (i for i in itineraries(instance, solution.plan) if i.vehicle == vehicle)
    return [(call.action, call.place, round(call.begins, 6)) for call in own.timetable]


def reasons(instance, solution):
    return explain_unserved(instance, solution.score.unserved, plan=solution.plan)


LOADED, AT_A = ("load", "T", 360), ("unload", "A", 450)


@pytest.mark.parametrize("name", FORMATS[:3])
def test_a_cancelled_order_stays_aboard_in_its_compartment(name):
    write_plan(Path(name), town(), handed_out())
    solution = replanned(after := town([B]), "06:45", name)
    (own,) = itineraries(after, solution.plan)
    assert own.loading == itineraries(town(), handed_out())[0].loading
    assert calls(after, solution) == [
        LOADED,
        ("pass", "A", 450),
        ("unload", "B", 480),
        ("end", "T", 560),
    ]
    assert "V still has 6,000 l of diesel aboard, loaded for A" in solution.changes


@pytest.mark.parametrize("name", [None, *FORMATS[:3]])
@pytest.mark.parametrize("orders", [{"diesel": 4000}, {"petrol": 4500}, {"petrol": 100}])
def test_an_order_that_is_no_longer_the_one_aboard_is_loaded_anew(name, orders):
    if name:
        write_plan(Path(name), town(), handed_out())
    solution = replanned(after := town([A, Station("B", orders=orders)]), "07:40", name)
    assert calls(after, solution) == [
        LOADED,
        AT_A,
        ("load", "T", 530),
        ("unload", "B", 620),
        ("end", "T", 680),
    ]
    assert any("do not unload what is aboard for B" in line for line in solution.changes)


def test_a_served_station_is_not_served_again_whatever_changes():
    larger = Station("A", orders={"diesel": 6000, "petrol": 1}, ready=700, vehicles=["W"])
    solution = replanned(after := town([larger, B], [replace(V, shift=(480, 1080)), W]), "08:00")
    assert calls(after, solution) == [LOADED, AT_A, ("unload", "B", 500), ("end", "T", 580)]
    assert solution.changed == ()
    assert "V delivered 6,000 l of diesel at 07:30. It is not served again" in solution.changes[1]


def test_a_delivery_on_record_is_not_shown_as_a_later_order(cli):
    second = Station("A", orders={"diesel": 500}, priority="high", labels={"Order": "No-5011"})
    write("day.json", dump_instance(after := town([second, B])))
    write_plan(Path("p.csv"), after, replanned(after, "08:00").plan)
    warning = "A now orders 500 l of diesel, but V delivered 6,000 l of diesel at 07:30"
    assert warning in cli("check", "day.json", "p.csv", "--out", "p.html").err
    page, table = (Path(name).read_text("utf-8") for name in ("p.html", "p.csv"))
    assert (warning in page, "the order has changed since" in page) == (True, True)
    assert "No-5011" not in page + table


def test_a_second_delay_at_the_same_time_is_mentioned(caplog):
    late = replanned(town(), "07:00", late={"V": 20}).plan
    assert "on top of" not in caplog.text
    replanned(town(), "07:00", late, late={"V": 20})
    assert "the delay of V comes on top of any that was reported then" in caplog.text


def test_a_tanker_that_has_come_home_drives_to_its_terminal():
    homed, urgent = replace(V, end="Port"), replace(C, window=(0, 600))
    start = handed_out(town(fleet=[homed]))
    solution = replanned(after := town([A, B, C], [homed]), "09:05", start)
    assert calls(after, solution)[3:5] == [("end", "Port", 540), ("load", "T", 625)]
    solution = replanned(after := town([A, B, urgent], [homed]), "09:05", start)
    assert reasons(after, solution)["C"].endswith("before 11:05, and it closes at 10:00")


@pytest.mark.parametrize(
    ("limit", "reason"),
    [({"max_trips": 1}, "may not load again"), ({"max_duration": 300}, "its driver's hours")],
)
def test_the_trips_and_hours_so_far_count(limit, reason):
    solution = replanned(after := town([A, B, C], [replace(V, **limit)]), "10:30")
    assert reasons(after, solution)["C"].endswith(reason)


def test_a_delivery_is_not_moved_into_the_past():
    start = handed_out(town([A, replace(B, window=(720, 800))]))
    solution = replanned(after := town([A, replace(B, window=(480, 540))]), "10:00", start)
    assert reasons(after, solution) == {"B": "it closed at 09:00, and it is now 10:00"}


def test_a_time_after_midnight_means_that_night():
    night = town(fleet=[replace(V, shift=(1380, 1800))])
    solution = replanned(night, "00:45", handed_out(night))
    assert (solution.plan.now, solution.plan.routes[0].past.served) == (1485, ["A"])
    with pytest.raises(InputError, match="12:00, which is outside the plan's day"):
        replanned(night, "12:00", handed_out(night))


@pytest.mark.parametrize(
    ("now", "rest"),
    [
        ("06:10", [("load", "T", 405), ("unload", "A", 495), ("unload", "B", 545)]),
        ("08:00", [LOADED, ("unload", "A", 495), ("unload", "B", 545)]),
        ("08:25", [LOADED, AT_A, ("unload", "B", 545)]),
    ],
)
def test_a_late_tanker_has_done_less_and_its_later_calls_move(now, rest):
    solution = replanned(town(), now, late={"V": 45})
    assert (calls(town(), solution), solution.changed) == ([*rest, ("end", "T", 625)], ("V",))


@pytest.mark.parametrize("fleet", [(V, W), (W,)])
def test_a_tanker_that_stops_or_is_deleted_keeps_its_past_and_stays_stopped(fleet):
    events = {"out_of_service": ["V"]} if V in fleet else {}
    solution = replanned(after := town(fleet=fleet), "08:00", **events)
    assert calls(after, solution) == [LOADED, AT_A]
    assert calls(after, solution, "W") == [
        ("load", "T", 480),
        ("unload", "B", 570),
        ("end", "T", 650),
    ]
    later = replanned(
        after := town([A, B, replace(C, vehicles=["V"])], (V, W)), "08:10", solution.plan
    )
    assert (later.score.unserved, later.changed) == (("C",), ())


def test_a_failed_delivery_is_tried_again_from_the_fuel_aboard():
    solution = replanned(town(), "08:00", failed=["A"])
    assert calls(town(), solution) == [
        LOADED,
        ("failed", "A", 450),
        ("unload", "B", 500),
        ("unload", "A", 550),
        ("end", "T", 630),
    ]


@pytest.mark.parametrize(
    ("idle_at", "now", "late"), [("08:50", "08:55", 30), ("12:00", "12:05", 60)]
)
def test_a_replanning_without_an_event_does_not_add_to_a_later_delay(idle_at, now, late):
    waiting = town([replace(A, window=(0, 450)), replace(B, window=(540, 550))])
    start = replanned(waiting, idle_at, handed_out(waiting)).plan
    solution = replanned(waiting, now, start, late={"V": late})
    assert solution.plan.routes[0].past.free == solution.plan.now
    assert solution.score.served == 2


def test_a_missed_break_is_named_as_the_reason():
    resting = town(fleet=[replace(V, driver_break=DriverBreak(window=(470, 480), minutes=30))])
    solution = replanned(resting, "08:10", handed_out(resting), late={"V": 30})
    assert "the window for the driver's break has passed" in reasons(resting, solution)["B"]


def test_a_deleted_station_is_not_taken_for_one_with_a_like_id():
    before = day([Station("01", 5), Station("1", 4)], [V])
    write_plan(Path("p.csv"), before, Plan.of({"V": ["01", "1"]}))
    solution = replanned(replace(before, stations=before.stations[1:]), "07:00", "p.csv")
    assert (solution.plan.routes[0].past.served, solution.changed) == (["01"], ())


def test_orders_that_could_have_been_exchanged_unseen_get_a_warning():
    instance = town([replace(A, demand=0, orders={"diesel": 4000}), B])
    write_plan(Path("p.json"), instance, handed_out(instance))
    assert "which products are aboard for B" in replanned(instance, "08:00", "p.json").changes[1]


def test_a_break_is_taken_once():
    resting = replace(V, driver_break=DriverBreak(window=(400, 420), minutes=30))
    start, after = handed_out(town(fleet=[resting])), town([A, B, C], [resting])
    for now in ("06:35", "06:50", "09:00"):
        day_ = calls(after, replanned(after, now, start))
        assert [call for call in day_ if call[0] == "break"] == [("break", None, 400)]
        assert ("unload", "A", 480) in day_
        assert day_[-2][:2] == ("unload", "C")


def test_a_tanker_loads_elsewhere_once_its_terminal_has_closed():
    either = replace(V, reload_at=["T", "Port"])
    start = handed_out(town([A, B, C], [either]), ["A", "B", Reload("T"), "C"])
    after = town([A, B, C], [either], terminals=[Terminal("T", window=(0, 480))])
    assert calls(after, replanned(after, "08:10", start))[3] == ("load", "Port", 540)


def test_an_urgent_order_displaces_a_normal_one_that_is_aboard():
    urgent = replace(C, window=(0, 580), priority="high")
    solution = replanned(after := town([A, replace(B, window=(0, 510)), urgent]), "07:40")
    assert calls(after, solution)[2:4] == [("load", "T", 530), ("unload", "C", 570)]
    assert solution.score.unserved == ("B",)


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_holds_the_record(name):
    solution = replanned(after := town([B, C], (V, W)), "08:10", late={"V": 5}, out_of_service="W")
    write_plan(Path(name), after, solution.plan)
    read = read_plan(Path(name), after)
    assert read == solution.plan
    assert [route.shown for route in read.routes] == [route.shown for route in solution.plan.routes]


def edited(change):
    after = town([A, B, C], (V, W))
    write_plan(path := Path("p.json"), after, replanned(town(fleet=(V, W)), "08:00").plan)
    change(document := json.loads(path.read_text("utf-8")))
    return check(after, write("p.json", json.dumps(document))).violations


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d["routes"][0]["stops"].remove("A"), "had A behind it at 08:00"),
        (lambda d: d["routes"].clear(), "had A behind it at 08:00"),
        (lambda d: d["routes"][0]["stops"].append("C"), "it has nothing aboard for C"),
        (lambda d: d["routes"][0].update(loads_at=400), "loaded trip 1 at 06:00"),
        (lambda d: d["routes"].append({"vehicle": "W", "stops": ["A"]}), "A is served 2 times"),
        (
            lambda d: d["routes"].append({"vehicle": "W", "stops": ["C"], "loads_at": 400}),
            "can begin to load trip 1 at 08:00",
        ),
        (lambda d: d["record"][0].update(out_of_service=True), "is out of service"),
        (lambda d: d["record"][0]["done"][0].update(litres=9000), "takes 10,000 l from the 9,000"),
        (lambda d: d["record"][0]["done"][1].update(arrives=380), "goes back from 06:30 to 06:20"),
    ],
)
def test_check_verifies_the_join_of_past_and_future(change, words):
    assert any(words in violation for violation in edited(change))


def test_a_sheet_that_has_lost_a_row_of_its_past_is_refused():
    write_plan(path := Path("p.csv"), town(), replanned(town(), "08:00").plan)
    lines = path.read_text("utf-8").splitlines()
    with pytest.raises(InputError, match="V has made 2 calls, and 1 have a row"):
        check(town(), write("p.csv", "\n".join(lines[:2] + lines[3:])))


def test_a_plan_without_a_timetable_is_timed_once_with_a_notice(caplog):
    solution = replanned(town(), "08:00", Plan.of({"V": "AB"}))
    assert calls(town(), solution)[:2] == [LOADED, AT_A]
    assert "timed once" in caplog.text


def test_no_comparison_takes_a_plan_with_a_past(cli):
    write("day.json", dump_instance(town()))
    Path("plans").mkdir()
    write_plan(Path("plans/day.json"), town(), replanned(town(), "08:00").plan)
    cli("compare", "--instances", "day.json", "--solvers", "plans", "--out", "o")
    assert "it is a replanned day" in Path("o/runs.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--now 09:00 --late X=5", "--late names 'X', which is no tanker"),
        ("--now 09:00 --late V", "it must be a tanker and its minutes"),
        ("--now 09:00 --late V=-5", "it must be a tanker and its minutes"),
        ("--now 09:00 --late V=5 --late V=6", "names 'V' twice"),
        ("--now 09:00 --out-of-service X", "--out-of-service names 'X'"),
        ("--now 09:00 --failed X", "--failed names 'X', which is no station"),
        ("--now 08:10 --failed B", "V has not begun that delivery by 08:10"),
        ("--now 07:00", "the plan has the day on record until 08:00"),
        ("--now 33:00", "outside the plan's day"),
        ("--failed A", "--failed needs the time of day"),
        ("--change-price -1", "it must not be negative"),
    ],
)
def test_bad_input_gets_one_message_and_changes_no_file(cli, options, words):
    write("day.json", dump_instance(town()))
    write_plan(path := Path("p.json"), town(), replanned(town(), "08:00").plan)
    before = path.read_bytes()
    outcome = cli("solve", "day.json", "--from", path, "--out", path, *options.split())
    assert (outcome.status, outcome.err.count("\n"), path.read_bytes()) == (2, 1, before)
    assert words in outcome.err


@pytest.mark.parametrize(
    ("case", "now", "deliveries", "unserved"),
    [
        ("cross-drop", "08:55", {"A": 528}, ()),
        ("product-changed", "08:55", {"A": 528, "B": 616}, ()),
        ("order-grows", "08:30", {"A": 960}, ()),
        ("teleport-home", "10:05", {"A": 480}, ("B",)),
        ("teleport-cancel", "08:30", {"K": 365}, ("B",)),
        ("reset-limits", "12:00", {"A": 460, "K": 365}, ("B",)),
        ("ready-moves-past", "08:00", {"A": 390, "B": 690}, ()),
        ("redeliver-shift", "09:00", {"A": 480}, ()),
        ("unload-past2", "10:00", {"A": 400}, ("B",)),
        ("api-window", "06:45", {"A": 390, "B": 900}, ()),
        ("night", "01:30", {"A": 1400, "B": 1560}, ("C",)),
        ("reason-now", "12:00", {"A": 390}, ("B",)),
    ],
)
def test_the_reference_cases(shared, case, now, deliveries, unserved):
    folder = shared / "cases/replanning" / case
    after = load(folder / "after.json")
    starts = [*folder.glob("plan.*")]
    if case == "api-window":
        starts.append(solve(folder / "before.json", "dp").plan)
    for start in starts:
        solution = replanned(after, now, start)
        made = (call for own in itineraries(after, solution.plan) for call in own.timetable)
        assert {c.place: round(c.begins) for c in made if c.action == "unload"} == deliveries
        assert solution.score.unserved == unserved
