"""Annealing for the classic problem: equal vehicles, one depot, and legs alike in both directions.

The first plan is that of Clarke and Wright's savings. Each step then works at one station. Near
stations take their turns one after the other, so that a step finds its data in the cache. A step
either removes strings of stops and inserts each station again at its cheapest place, or tries cheap
moves towards near stations: 2-opt, tail exchanges and ejections. Simulated annealing accepts or
undoes it. The work of a step does not grow with the instance.

A route may be overloaded. Each route has its own penalty weight, which rises while the route is
overloaded and falls while it is not. The weights so follow the local worth of capacity, which is
high far from the depot. One weight for the whole plan would have to be so high that hardly a route
could pass through an overload. Since some route is nearly always overloaded, incumbents come from
repairing a copy of the plan now and then, and from the end of a cooling, when weights only rise.

One cooling gains little from more time. So a long run makes a population by short coolings, and
breeds it: a child takes some routes of one plan into another, and is cooled briefly at the seams.

Between steps these invariants hold:

- Each station of the search's region is on a route. The others have the route `nowhere`.
- The nodes' legs and points, the routes' records and the totals agree with the rings.

Read the files in this order:

1. `state.py`: what the search knows, and the few ways in which it changes.
2. `annealing.py`: the loop of steps, and the weights, which `weights.py` steers.
3. `ruin.py` and `recreate.py`: the first kind of step.
4. `exchanges.py`: the second kind.
5. `first_plan.py` and `savings.py`: the first plan. `layout.py` and `plans.py` load it.
6. `search.py`: the set-up, and the course of a run. `regions.py` shares a run between cores.
7. `population.py`, `breeding.py` and `crossover.py`: long runs.
"""
