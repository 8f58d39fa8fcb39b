"""The solver `dp`: dynamic programming over subsets of the stations.

First it finds each vehicle's cheapest route through each subset. Under capacity alone that is the
Held-Karp recursion. Under the tanker rules it is a labelling algorithm, which builds paths, closes
them into trips, and chains trips into routes. Then it adds the vehicles one at a time, and tries
every split of each subset between the new vehicle and the earlier ones, in 3^n steps a vehicle.
Of the subsets that the fleet can serve, the answer is the cheapest of those that are worth most:
the largest, where there are no priorities.

Invariants:
- Subsets are filled in rising order, so each one's own subsets are done before it.
- A label is dropped only if it is infeasible, or another dominates it in cost, time and trips.
  A label with the driver's break and one without it are never compared.
- A run that is stopped returns no plan.

Read `dp.py` and `subsets.py`; then `tanker_routes.py`, `labels.py` and `extension.py` for the
tanker rules.
"""
