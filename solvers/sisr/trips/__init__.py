"""Ruin and recreate under the tanker rules, after Christiaens and Vanden Berghe (2020).

A route is an array of points: stations, with a terminal for each reload. The stations between two
loadings are a trip. Most steps remove strings of stops from a few trips near a random station, and
insert each station again at its cheapest place: in a trip, on a new trip, or on an idle vehicle.
The other steps exchange tails, trips or vehicles between two routes. Simulated annealing accepts
or undoes the step. The objective is the plan's cost plus penalties for overload, for lateness and
for each unassigned station, which all adapt. While the search is hot, reloads have a penalty too.
A station of higher priority has a far higher penalty.
The incumbent is the best plan met without overload and lateness.

Between steps these invariants hold:

- No route has an empty trip. None breaks a rule, except that it may be late, and that a tanker
  without compartments may be overloaded.
- `State.stops`, `State.routes` and `State.totals` agree with `State.points`.
- Each servable station is on one route, or in `State.unassigned`.
- A route that is not `stale` equals the incumbent's.

Within a step, `touch` saves a route before its first change, so that the step can be undone.

Read the files in this order:

1. `records.py` and `state.py`: what the search knows.
2. `annealing.py`: one step, from its seed to its acceptance.
3. `ruin.py`, `recreate.py` and `exchanges.py`: the moves.
4. `timing.py`, `indexing.py` and `places.py`: the rules, for a whole route and for one insertion.
   `offers.py` and `whole_routes.py` add what several windows, terminals and breaks need.
5. `set_up.py`, `search.py`, `stages.py` and `fleet_trials.py`: the course of a run.
6. `regions.py`: the search on several cores.
"""
