"""Plans that were computed elsewhere."""

from pathlib import Path

import pytest

import fdpbench
from tests.support import line, write

GOOD, POOR = "Route #1: 1 2\nRoute #2: 3 4\nCost 3\n", "Route #1: 1 2\n"
INSTANCES = [line(name=name) for name in ("a1", "a1-big", "lacking")]


def compared(**options):
    return fdpbench.compare(INSTANCES, "plans", jobs=1, **options)


def test_each_file_is_a_run_of_the_instance_with_the_longest_name(caplog):
    write("plans/a1.vrp_seed-3.vrp.sol", GOOD.encode("utf-16"))
    write("plans/more/a1-7.sol", POOR)
    write("plans/a1-big.json", '{"format": "fdp-plan", "version": 1, "routes": []}')
    write("plans/a1-big_x.sol", "")
    write("plans/a10.sol", GOOD)
    write("plans/a1.log", "started")
    write("plans/times.csv", "Seconds;File\r\n1,5;a1.vrp_seed-3.vrp.sol\r\n")
    runs = compared(out="o")
    assert runs[["instance", "seed", "status"]].to_numpy().tolist() == [
        ["a1", 3, "feasible"],
        ["a1", 7, "feasible"],
        ["a1-big", 0, "feasible"],
        ["a1-big", 1, "invalid"],
        ["lacking", 0, "skipped"],
    ]
    assert (runs["seconds"].dropna().tolist(), runs["time_limit"].count()) == ([1.5], 0)
    assert "no instance here: a10.sol" in caplog.text
    assert "passed over: a1.log" in caplog.text
    for name in ("report.html", "results.tex", "table4.md"):
        assert "were made elsewhere" in Path("o", name).read_text()


def test_added_files_join_the_column_and_a_changed_one_starts_another(caplog):
    def counts():
        runs = compared(out="o").query("status == 'feasible'")
        return len(runs), runs["solver"].nunique()

    write("plans/a1.sol", POOR)
    assert counts() == counts() == (1, 1)
    assert "3 of 3 runs are stored" in caplog.text
    write("plans/a1-big.sol", GOOD)
    assert counts() == (2, 1)
    write("plans/a1.sol", GOOD)
    assert counts() == (4, 2)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("times.csv", "file,time\n", "times.csv: it needs the columns"),
        ("times.csv", "file,seconds\na1.sol,soon", "times.csv: line 2: seconds is 'soon'"),
        ("times.csv", "file,seconds\na1.sol,1\na1.sol,2", "line 3: 'a1.sol' stands twice"),
        ("times.csv", "file;seconds\na;12,5\nb;1.300", "line 3: .* both points and commas"),
        ("b.sol", GOOD, "no file's name begins with that of an instance"),
    ],
)
def test_a_bad_folder_is_refused(name, text, words):
    write("plans/c.sol", GOOD)
    write(f"plans/{name}", text)
    with pytest.raises(fdpbench.InputError, match=words):
        compared()


def test_the_published_solutions_have_no_gap(shared):
    folder = shared / "data/cvrplib-x"
    runs = fdpbench.compare(folder, folder, jobs=1)
    assert (runs["gap"].tolist(), set(runs["message"])) == (
        [0] * len([*folder.glob("*.sol")]),
        {""},
    )


def test_links_are_followed_and_a_cut_file_is_remarked_on():
    write("real/a1-1.sol", GOOD)
    write("plans/a1-2.sol", POOR)
    Path("plans/linked").symlink_to("../real")
    Path("plans/loop").symlink_to(".")
    Path("plans/a1-3.sol").symlink_to("gone")
    runs = compared()[:3]
    assert runs["status"].tolist() == ["feasible", "feasible", "invalid"]
    assert runs["message"].str.contains("cut off").tolist() == [False, True, False]
