import json

from fdpbench import load
from fdpbench.catalogue import best_known, suites
from fdpbench.model.ranking import exceeds
from tests.support import rows_of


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
