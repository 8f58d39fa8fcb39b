import shutil
from pathlib import Path

import pytest

import fdpbench
from fdpbench.report.tables.latex import latex_text
from fdpbench.report.tables.markup import markdown_text
from tests.support import line, rows_of

HOSTILE = ["=cmd|<script>alert(1)</script>", "../../$\\frac{$ [bold]*x*_ & 5%\x1b[2J"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("report") / "deep" / "out"
    instances = [
        line(name=HOSTILE[0]),
        line(name=HOSTILE[1], fleet=[10]),
        "dimacs/queen6_6",
        "tiny/queen-12",
    ]
    fdpbench.compare(instances, "hcsa,naive,dp", runs=2, max_evals=500, out=out)
    return out


def test_the_folder_has_every_output_and_nothing_lies_outside_it(folder):
    assert [path.name for path in folder.parent.iterdir()] == ["out"]
    for name in ("table4.md", "table4.csv", "table4.tex", "figures/performance-profile.pdf"):
        assert (folder / name).stat().st_size > 100
    runs = [
        run for run in rows_of(folder / "runs.csv") if run["instance"] == "queen6_6" and run["plan"]
    ]
    assert len(runs) == 4
    for run in runs:
        assert fdpbench.check("dimacs/queen6_6", folder / run["plan"]).travel == float(
            run["travel"]
        )


def test_names_stay_text(folder, cli):
    for name in ("runs.csv", "table4.csv"):
        assert rows_of(folder / name)[0]["instance"] == f"'{HOSTILE[0]}"
    for name in ("report.html", "table4.md"):
        assert "<script>alert" not in (folder / name).read_text()
    assert "\\frac" not in (folder / "table4.tex").read_text()
    shown = cli("report", folder, "--out", "copy").out
    assert "[bold]*x*_ & 5%\\x1b[2J" in shown
    assert "\x1b" not in shown


def test_escapes():
    assert markdown_text("queen6_6 |*a*| _b_") == r"queen6_6 \|\*a\*\| \_b\_"
    assert latex_text("Öl_1 & 5% \\x") == r"\"{O}l\_1 \& 5\% \textbackslash{}x"


def test_nine_solvers_fit_into_100_columns(cli):
    solvers = ",".join(f"hcsa:dup={dup}" for dup in range(1, 10))
    shown = cli(
        "compare",
        "--instances",
        "dimacs/queen10_10",
        "--solvers",
        solvers,
        "--max-evals",
        200,
        "--runs",
        1,
    ).out
    assert max(map(len, shown.splitlines())) <= 100
    assert all(shown.count(f"hcsa:dup={dup}") >= 3 for dup in range(1, 10))


def test_the_page_sorts_a_table_offline_and_without_errors(folder):
    chromium = shutil.which("chromium") or pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    address, trouble = Path(folder, "report.html").as_uri(), []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happening: trouble.append(happening))
        page.on(
            "request", lambda r: r.url == address or r.url.startswith("data:") or trouble.append(r)
        )
        page.goto(address)
        table = page.locator("table", has=page.get_by_role("button", name="|V|"))
        orders = []
        for _ in range(2):
            table.get_by_role("button", name="|V|").click()
            orders.append(table.locator("tbody td:nth-child(2)").all_inner_texts())
        assert orders == [["4", "4", "12", "36"], ["36", "12", "4", "4"]]
        assert HOSTILE[0] in table.inner_text()
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert trouble == []


def test_a_figure_that_fails_does_not_cost_the_report(cli, monkeypatch):
    monkeypatch.setattr("fdpbench.report.figures.comparison.draw_plan", lambda *_: 1 / 0)
    outcome = cli("compare", "--instances", "tiny/queen-8", "--solvers", "naive", "--out", "o")
    assert (outcome.status, "is left out: ZeroDivisionError" in outcome.err) == (0, True)
    assert "This figure could not be drawn" in Path("o/report.html").read_text()
