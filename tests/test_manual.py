"""The manual's examples work as they stand. docs/architecture.md says which blocks are run."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import typer

from fdpbench.cli.app import app
from fdpbench.contract.parameters import parameters_of
from fdpbench.contract.registry import GROUP, parse_spec, solver_names
from tests.support import COMMAND, ROOT, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("reports/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page):
    """Each fenced block as (language, file name, text)."""
    return re.findall(r"(?ms)^```(\w*) ?(\S*)\n(.*?)^```$", page.read_text("utf-8"))


def commands(text):
    return [shlex.split(line, comments=True) for line in text.replace("\\\n", " ").splitlines()]


@each_page
def test_the_examples_run(cli, page):
    for language, name, text in blocks(page):
        if name:
            write(name, text)
        elif language == "python":
            exec(compile(text, page, "exec"), {})
        elif language == "sh":
            for program, *arguments in commands(text):
                outcome = cli(*arguments)
                assert (program, outcome.status) == ("fdpbench", 0), (arguments, outcome.err)
        elif language == "bash":
            for words in (words for words in commands(text) if words[:1] == ["fdpbench"]):
                typer.main.get_command(app).commands[words[1]].make_context(words[1], words[2:])


@each_page
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_every_solver_and_parameter_is_described():
    page = (ROOT / "docs/solvers.md").read_text("utf-8")
    for name in solver_names():
        for word in (name, *parameters_of(parse_spec(name).solver_class)):
            assert re.search(rf"[`:]{word}[`=]", page), word


def test_the_example_solver_is_the_shipped_one_and_joins_by_its_entry_point():
    page = blocks(ROOT / "docs/adding-a-solver.md")
    shown = {language: text for language, _, text in reversed(page)}  # the first of each
    assert shown["python"] == (ROOT / "instances/examples/my_solver.py").read_text("utf-8")
    ((name, target),) = tomllib.loads(shown["toml"])["project"]["entry-points"][GROUP].items()
    write("site/my_solver.py", shown["python"])
    write("site/mine-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    write("site/mine-1.0.dist-info/entry_points.txt", f"[{GROUP}]\n{name} = {target}\n")
    output = subprocess.check_output(
        [*COMMAND, "solve", "tiny/queen-8", "--solver", name],
        env=os.environ | {"PYTHONPATH": str(Path("site").resolve())},
        encoding=sys.getdefaultencoding(),
    )
    assert re.search(r"status +feasible", output)
