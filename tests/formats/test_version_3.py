"""The instance file with several windows, priorities, terminals, breaks and labels."""

import json

import pytest
from hypothesis import given

from fdpbench.formats.native.instance_json import dump_instance, parse_instance
from fdpbench.formats.roads.slimming import slimmed
from tests.strategies import real_days
from tests.support import write


def document(station=(), vehicle=(), **keys):
    return json.dumps(
        {
            "format": "fdp-instance",
            "version": 3,
            "stations": [{"id": "A", "orders": {"diesel": 9000}, **dict(station)}],
            "vehicles": [{"id": "V", "capacity": 18000, "start": "T", **dict(vehicle)}],
            "roads": [{"from": "T", "to": end, "cost": 5} for end in ("A", "Port")],
        }
        | keys
    )


def parsed(*parts, **keys):
    return parse_instance(document(*parts, **keys), "day")


def resting(**keys):
    return {"driver_break": {"window": [660, 810], "minutes": 45} | keys}


@given(real_days())
def test_a_day_is_read_as_it_was_written(instance):
    read = parse_instance(dump_instance(instance), "other")
    assert (read.stations, read.vehicles) == (instance.stations, instance.vehicles)
    assert (read.terminals, read.fingerprint) == (instance.terminals, instance.fingerprint)


def test_each_rule_changes_the_fingerprint_and_is_named():
    empty = {"starts_empty": True, "reload_at": ["Port"], "max_trips": 1}
    variants = [
        (parsed(), set()),
        (parsed({"windows": [[0, 9], [20, 30]]}), {"times", "windows"}),
        (parsed({"windows": [[0, 9], [20, 31]]}), {"times", "windows"}),
        (parsed({"priority": "high"}), {"priorities"}),
        (parsed({"priority": "low"}), {"priorities"}),
        (parsed({"load_at": ["T"]}), {"terminals"}),
        (parsed(terminals=[{"id": "T", "products": ["diesel"]}]), {"terminals"}),
        (parsed(terminals=[{"id": "T", "window": [0, 9]}]), {"times", "terminals"}),
        (parsed((), empty), {"terminals"}),
        (parsed((), empty | {"starts_empty": False}), set()),
        (parsed((), resting()), {"times", "breaks"}),
        (parsed((), resting(needed_above=360)), {"times", "breaks"}),
    ]
    assert len({instance.fingerprint for instance, _ in variants}) == len(variants)
    for instance, rules in variants:
        assert {*instance.rules} == {"products", *rules}


def test_what_limits_nothing_keeps_the_fingerprint_and_labels_are_kept():
    labels = {"name": "=Nörth", "order": 4711, "note": ""}
    labelled = parsed(
        {"labels": labels, "priority": "normal"},
        {"labels": {"driver": "B"}},
        terminals=[{"id": "T"}],
    )
    assert (labelled.fingerprint, labelled.rules) == (parsed().fingerprint, parsed().rules)
    again = parse_instance(dump_instance(labelled), "day")
    assert again.stations[0].labels == labels | {"order": "4711"}
    assert again.vehicles[0].labels == {"driver": "B"}


def test_solve_gives_the_labels_and_vrplib_owns_up_to_losing_them(cli):
    write("day.json", document({"labels": {"order": "007"}}))
    labels = cli("solve", "day.json", "--solver", "dp", "--json").json["labels"]
    assert labels == {"stations": {"A": {"order": "007"}}, "vehicles": {}}
    assert "labels are left out" in cli("convert", "day.json", "--out", "day.vrp").err


def test_a_file_has_the_oldest_version_that_can_hold_it():
    days = parsed(), parsed({"windows": [[0, 9]]}), parsed({"priority": "low"})
    assert [json.loads(dump_instance(day))["version"] for day in days] == [2, 2, 3]


def test_slimming_keeps_the_nodes_that_only_a_rule_names():
    instance = parsed({"load_at": ["T", "Port"]})
    assert "Port" in slimmed(instance, large=1).network.index


BAD = [
    (document({"windows": [[0, 20], [10, 30]]}), "stations[0]: station A: windows[1] overlaps"),
    (document({"windows": [[0, 20], [20, 30]]}), "windows[1] overlaps or touches windows[0]"),
    (document({"windows": [[0, None], [20, 30]]}), "windows[1] overlaps"),
    (document({"windows": [[50, 60], [0, 9]]}), "windows[1] closes at 9, before windows[0] opens"),
    (document({"windows": [[0, 9], [1320, 360]]}), "windows[1]: the window closes at 360"),
    (document({"windows": [[n, n] for n in range(9)]}), "it has 9 windows; the limit is 8"),
    (document({"windows": []}), "its list of windows is empty"),
    (document({"windows": [0, 9]}), '"windows" must be a list of windows'),
    (document({"windows": [[0, 9], ["a", 9]]}), "\"windows[1]\" is 'a'; it must be a number"),
    (document({"windows": [[0, 9]], "window": [0, 9]}), "both a window and windows"),
    (document({"priority": "urgent"}), "its priority is 'urgent'; choose from high, normal, low"),
    (document({"load_at": ["Dock"]}), "station A loads at 'Dock', which is not a node"),
    (document({"labels": {"name": ["a"]}}), 'stations[0]: labels: "name" is'),
    (document(terminals=[{"id": "Dock"}]), "terminal 'Dock' is not a node"),
    (document(terminals=[{"id": "T"}, {"id": "T"}]), "terminal id 'T' is repeated"),
    (document(terminals=[{"id": "T", "stock": 9}]), "terminals[0]: the key 'stock' is unknown"),
    (document((), {"starts_empty": True}), "vehicles[0]: vehicle V: it starts empty, so it needs"),
    (document((), resting() | {"shift": [0, 700]}), "is over at 705 at the soonest, after the"),
    (document((), resting() | {"shift": [900, 1400]}), "must begin by 810, before the shift"),
    (document((), resting() | {"max_duration": 40}), "more than the max_duration of 40"),
    (document((), resting(minutes=None)), 'vehicles[0]: driver_break: "minutes" is missing'),
    (document((), resting(minutes=0)), "driver_break: minutes is 0"),
    (document((), {"driver_break": [resting()]}), '"driver_break" must be an object'),
    (document({"priority": "low"}, version=2), "stations[0]: the key 'priority' needs \"version"),
    (document(version=2, terminals=[]), "the key 'terminals' needs \"version\": 3"),
]


@pytest.mark.parametrize(("text", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_gets_one_message_with_its_place(cli, text, message):
    outcome = cli("info", write("day.json", text))
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert "day.json: " in outcome.err
    assert message in outcome.err


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (document({"windows": [[0, 9], [20, 30]]}), "several windows"),
        (document({"priority": "low"}), "priorities"),
        (document({"load_at": ["T"]}), "a terminal's limits"),
        (document((), resting()), "a driver's break"),
    ],
)
def test_vrplib_refuses_what_it_cannot_state(cli, text, reason):
    outcome = cli("convert", write("day.json", text), "--out", "day.vrp")
    assert outcome.status == 2
    assert f"VRPLIB cannot state {reason}" in outcome.err


@pytest.mark.parametrize(
    ("terminal", "words"),
    [
        ({"id": "T", "products": ["Diesel"]}, "has 'Diesel', which is not the ordered 'diesel'"),
        ({"id": "T", "products": []}, "has no products"),
        ({"id": "Port", "window": [0, 60]}, "has limits, but no tanker loads there"),
    ],
)
def test_a_likely_slip_in_a_terminal_gets_a_warning(cli, terminal, words):
    assert words in cli("info", write("day.json", document(terminals=[terminal]))).err
