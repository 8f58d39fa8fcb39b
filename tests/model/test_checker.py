import math

import networkx as nx
import pytest
from hypothesis import given

from fdpbench import InputError, Plan, Route, Vehicle, check, load
from fdpbench.dispatch.reasons.unserved import explain_unserved
from fdpbench.model.ranking import Standing
from tests.strategies import instances
from tests.support import line, make, rows_of


def test_scores_follow_the_definition():
    score = check(line(service_rate=0.5), Plan.of({"1": "AB", "2": "D"}))
    assert (score.served, score.travel, score.service, score.unserved) == (3, 1, 6.5, ("C",))
    assert score.fitness == 7.5 / 3 * 2
    assert check(line(), Plan(())).fitness == math.inf


def test_every_violation_is_listed_in_words():
    instance = line(roads=[("A", "B", 1), ("B", "j", 1), ("C", "D", 2)], fleet=[10, 27820])
    routes = [("1", "ABC"), ("2", "AjZ"), ("2", ""), ("9", "D")]
    assert check(instance, Plan(tuple(Route(v, tuple(s)) for v, s in routes))).violations == (
        "vehicle 2 has 2 routes; it may have one",
        "vehicle 9 is not in the fleet",
        "vehicle 2 stops at j, which is a junction",
        "vehicle 2 stops at Z, which is not in the instance",
        "station A is served 2 times, by vehicle 1 and vehicle 2",
        "vehicle 1 carries 17 l; its capacity is 10 l",
        "vehicle 1 cannot drive from B to C",
    )


@pytest.mark.parametrize(("capacity", "fits"), [(0.3, True), (0.299, False)])
def test_amounts_are_exact_to_a_millilitre(capacity, fits):
    instance = make({"A": 0.1, "B": 0.2}, [("A", "B", 1)], [capacity])
    assert check(instance, Plan.of({"1": "AB"})).feasible == fits


def test_depot_legs_count_only_for_a_vehicle_with_stops():
    instance = line(fleet=[Vehicle("1", 10, "D", "C"), Vehicle("2", 10, "A", "D")])
    assert check(instance, Plan.of({"1": "A", "2": ""})).travel == 8 + 6


@pytest.mark.parametrize(("legs", "travel"), [("shortest", 6), ("direct", 50)])
def test_leg_rules(legs, travel):
    roads = [("A", "B", 1), ("B", "C", 5), ("A", "C", 70), ("C", "A", 50), ("A", "A", 0)]
    assert check(line(roads=roads, fleet=[99], legs=legs), Plan.of({"1": "AC"})).travel == travel


@given(instances())
def test_leg_costs_agree_with_networkx(instance):
    graph = nx.DiGraph() if instance.network.directed else nx.Graph()
    graph.add_nodes_from(instance.network.nodes)
    graph.add_weighted_edges_from(instance.network.roads())
    for a, row in instance.station_point.items():
        lengths = nx.single_source_dijkstra_path_length(graph, a)
        if instance.legs == "direct":
            lengths |= {b: road["weight"] for b, road in graph[a].items()}
        for b, column in instance.station_point.items():
            assert instance.leg_costs[row, column] == pytest.approx(lengths.get(b, math.inf))


def test_more_stations_rank_first_and_gaps_are_on_travel():
    full, further, short = Standing(4, 4, 10, 110), Standing(4, 4, 16, 116), Standing(4, 3, 1, 2)
    assert further.beats(short)
    assert further.gap(full) == pytest.approx(60)
    assert math.isnan(short.gap(full))
    assert Standing(4, 3, 1, 3).gap(short) == pytest.approx(50)


def test_the_fingerprint_sees_what_affects_a_score_and_nothing_else():
    reordered = line(roads=[("D", "C", 2), ("B", "A", 1), ("B", "C", 5), ("B", "C", 9)], name="x")
    assert reordered.fingerprint == line().fingerprint
    changes = [{"fleet": [10, 11]}, {"legs": "direct"}, {"service_rate": 1}, {"directed": True}, {}]
    assert len({line(**change).fingerprint for change in changes}) == len(changes)


def test_reasons_for_unserved_stations():
    fleet = [Vehicle("1", 10, "A")]
    instance = make({"A": 8, "B": 8, "C": 11, "D": 1}, [("A", "B", 1), ("B", "C", 1)], fleet)
    reasons = explain_unserved(instance, "BCD")
    assert "fleet is too small" in reasons["B"]
    assert "larger than any vehicle" in reasons["C"]
    assert "unreachable" in reasons["D"]


@pytest.mark.parametrize("demand", [-1, math.nan, math.inf, 1e12])
def test_impossible_demands_are_refused(demand):
    with pytest.raises(InputError, match="the demand of station A"):
        make({"A": demand}, [], [1])


def test_the_recipe_and_the_checker_give_the_reference_values(shared):
    rows = rows_of(shared / "reference/dimacs.csv")
    assert len(rows) == 22
    for row in rows:
        instance = load(shared / f"data/dimacs/{row['instance']}.col")
        assert sum(station.demand for station in instance.stations) == int(row["total_demand"])
        assert [v.capacity for v in instance.vehicles] == [int(row["capacity"])] * int(
            row["vehicles"]
        )
        score = check(instance, shared / f"reference/plans/{row['instance']}.json")
        assert (score.feasible, score.unserved) == (True, ())
        assert score.travel == int(row["reference_travel"])
