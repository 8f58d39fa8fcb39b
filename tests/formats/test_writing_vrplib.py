"""A written .vrp file has the same optimum, and its .sol is a plan of the instance."""

from dataclasses import replace

import pytest
from hypothesis import given

import fdpbench
from fdpbench.formats.vrplib.solution import dump_sol
from fdpbench.formats.vrplib.writing import dump_vrp, why_not_vrplib
from tests.strategies import days, instances
from tests.support import write


def at_one_depot(instance):
    home, shift = instance.vehicles[0].start, instance.vehicles[0].shift
    fleet = tuple(
        replace(v, start=home, end=home, shift=shift, load_time=0)
        for v in (
            replace(v, reload_at=[home] * bool(home and v.reload_at)) for v in instance.vehicles
        )
    )
    return replace(instance, vehicles=fleet, service_rate=0)


@given(instances() | days(rules=("products", "reloads", "times", "access", "vehicle costs")))
def test_the_optimum_is_kept(instance):
    if why_not_vrplib(instance := at_one_depot(instance)):
        return
    written = fdpbench.load(write("x.vrp", dump_vrp(instance)), rounding="none")
    best = fdpbench.solve(instance, "dp").score
    plan = write("x.sol", dump_sol(written, fdpbench.solve(written, "dp").plan))
    score = fdpbench.check(instance, plan)
    assert (score.feasible, score.served) == (True, best.served)
    assert score.travel == pytest.approx(best.travel)


def test_convert_writes_a_depot_of_free_legs_and_refuses_compartments(cli):
    assert [cli("convert", "tiny/queen-8", "--out", "q.vrp").status for _ in range(2)] == [0, 0]
    legs = fdpbench.load("q.vrp").leg_costs
    assert (legs[:8, :8] == fdpbench.load("tiny/queen-8").leg_costs[:8, :8]).all()
    assert not legs[8].any()
    assert "cannot state compartments" in cli("convert", "tiny-tankers/day-8", "--out", "d.vrp").err
