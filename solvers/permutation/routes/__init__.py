"""HCSA with routes as its cells: `hcsa:refine=routes`.

It keeps the paper's cloning, hypermutation, aging and selection, and needs no decoder. A clone is
mutated by swaps of nearby stations. A local search then starts from the stations that moved, with
the chains of edge exchanges from `sisr/long_routes/`, and with relocations and swaps out of
overloaded routes. The clone inherits the result, as in a memetic algorithm. Overload is allowed at
a penalty, which adapts so that about a fifth of the new cells are feasible.

Invariants:
- Every cell serves the same stations as the first plan.
- Only a plan without overload becomes the incumbent.
- One evaluation is one cell, mutated and refined.

Read `evolution.py` for the generations, and then `refinement.py` for the work on one cell.
"""
