import json
from pathlib import Path

from fdpbench import check, load
from fdpbench.catalogue import best_known, suites
from fdpbench.model.ranking import exceeds
from tests.support import ROOT, rows_of


def assert_sound(instance):
    """Reading an entry puts its plan through the checker."""
    best, proven, bound = best_known.read_best_known(best_known.BUILT_IN, instance).bracket
    (path,) = best_known.BUILT_IN.glob(f"*-{instance.fingerprint}.json")
    stated = json.loads(path.read_text())
    assert (stated["served"], stated["travel"]) == (best.served, best.travel)
    assert proven or (best.complete and not exceeds(bound, best.travel))
    return path


def built_in():
    for name in suites.members("tiny"):
        yield load(f"tiny/{name}")
    for legs in ("shortest", "direct"):
        yield from (load(f"dimacs/{name}", legs=legs) for name in suites.members("dimacs"))


def test_every_built_in_instance_has_a_sound_entry():
    assert len({assert_sound(instance) for instance in built_in()}) == 30 + 2 * 22


def test_the_other_entries_are_sound_and_of_the_original_graphs(shared):
    graphs = sorted((shared / "data/dimacs").glob("*.col"))
    originals = [load(path, legs=legs) for path in graphs for legs in ("shortest", "direct")]
    assert {*map(assert_sound, [*built_in(), *originals])} == {*best_known.BUILT_IN.glob("*.json")}


def test_a_user_adds_to_a_record_and_compare_measures_against_it(cli, monkeypatch):
    cli("generate", "--stations", 9, "--slack", 60, "--out", "a.json")
    monkeypatch.setenv("FDPBENCH_RECORD", "record")

    def compare(solver, out):
        return cli(
            "compare", "--instances", "a.json", "--solvers", solver, "--runs", 1, "--out", out
        ).out

    assert "best here" in compare("dbp", "first")
    assert cli("record", "first", "--to", "record").status == 0
    assert "new best, optimal" in compare("dp", "second")
    assert "optimal" in cli("record", "second", "first", "--to", "record").out
    assert "optimal" in compare("dbp", "third")
    assert float(rows_of("third/runs.csv")[0]["gap"]) > 0


def assert_shortest_legs_are_no_worse(source):
    """Each plan for direct legs is also a plan for shortest legs."""
    direct, shortest = load(source, legs="direct"), load(source, legs="shortest")
    other = check(shortest, best_known.read_best_known(best_known.BUILT_IN, direct).plan)
    assert not other.standing.beats(best_known.look_up(shortest).best)


def test_no_stored_direct_plan_beats_the_shortest_one():
    for name in suites.members("dimacs"):
        assert_shortest_legs_are_no_worse(f"dimacs/{name}")


def test_nor_does_one_on_the_original_graphs(shared):
    for path in (shared / "data/dimacs").glob("*.col"):
        assert_shortest_legs_are_no_worse(path)


def test_a_plan_for_direct_legs_improves_the_entry_for_shortest_ones(cli):
    for legs, solver in (("shortest", "dbp"), ("direct", "dp")):
        cli("generate", "--stations", 9, "--slack", 60, "--legs", legs, "--out", f"{legs}.json")
        cli("compare", "--instances", f"{legs}.json", "--solvers", solver, "--out", legs)
    assert "direct with shortest legs" in cli("record", "shortest", "direct", "--to", "record").out
    assert "dp" in best_known.read_best_known(Path("record"), load("shortest.json")).found_by


def test_no_published_run_beats_the_record():
    recorded = {}
    for path in best_known.BUILT_IN.glob("*.json"):
        entry = json.loads(path.read_text())
        recorded[entry["fingerprint"]] = entry["travel"]
    runs = [run for path in ROOT.glob("reports/published/*/runs.csv") for run in rows_of(path)]
    full = [r for r in runs if r["served"] == r["stations"] and r["fingerprint"] in recorded]
    assert full
    assert not [r for r in full if exceeds(recorded[r["fingerprint"]], float(r["travel"]))]
