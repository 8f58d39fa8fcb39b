"""`dp` under several windows, priorities, terminals and breaks."""

import pytest
from hypothesis import given

from fdpbench import load, solve
from tests.solvers.enumeration import optimum
from tests.strategies import real_days
from tests.support import rows_of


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
