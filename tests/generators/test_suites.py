import networkx as nx
import pytest

import fdpbench
from fdpbench import load
from fdpbench.catalogue import suites
from tests.support import rows_of


def test_a_built_in_instance_never_changes():
    instance = load("dimacs/queen6_6")
    assert sum(station.demand for station in instance.stations) == 83296
    assert [vehicle.capacity for vehicle in instance.vehicles] == [27820] * 3


def test_the_suite_has_the_originals_or_stand_ins_of_their_size(shared):
    rows = rows_of(shared / "reference/dimacs.csv")
    for name, row in zip(suites.members("dimacs"), rows, strict=True):
        built, original = (
            load(f"dimacs/{name}"),
            load(shared / f"data/dimacs/{row['instance']}.col"),
        )
        assert (len(built.stations), len(built.network.costs)) == (
            int(row["stations"]),
            int(row["roads"]),
        )
        constructed = row["instance"].startswith(("queen", "myciel"))
        assert (
            (built.fingerprint == original.fingerprint) == (name == row["instance"]) == constructed
        )


def test_the_tiny_suite_has_every_kind():
    tiny = [load(f"tiny/{name}") for name in suites.members("tiny")]
    assert {len(instance.stations) for instance in tiny} == set(range(6, 17))
    assert any(instance.network.directed for instance in tiny)
    assert any(instance.network.components().max() for instance in tiny)
    assert any(instance.vehicles[0].start for instance in tiny)
    assert any(len({v.capacity for v in instance.vehicles}) > 1 for instance in tiny)
    assert {instance.legs for instance in tiny} == {"shortest", "direct"}


@pytest.mark.parametrize("family", ["random", "geometric", "grid", "planar", "queen", "mycielski"])
def test_generate_repeats_under_a_seed(cli, family):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        options = "--stations", 23, "--vehicles", 4, "--slack", 50, "--seed", seed
        assert cli("generate", "--family", family, *options, "--out", f"{name}.json").status == 0
    a, b, c = (load(f"{name}.json") for name in "abc")
    assert a.fingerprint == b.fingerprint != c.fingerprint
    ordered = sum(station.demand for station in a.stations)
    assert [vehicle.capacity for vehicle in a.vehicles] == [ordered * 1.5 // 4] * 4


def test_the_planar_family_is_planar_and_connected(cli):
    cli("generate", "--stations", 82, "--out", "a.json")
    graph = nx.Graph(road[:2] for road in load("a.json").network.roads())
    assert len(graph) == 82
    assert nx.is_planar(graph)
    assert nx.is_connected(graph)


def test_a_generated_day_has_every_rule_follows_its_seed_and_can_be_served(cli):
    marks = []
    for seed in (2, 1, 1):
        cli(
            "generate",
            "--stations",
            60,
            "--day",
            "--site-limits",
            20,
            "--seed",
            seed,
            "--out",
            "a.json",
        )
        marks.append((instance := fdpbench.load("a.json")).fingerprint)
    assert (instance.rules, marks[0] != marks[1] == marks[2]) == (fdpbench.RULES, True)
    assert fdpbench.solve(instance, max_evals=20_000).score.unserved == ()


def test_a_generated_day_can_have_the_further_rules_and_keeps_its_orders(cli):
    further = "--split-windows 30 --priorities 30 --terminal-limits 50 --starts-empty 50"
    common = "generate", "--stations", 40, "--junctions", 80, "--vehicles", 8
    cli(*common, "--day", "--out", "plain.json")
    cli(*common, *further.split(), "--break-minutes", 45, "--out", "real.json")
    plain, real = load("plain.json"), load("real.json")
    assert {*real.rules} - {*plain.rules} == {"windows", "priorities", "terminals", "breaks"}
    assert [s.orders for s in real.stations] == [s.orders for s in plain.stations]
    assert sum(vehicle.starts_empty for vehicle in real.vehicles) == 4
    assert fdpbench.solve(real, max_evals=20_000).score.unserved == ()
    assert cli("info", "real.json", "--json").json["stations_by_priority"]["high"] == 6
