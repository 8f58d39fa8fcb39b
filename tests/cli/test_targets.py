"""No command replaces a file of another kind than it writes, and --json prints nothing else."""

import gzip
import json
import os
import subprocess
from pathlib import Path

import openpyxl
import pytest

from tests.support import COMMAND, HARBOUR, ROOT, write

SOLVE = ["solve", "tiny/planar-6-depot", "--solver", "dp"]
ORDERS = "id,demand\nNorth,5200\n"
INSTANCE = (ROOT / "tests/released/62fb374/town.json").read_bytes()
PLAN = (ROOT / "tests/released/62fb374/plan.json").read_bytes()
WORKBOOK = (ROOT / "instances/examples/valley.xlsx").read_bytes()
COMPARE = ["compare", "--instances", "tiny/random-6", "--solvers", "naive", "--out"]


@pytest.mark.parametrize(
    ("command", "name", "content"),
    [
        ([*SOLVE, "--out"], "stations.csv", ORDERS),
        ([*SOLVE, "--out"], "STATIONS.CSV", ORDERS.encode("utf-16")),
        ([*SOLVE, "--out"], "stations.csv.gz", gzip.compress(ORDERS.encode())),
        ([*SOLVE, "--out"], "orders.csv", "stop,demand,vehicle\nNorth,5200,T1\n"),
        ([*SOLVE, "--out"], "day.json", INSTANCE),
        ([*SOLVE, "--out"], "settings.json", '{"routes": []}'),
        ([*SOLVE, "--out"], "day.xlsx", WORKBOOK),
        ([*SOLVE, "--out"], "broken.xlsx", b"PK\3\4"),
        ([*SOLVE, "--out"], "index.html", "<title>Our depot</title>"),
        ([*SOLVE, "--out"], "sites.geojson", '{"type": "FeatureCollection", "features": []}'),
        ([*SOLVE, "--out"], "token.sol", "contract Token {}"),
        ([*SOLVE, "--plot"], "invoice.pdf", "%PDF-1.4"),
        ([*SOLVE, "--plot"], "sales.svg", "<svg viewBox='0 0 460 345'>Matplotlib</svg>"),
        (["convert", "tiny/random-6", "--out"], "plan.json", PLAN),
        (["generate", "--stations", 5, "--out"], "plan.json", PLAN),
        (["check", "town.json", "town-plan.json", "--out"], "day.xlsx", WORKBOOK),
        (
            [
                "import",
                *(f"--{t}={HARBOUR / t}.csv" for t in ("stations", "fleet", "roads")),
                "--out",
            ],
            "plan.json",
            PLAN,
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_file_of_another_kind_stays_unless_the_flag_is_given(cli, command, name, content):
    write("town.json", INSTANCE)
    write("town-plan.json", PLAN)
    before = write(name, content).read_bytes()
    refusal = cli(*command, name)
    assert (refusal.status, refusal.out, Path(name).read_bytes()) == (2, "", before)
    assert refusal.err.splitlines()[-1].startswith(f"error: {name}: it holds ")
    assert "--overwrite" in refusal.err
    assert cli(*command, name, "--overwrite").status == 0
    assert Path(name).read_bytes() != before


@pytest.mark.parametrize("source", ["tiny/planar-6-depot", "tiny-tankers/day-8"])
def test_empty_files_and_earlier_outputs_are_replaced(cli, source):
    plans = [f"p.{end}" for end in ("json", "json.gz", "csv", "xlsx", "html", "sol", "geojson")]
    targets = [f"--out={write(name, '')}" for name in plans]
    for picture in ("p.png", "p.pdf", "p.svg") * 2:
        assert cli("solve", source, "--solver", "dp", *targets, "--plot", picture).status == 0


def test_a_plan_that_a_spreadsheet_saved_is_a_plan_unless_it_has_another_sheet(cli):
    cli(*SOLVE, "--out", "p.csv", "--out", "p.xlsx")
    write("p.csv", Path("p.csv").read_text().replace(",", ";").encode("utf-16"))
    (book := openpyxl.load_workbook("p.xlsx")).save("p.xlsx")
    book.create_sheet("orders")
    book.save("more.xlsx")
    assert [cli(*SOLVE, "--out", name).status for name in ("p.csv", "p.xlsx", "more.xlsx")] == [
        0,
        0,
        2,
    ]


def test_a_link_leads_to_the_new_plan(cli):
    Path("link.sol").symlink_to(write("share/today.sol", "").resolve())
    cli(*SOLVE, "--out", "link.sol")
    assert Path("share/today.sol").read_text().startswith("Route #1")


@pytest.mark.parametrize("name", ["figures/performance-profile.pdf", "study-mutation.csv"])
def test_a_folder_without_a_store_keeps_what_it_has(cli, name):
    write(f"o/{name}", ORDERS)
    assert f"{name} but no store" in cli("study", "mutation", "--out", "o").err


def test_a_folder_keeps_the_files_of_its_owner(cli):
    write("o/runs.csv", ORDERS)
    assert "runs.csv but no store" in cli(*COMPARE, "o").err
    assert [cli(*COMPARE, "o", *flags).status for flags in (["--overwrite"], [])] == [0, 0]
    write("o/README.md", "My notes")
    assert "--overwrite" in cli("study", "mutation", "--out", "o").err
    write("o/table4.md", "My notes")
    assert "table4.md that fdpbench did not write" in cli("report", "o").err
    assert Path("o/README.md").read_text() == Path("o/table4.md").read_text() == "My notes"


NOISY_LIBRARY = """
import atexit, ctypes, os, openpyxl
load = openpyxl.load_workbook

def noisy(*arguments, **options):
    print("NOISE")
    os.write(1, b"NOISE")
    ctypes.CDLL(None).puts(b"NOISE")
    atexit.register(print, "NOISE")
    return load(*arguments, **options)

openpyxl.load_workbook = noisy
"""


@pytest.mark.parametrize("command", ["info", "solve --solver naive", "check plan.json"])
def test_nothing_but_json_reaches_standard_output(command):
    write("day.xlsx", WORKBOOK)
    write("plan.json", '{"format": "fdp-plan", "version": 1, "routes": []}')
    write("site/sitecustomize.py", NOISY_LIBRARY)
    name, *rest = command.split()
    done = subprocess.run(
        [*COMMAND, name, "day.xlsx", *rest, "--json"],
        env=os.environ | {"PYTHONPATH": str(Path("site").resolve())},
        capture_output=True,
        check=True,
    )
    assert (json.loads(done.stdout)["stations"], done.stderr.count(b"NOISE") >= 4) == (14, True)
