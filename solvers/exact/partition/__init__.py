"""The solver `partition`: branch, cut and price (Baldacci et al., 2011; Pecin et al., 2017).

The master is a set-partitioning program with a column for each route. Column generation solves its
linear relaxation, with stabilised duals. Pricing is a bidirectional labelling algorithm over
ng-routes, run for each kind of vehicle, first with heuristic dominance and then exactly. Rounded
capacity cuts and limited-memory subset-row cuts raise the bound. As the gap to the incumbent
shrinks, arcs are fixed by reduced cost, and at last all routes within the gap are enumerated into
a pool. A small pool goes to HiGHS as an integer program. Otherwise the node is split by strong
branching, on a number of vehicles, a station's kind of vehicle, or an edge. The first incumbent
comes from `sisr`.

A route's features are how often it drives each arc, and how often its kind of vehicle enters each
node. Every row but a subset row is a sum of features, so its dual goes into the arcs' costs.

Invariants:
- Column generation raises a node's bound only after exact pricing, to the Lagrangian bound. So the
  bound holds whenever the search is stopped.
- The master is always feasible, because one column stands for the incumbent.
- Arcs and routes are dropped only if no plan that beats the incumbent can use them.
- Labels are extended in the order of their loads.
- Costs are scaled by a power of two, so that the tolerances of HiGHS are far below ours.

Reading order:
1. The search: `partition.py`, `tree.py`, `node.py`, `cutting.py` (one node) and `branching.py`.
2. The master: `routes.py`, `rows.py`, `master.py`, `generation.py` and `cuts.py`.
3. Pricing: `sources.py`, `fleet.py`, `labels.py`, `labelling.py`, `extension.py`, `dominance.py`.
4. Support: `scaled_incumbent.py`, `arc_program.py` (a quick start at the root) and `bits.py`.
"""
