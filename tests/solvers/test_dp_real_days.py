"""`dp` under several windows, priorities, terminals and breaks."""

import pytest
from hypothesis import given

from fdpbench import DriverBreak, Problem, Run, Station, Vehicle, load, solve
from fdpbench_solvers.exact.dp import tanker_routes
from fdpbench_solvers.exact.dp.dp import Dp
from tests.solvers.enumeration import optimum
from tests.strategies import real_days
from tests.support import day, rows_of


@given(real_days(most=4) | real_days(most=4, rules=("times", "reloads")))
def test_it_equals_plain_enumeration(instance):
    found, best = solve(instance, "dp"), optimum(instance)
    assert found.status == "optimal"
    assert found.score.standing.by_priority == best.standing.by_priority
    assert found.score.cost == pytest.approx(best.cost, rel=1e-9, abs=1e-9)
    assert found.bound == (None if best.unserved else pytest.approx(best.travel))


def test_the_reference_optima(shared):
    rows = rows_of(shared / "reference/real-optima.csv")
    assert len(rows) == 40
    for row in rows:
        found = solve(load(shared / f"reference/real/{row['instance']}.json"), "dp")
        counts = tuple(int(row[priority]) for priority in ("high", "normal", "low"))
        assert (found.status, found.score.standing.by_priority) == ("optimal", counts)
        assert found.score.travel == pytest.approx(float(row["travel"]))


@pytest.mark.parametrize(
    ("station", "vehicle", "most"),
    [
        ({"priority": "high"}, {}, 20),
        ({"load_at": ["T"]}, {}, 16),
        ({}, {"starts_empty": True, "reload_at": ["T"], "max_trips": 1}, 13),
        ({"windows": [(0, 50), (90, 900)]}, {}, 13),
        ({}, {"driver_break": DriverBreak(minutes=5), "reload_at": ["T"]}, 11),
    ],
)
def test_its_limit_falls_with_the_choices_that_the_rules_leave(station, vehicle, most):
    def with_stations(count):
        stations = [Station(str(k), 1, **station) for k in range(count)]
        return solve(day(stations, [Vehicle("v", 1, "T", "T", **vehicle)]), "dp")

    assert with_stations(most).status == "optimal"
    assert with_stations(most + 1).message.endswith(f"more than its limit of {most}")


def test_it_claims_nothing_once_a_label_is_lost(monkeypatch):
    monkeypatch.setattr(tanker_routes, "_MOST_LABELS", 20)
    stations = [Station(name, 1, windows=[(0, 50), (90, 900)]) for name in "ABCD"]
    result = Dp().solve(Problem.of(day(stations, [Vehicle("v", 4, "T", "T")])), Run())
    assert (result.optimal, "memory" in result.message) == (False, True)


@pytest.mark.parametrize(("needed_above", "served"), [(80, 2), (79, 1)])
def test_a_route_is_spared_its_break_by_leaving_late(needed_above, served):
    """The break would make it late for A. Begun at once, the route would last 180 minutes."""
    stations = [Station("A", 1, window=(120, 120)), Station("B", 1, window=(160, 160))]
    rest = DriverBreak(window=(110, 115), minutes=30, needed_above=needed_above)
    fleet = [Vehicle("v", 1, "T", "T", reload_at=["T"], driver_break=rest)]
    found = solve(day(stations, fleet), "dp")
    assert (found.status, found.score.served) == ("optimal", served)
