"""The adapters under several windows, priorities, terminals and breaks."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from fdpbench import DriverBreak, Problem, Station, Terminal, Vehicle, check, solve
from fdpbench.contract.registry import parse_spec
from fdpbench.contract.solver import Run
from fdpbench.model.rules import FURTHER_RULES, RULES
from fdpbench_solvers.adapters import incumbent as incumbent_module
from fdpbench_solvers.adapters import vroom_model
from fdpbench_solvers.adapters.incumbent import Incumbent
from fdpbench_solvers.adapters.integer_model import IntegerModel
from fdpbench_solvers.adapters.pyvrp_visits import visits
from tests.solvers.test_rivals import needs_hygese
from tests.strategies import real_days
from tests.support import day

DAYS = {
    "ortools": real_days(most=6),
    "pyvrp": real_days(most=6, further=tuple(rule for rule in FURTHER_RULES if rule != "breaks")),
    "vroom": real_days(most=6, rules=("products", "compartments", "access", "vehicle costs"))
    | real_days(most=6, rules=tuple(rule for rule in RULES if rule != "reloads")),
}


@pytest.mark.parametrize("solver", DAYS)
def test_a_plan_passes_the_checker_or_the_reason_for_a_skip_is_given(solver):
    @given(DAYS[solver])
    def holds(instance):
        solution = solve(instance, solver, time_limit=0.03)
        if solution.status == "skipped":
            assert solver == "vroom"
            assert solution.message
        else:
            assert solution.status == "feasible"
            assert not solution.score.standing.beats(solve(instance, "dp").score.standing)

    holds()


@pytest.mark.parametrize("solver", ["ortools", "vroom"])
def test_the_model_admits_no_plan_that_the_checker_refuses(monkeypatch, solver):
    """Otherwise the search would spend its time on plans that the incumbent throws away."""
    adapter, consider = parse_spec(solver).build(), Incumbent.consider

    def checked(incumbent, routes):
        problem = incumbent.problem
        trips = [incumbent._without_empty_trips(*own) for own in enumerate(routes)]
        assert not check(problem.instance, problem.plan(trips)).violations
        consider(incumbent, routes)

    monkeypatch.setattr(Incumbent, "consider", checked)

    @settings(max_examples=settings().max_examples // 2)
    @given(DAYS[solver].map(lambda instance: replace(instance, legs="shortest")))
    def holds(instance):
        if not adapter.skip(problem := Problem.of(instance)):
            adapter.solve(problem, Run(time_limit=0.03))

    holds()


def tanker(capacity=99, start="T", **rules):
    return Vehicle("V", capacity, start, start, **rules)


TRIANGLE = [("T", "a", 10, 10), ("a", "b", 10, 10), ("b", "T", 10, 10)]
TWO_TERMINALS = [("G", "T", 1, 1), ("G", "U", 5, 5), ("T", "a", 10, 10), ("U", "a", 10, 10)]
TWO_TERMINALS += [("a", "b", 1, 1)]
PETROL = [Station("a", orders={"petrol": 5}), Station("b", orders={"petrol": 5})]
DIESEL_ONLY = (Terminal("T", products=["diesel"]),)
LUNCH = {"window": (0, 5), "minutes": 30}

# On each of these days, a model without the rule would prefer a plan that is worse or infeasible.
CASES = {
    "a later window": day(
        [
            Station("a", 1, windows=[(0, 5), (12, 14), (100, 110)]),
            Station("b", 1, windows=[(20, 24), (60, 70)], service_time=20),
        ],
        [tanker(shift=(5, 999))],
        TRIANGLE,
    ),
    "closed in between": day(
        [Station("a", 1, windows=[(0, 5), (100, 110)]), Station("b", 1)],
        [tanker(shift=(0, 90))],
        TRIANGLE,
    ),
    "one high before many": day(
        [Station("a", 9, priority="high"), *(Station(s, 3) for s in "bcd")], [tanker(9)]
    ),
    "one normal before many": day(
        [Station("a", 9), Station("e", 1, priority="high")]
        + [Station(s, 3, priority="low") for s in "bcd"],
        [tanker(10)],
    ),
    "a terminal's products": day(
        PETROL, [tanker(), Vehicle("W", 99, "G", "G")], TWO_TERMINALS, terminals=DIESEL_ONLY
    ),
    "load_at": day(
        [Station("a", 1, load_at=["G"]), Station("b", 1)],
        [tanker(), Vehicle("W", 99, "G", "G")],
        TWO_TERMINALS,
    ),
    "a terminal's hours": day(
        [Station("a", 1, window=(0, 50)), Station("b", 1)],
        [tanker()],
        TRIANGLE,
        terminals=(Terminal("T", window=(45, 46)),),
    ),
    "an empty start": day(
        PETROL,
        [tanker(start="G", starts_empty=True, reload_at=["T", "U"], max_trips=1)],
        TWO_TERMINALS,
        terminals=DIESEL_ONLY,
    ),
    "a reload's products": day(
        PETROL,
        [tanker(5, start="U", reload_at=["T", "G"])],
        TWO_TERMINALS,
        terminals=DIESEL_ONLY,
    ),
    "a reload's hours": day(
        PETROL,
        [tanker(5, start="U", reload_at=["T", "G"])],
        TWO_TERMINALS,
        terminals=(Terminal("T", window=(0, 15)),),
    ),
    "no reload before the first trip": day(
        PETROL,
        [tanker(reload_at=["G"]), Vehicle("W", 99, "U", "U", fixed_cost=50)],
        TWO_TERMINALS,
        terminals=DIESEL_ONLY,
    ),
    "a break": day(
        [Station("a", 1, window=(0, 35)), Station("b", 1)],
        [tanker(driver_break=LUNCH, shift=(0, 60))],
        TRIANGLE,
    ),
    "no break while loading": day(
        [Station("a", 1, window=(0, 45)), Station("b", 1)],
        [tanker(load_time=10, driver_break={"window": (0, 12), "minutes": 30}, shift=(0, 60))],
        TRIANGLE,
    ),
    "a day too short for a break": day(
        [Station("a", 1, window=(0, 15)), Station("b", 1, service_time=30)],
        [tanker(load_time=5, driver_break=DriverBreak(window=(0, 2), minutes=9, needed_above=30))],
        TRIANGLE,
    ),
}
UNKNOWN_TO = {"ortools": None, "pyvrp": "breaks", "vroom": "reloads"}


@pytest.mark.parametrize(
    ("solver", "case"),
    [
        (solver, case)
        for solver, rule in UNKNOWN_TO.items()
        for case, instance in CASES.items()
        if rule not in instance.rules
    ],
)
def test_the_library_itself_finds_the_optimum(monkeypatch, solver, case):
    """It gets no first plan and no top-up. A longer run is made only if a short one misses."""
    problem, best = Problem.of(CASES[case]), solve(CASES[case], "dp").score.standing
    idle = [[] for _ in range(problem.vehicles)]
    monkeypatch.setattr(incumbent_module, "inserted_routes", lambda *_, **__: idle)
    monkeypatch.setattr(incumbent_module, "packed_routes", lambda *_: idle)
    monkeypatch.setattr(incumbent_module, "repacked_routes", lambda *_, **__: idle)

    def is_best(routes):
        score = check(problem.instance, problem.plan(routes))
        return score.feasible and not best.beats(score.standing)

    assert best.served
    assert any(
        is_best(parse_spec(solver).build().solve(problem, Run(time_limit=seconds)).routes)
        for seconds in (0.05, 0.3, 3)
    )


@pytest.mark.parametrize(
    ("solver", "case", "rule"),
    [
        ("pyvrp", "a break", "breaks"),
        pytest.param("hgs", "closed in between", "windows", marks=needs_hygese),
        pytest.param("hgs", "one high before many", "priorities", marks=needs_hygese),
        pytest.param("hgs", "load_at", "terminals", marks=needs_hygese),
    ],
)
def test_a_rule_that_the_library_lacks_is_the_reason_for_a_skip(solver, case, rule):
    solution = solve(CASES[case], solver)
    assert solution.status == "skipped"
    assert rule in solution.message


def test_the_first_plan_and_the_incumbent_rank_by_priority():
    stations = [Station("a", 8, priority="high"), Station("b", 9), *(Station(s, 3) for s in "cde")]
    incumbent = Incumbent(Problem.of(day(stations, [tanker(9)])), Run())
    assert incumbent.routes == [[0]]
    incumbent.consider([[2, 3, 4]])
    assert incumbent.routes == [[0]]
    assert not incumbent.complete


def test_a_plan_is_topped_up_with_a_new_trip():
    problem = Problem.of(CASES["a reload's products"])
    incumbent = Incumbent(problem, Run())
    incumbent.routes, incumbent._standing = [[]], (0, 0.0)
    incumbent.top_up([[0]])
    assert check(problem.instance, problem.plan(incumbent.routes)).served == 2


@given(real_days(further=("priorities",)))
def test_each_prize_outweighs_all_those_of_lower_priority(instance):
    problem = Problem.of(instance)
    prizes = IntegerModel(problem, Incumbent(problem, Run()).loads, 2**44).prize
    levels = np.array(vroom_model._priorities(problem.priority))
    for station, priority in enumerate(problem.priority):
        lower = problem.priority < priority
        if lower.any():
            assert prizes[station] > prizes[lower].sum()
            assert levels[station] > levels[lower].sum()


def test_pyvrp_has_no_client_for_a_window_that_closes_before_the_order_is_ready():
    station = Station("a", 1, windows=[(0, 30), (50, 60), (80, 90)], ready=40)
    assert [visit.window for visit in visits(Problem.of(day([station], [tanker()])))] == [1, 2]


def test_vroom_gets_no_priority_above_its_limit():
    assert set(vroom_model._priorities(np.repeat([0, 1, 2], 150))) == {0, 1, 100}
