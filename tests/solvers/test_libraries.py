"""The solvers against the habits of the libraries that they call."""

import highspy
import pytest

from fdpbench import Station, Vehicle, load, solve
from fdpbench.formats.native.instance_json import dump_instance
from fdpbench_solvers.common.first_plan import NOT_IMPROVED
from fdpbench_solvers.exact.relaxation.linear_program import LinearProgram
from tests.support import day, line, make, solved, write


@pytest.mark.parametrize("solver", ["pyvrp", "ortools"])
def test_no_number_of_prizes_pays_for_a_leg_that_cannot_be_driven(solver):
    island = [f"I{i}" for i in range(8)]
    roads = [("Y", "A", 5), ("A", "Y", 5), ("A", "I0", 4)]
    roads += [(island[i - 1], island[i], 3) for i in range(8)]
    instance = make(dict.fromkeys(["A", *island], 1), roads, [Vehicle("T", 99, "Y", "Y")], True)
    score = solved(instance, solver, seconds=0.2).score
    assert (score.served, score.travel) == (1, 10)


@pytest.mark.parametrize("solver", ["pyvrp", "ortools", "sisr"])
def test_a_solver_says_when_it_only_has_the_first_plan(solver):
    instance = load("dimacs/queen8_8")
    assert solve(instance, solver, time_limit=1e-6).message == NOT_IMPROVED
    assert solved(instance, solver, 50_000, seconds=1).message == ""


def test_ortools_price_of_overload_does_not_depend_on_a_millilitre(monkeypatch):
    from ortools.constraint_solver import pywrapcp

    seen, register = [], pywrapcp.RoutingModel.RegisterUnaryTransitVector
    spy = lambda model, loads: seen.append(loads) or register(model, loads)  # noqa: E731
    monkeypatch.setattr(pywrapcp.RoutingModel, "RegisterUnaryTransitVector", spy)
    solved(line(), "ortools:soft=0.7")
    soft_loads = []
    for capacity in (10, 10.001):
        seen.clear()
        solved(line(fleet=[capacity] * 2), "ortools:soft=0.7", seconds=0.3)
        soft_loads.append(seen[1])  # after the model for the first plan
    assert soft_loads[0] == pytest.approx(soft_loads[1], abs=1)


@pytest.mark.parametrize("solver", ["mip", "bound"])
def test_highs_works_before_and_after_a_run_on_several_threads(solver):
    def users_own_run():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        return highs.run()

    instance = load("tiny/queen-8")
    alone = solve(instance, solver).bound
    assert users_own_run() == highspy.HighsStatus.kOk
    assert solve(instance, solver).bound == alone > 0
    assert users_own_run() == highspy.HighsStatus.kOk


def test_a_refusal_of_highs_is_an_error():
    with pytest.raises(RuntimeError, match="refused the option"):
        LinearProgram(None).set(no_such_option=1)


def test_pyvrp_ends_with_reloads_ready_times_and_a_longest_duration(cli):
    stations = [
        Station("a", 8, window=(41, 130), service_time=2, ready=43),
        Station("b", 5, ready=17),
        Station("c", 0, window=(57, 143)),
        Station("d", 0, service_time=9, ready=12),
        Station("T", 0, window=(29, 75), ready=36),
    ]
    fleet = [Vehicle("v", 8, reload_at=["T"], max_duration=115)]
    write("a.json", dump_instance(day(stations, fleet, [("Y", s.id, 400, 400) for s in stations])))
    answer = cli("solve", "a.json", "--solver", "pyvrp", "--time-limit", 0.2, "--json").json
    assert (answer["status"], answer["served"]) == ("feasible", 1)
