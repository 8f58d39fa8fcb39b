"""The adapters of the extra `rivals`."""

import sys
import tomllib
from types import SimpleNamespace

import pytest
from hypothesis import given
from packaging.requirements import Requirement

from fdpbench import check, load, solve
from fdpbench.contract.problem import Problem
from fdpbench.contract.registry import parse_spec
from fdpbench.generators.recipe import Recipe
from fdpbench.generators.synthetic import Blueprint
from fdpbench_solvers.adapters import rivals
from fdpbench_solvers.common.packing import packed_routes
from tests.strategies import instances
from tests.support import ROOT, line, solved

needs_hygese = pytest.mark.skipif(sys.version_info >= (3, 14), reason="hygese has no wheel")
RIVALS = ["vroom", pytest.param("hgs", marks=needs_hygese)]


@pytest.mark.parametrize("solver", RIVALS)
@given(instance=instances(most=8))
def test_a_plan_passes_the_checker_or_the_reason_for_a_skip_is_given(solver, instance):
    solution = solve(instance, solver, time_limit=0.01)
    if solution.status == "skipped":
        assert solution.message
    else:
        assert solution.status == "feasible"
        assert not solution.score.standing.beats(solve(instance, "dp").score.standing)


@pytest.mark.parametrize("solver", RIVALS)
def test_the_library_itself_finds_the_optimum_of_a_small_instance(solver):
    instance = Blueprint("planar", 12, Recipe(1, slack=30), depot=True).build("small")
    best = solve(instance, "dp").score.travel
    problem = Problem.of(instance)
    assert check(instance, problem.plan(packed_routes(problem, 0))).travel > best
    assert solved(instance, solver, seconds=0.5).score.travel == pytest.approx(best)


@pytest.mark.parametrize("solver", RIVALS)
def test_a_rival_runs_only_when_named_and_says_how_to_install_it(monkeypatch, solver):
    assert not parse_spec(solver).solver_class.by_default
    monkeypatch.setattr(rivals, "find_spec", lambda _: None)
    monkeypatch.setattr(rivals, "sys", SimpleNamespace(version_info=(3, 13, 2)))
    with pytest.raises(ValueError, match=r"pip install 'fdpbench\[rivals\]'"):
        solve(load("tiny/queen-8"), solver)


@pytest.mark.parametrize("minor", [11, 12, 13, 14])
@pytest.mark.parametrize(("solver", "package"), [("vroom", "pyvroom"), ("hgs", "hygese")])
def test_the_extra_is_advised_only_where_it_has_the_package(monkeypatch, solver, package, minor):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extra = [*map(Requirement, project["optional-dependencies"]["rivals"])]
    marker = next(wanted.marker for wanted in extra if wanted.name == package)
    is_installed = marker is None or marker.evaluate({"python_version": f"3.{minor}"})
    assert is_installed == ((package, minor) != ("hygese", 14))

    monkeypatch.setattr(rivals, "find_spec", lambda _: None)
    monkeypatch.setattr(rivals, "sys", SimpleNamespace(version_info=(3, minor, 0)))
    words = f"its library {package} is not installed" if is_installed else f"it needs {package}"
    with pytest.raises(ValueError, match=words) as refusal:
        solve(load("tiny/queen-8"), solver)
    assert ("pip install" in str(refusal.value)) == is_installed
    assert (f"no wheel for Python 3.{minor}" in str(refusal.value)) != is_installed


@needs_hygese
def test_hgs_declines_unequal_vehicles():
    solution = solve(line(fleet=[10, 20]), "hgs")
    assert (solution.status, solution.message) == ("skipped", "its vehicles must be equal")
