import re
from pathlib import Path

import pytest
import vrplib

from fdpbench import InputError, Plan, check, load
from fdpbench.dispatch.plan_files import write_plan
from tests.formats.samples import SOL, VRP
from tests.support import rows_of, write


def vrp(text=VRP, **options):
    return load(write("four.vrp", text), **options)


def explicit(layout, numbers):
    head = VRP.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}")
    return head.replace("DEMAND_SECTION", f"EDGE_WEIGHT_SECTION\n{numbers}\nDEMAND_SECTION")


@pytest.mark.parametrize(("rounding", "travel"), [(None, 6), ("none", 5)])
def test_distances_are_rounded_half_up(rounding, travel):
    assert check(vrp(rounding=rounding), Plan.of({"1": "2"})).travel == travel


def test_the_fleet_is_the_files_else_the_users_else_never_binds():
    stated = VRP.replace("CAPACITY", "VEHICLES : 2\nCAPACITY")
    assert [len(i.vehicles) for i in (vrp(stated, vehicles=5), vrp(vehicles=5), vrp())] == [2, 5, 3]
    mixed = vrp(stated.replace("CAPACITY : 10", "CAPACITY_SECTION\n1 10\n2 25"))
    assert [vehicle.capacity for vehicle in mixed.vehicles] == [10, 25]


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("LOWER_ROW", "1 2 4\n3 5 6"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
    ],
)
def test_matrix_layouts(layout, numbers):
    assert [cost for *_, cost in vrp(explicit(layout, numbers)).network.roads()] == [
        1,
        2,
        3,
        4,
        5,
        6,
    ]


def test_an_asymmetric_matrix_keeps_its_entries():
    instance = vrp(explicit("FULL_MATRIX", "0 50 1 1\n7 0 1 1\n1 1 0 1\n1 1 1 0"))
    assert check(instance, Plan.of({"1": "2"})).travel == 57


@pytest.mark.parametrize(
    "text",
    [
        VRP.replace("2 4\n3 6", "3 6\n2 4"),
        VRP.replace("TYPE : CVRP", "COMMENT : GEOFF's DEMAND_SECTION"),
        VRP.lower().replace(" ", "\t").replace("\n", "\r\n").encode("utf-16"),
        VRP.replace("CAPACITY : 10\n", "").replace("EOF", "CAPACITY: 10"),
    ],
)
def test_the_same_instance_however_it_is_laid_out(text):
    assert vrp(text).fingerprint == vrp().fingerprint


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("EOF", "TIME_WINDOW_SECTION\n1 0 9", "line 19: the section has 1 rows; it needs 4"),
        ("EOF", "VEHICLES_MAX_DISTANCE : 9", "a limit on distance"),
        ("1\n-1", "1\n2\n-1", "the depot, node 2, has a demand"),
        ("EOF", "COLOURS : 9", "unknown rule .COLOURS"),
        ("CVRP", "PDPTW", "its TYPE is PDPTW"),
        ("4 9\n", "5 9\n", "line 11: the section numbers its nodes unlike"),
        ("DIMENSION : 4", "DIMENSION : 900000000", "limit"),
        ("4 9\n", "", "line 11: the section has 3 rows"),
        ("3 3 4", "3 nan 4", "line 9"),
    ],
)
def test_what_is_not_modelled_or_not_whole_is_refused_by_name(old, new, message):
    with pytest.raises(InputError, match=message):
        vrp(VRP.replace(old, new))


def test_the_vrplib_package_reads_our_solutions():
    write_plan(write("a.sol", ""), vrp(), Plan.of({"1": "32", "3": "4"}))
    assert vrplib.read_solution("a.sol") == {"routes": [[2, 1], [3]], "cost": 21}


def test_a_solution_in_the_folder_is_the_best_known_plan(cli):
    for name, text in (("four.vrp", VRP), ("four.sol", SOL), ("README.txt", "hello")):
        write(f"set/{name}", text)
    outcome = cli("compare", "--instances", "set", "--solvers", "naive", "--runs", 1, "--out", "o")
    assert (outcome.status, "best known" in outcome.out, "README" in outcome.err) == (
        0,
        True,
        False,
    )
    (run,) = rows_of("o/runs.csv")
    assert float(run["gap"]) == pytest.approx(100 * (float(run["travel"]) / 21 - 1))


def test_published_solutions_have_their_published_cost(shared, cli):
    solutions = sorted((shared / "data/cvrplib").glob("*.sol"))
    assert len(solutions) >= 14
    for solution in solutions:
        outcome = cli("check", solution.with_suffix(".vrp"), solution, "--json")
        if solution.stem in ("tai75a", "CMT6"):
            assert "--rounding none gives the stated cost" in outcome.err
            outcome = cli(
                "check", solution.with_suffix(".vrp"), solution, "--json", "--rounding", "none"
            )
        stated = float(re.search(r"Cost (\S+)", solution.read_text())[1])
        assert (outcome.status, outcome.err, outcome.json["unserved"]) == (0, "", [])
        assert outcome.json["travel"] == pytest.approx(stated, abs=0.005)


@pytest.mark.parametrize(
    ("text", "stops"),
    [
        (VRP.replace("CAPACITY", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT : km\nCAPACITY"), "3"),
        (re.sub(r"(?m)^(\d -?\d [\d.]+)$", r"\1 Old Town 7", VRP), "3"),
        (re.sub(r"(?m)^([1-4])( |$)", r"\g<1>0\2", VRP), ["30"]),
        (VRP.replace("CVRP", "TSP").replace("CAPACITY : 10\n", "").split("DEMAND")[0], "3"),
    ],
    ids=["a unit", "names", "other numbers", "a TSP"],
)
def test_other_forms_of_the_file(text, stops):
    assert check(vrp(text), Plan.of({"1": stops})).travel == 10


def test_a_large_file_is_held_and_stored_as_its_coordinates(cli):
    rows = "".join(f"{i} {i % 100} {i // 100}\n" for i in range(1, 6001))
    write(
        "t.vrp", f"TYPE: TSP\nDIMENSION: 6000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}"
    )
    assert cli("convert", "t.vrp", "--out", "t.json").status == 0
    assert Path("t.json").stat().st_size < 400_000
    assert load("t.json").network.road_count == 6000 * 5999 // 2
