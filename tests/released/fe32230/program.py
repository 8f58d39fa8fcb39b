"""A user's program, written against release 1.2.0. It must never be edited."""

import dataclasses

import networkx as nx

import fdpbench
from fdpbench import RULES, Compartment, Plan, Problem, Reload, Route, Run, Station, Vehicle

assert RULES == ("products", "compartments", "reloads", "times", "access", "vehicle costs")

graph = nx.Graph()
graph.add_edge("Terminal", "North", cost=31, minutes=38)
graph.add_edge("Terminal", "South", cost=12, minutes=15)
stations = [
    Station("North", orders={"diesel": 9000, "petrol": 5200}, window=(360, 720), service_time=25),
    Station("South", orders={"petrol": 8000}, ready=500, vehicles=["Rigid"]),
]
rigid = Vehicle(
    "Rigid",
    start="Terminal",
    end="Terminal",
    compartments=[6000, 5000, 4000, Compartment(3000, "petrol")],
    metered=True,
    reload_at=["Terminal"],
    max_trips=2,
    load_time=35,
    shift=(300, 1080),
    max_duration=700,
    fixed_cost=10,
    cost_factor=2,
)
day = fdpbench.from_networkx(graph, [rigid], stations=stations, time="minutes")
assert day.rules == RULES

plan = Plan.of({"Rigid": ["North", Reload("Terminal"), "South"]})
assert plan.routes[0] == Route("Rigid", ("North", "South"), reloads=((1, Reload("Terminal")),))
assert [tuple(trip) for trip in plan.routes[0].trips] == [
    (("North",), None, None),
    (("South",), "Terminal", None),
]
assert dataclasses.astuple(fdpbench.check(day, plan)) == (2, 2, 182, 0, (), ())

(itinerary,) = fdpbench.itineraries(day, plan)
assert [tuple(call) for call in itinerary.timetable] == [
    ("load", "Terminal", 1, 14200, 0, 364, 364, 399),
    ("unload", "North", 1, 9000 + 5200, 31, 437, 437, 462),
    ("load", "Terminal", 2, 8000, 31, 500, 500, 535),
    ("unload", "South", 2, 8000, 12, 550, 550, 550),
    ("end", "Terminal", 2, 0, 12, 565, 565, 565),
]
assert sum(fill.litres for fill in itinerary.loading[1] if fill.product == "petrol") == 8000

solution = fdpbench.solve(day, "dp", jobs=1)
assert (solution.status, solution.score.travel, solution.changes) == ("optimal", 182, ())
again = fdpbench.solve(day, "dp", start=plan, now="07:00")
assert again.plan.routes[0].stops == ("North", "South")

problem = Problem.of(day)
assert problem.routes(plan) == Run(0, None, 10, [[0, 2, 1]]).start
assert (problem.products, problem.orders.tolist()) == (
    ("diesel", "petrol"),
    [[9e6, 5.2e6], [0, 8e6]],
)
assert problem.compartments.tolist() == [[6e6, 5e6, 4e6, 3e6]]
assert problem.dedicated.tolist() == [[-1, -1, -1, 1]]
assert (problem.window[0].tolist(), problem.shift[0].tolist()) == ([360, 720], [300, 1080])
assert (problem.service_time[0], problem.ready[1], problem.times[2, 0]) == (25, 500, 38)
assert (problem.max_trips[0], problem.load_time[0], problem.max_duration[0]) == (2, 35, 700)
assert (problem.fixed_cost[0], problem.cost_factor[0]) == (10, 2)
assert problem.allowed.all()
assert problem.metered.all()

runs = fdpbench.compare(day, ["dp", "naive"], runs=1, max_evals=9, jobs=1, out="o")
print(runs["status"].tolist())
