"""What several solvers share.

A kernel is a function that numba compiles. A search keeps its state in a NamedTuple of arrays,
which Python allocates once and kernels change in place. Stations are the points 0 to n - 1, and
depots and terminals follow. Loads are whole millilitres, and times are minutes.

Invariants:
- A kernel allocates nothing, and draws random numbers only from the generator that it is given.
- A leg that cannot be driven costs infinity, and so does a route that breaks a rule.
- numba's private classes are only a speed-up. A seed and a number of steps give the same plan
  without them.

Reading order:
1. `compiled.py`, `records.py` and `reference.py`: how kernels and their state are declared.
2. `tours.py` and `packing.py`: routes as linked lists, and a first plan under capacity alone.
3. `clock.py`, `holds.py` and `rules.py`: time-window segments, compartments, and the rules' data.
   `timetable.py` chooses among windows and places the break. `route_cost.py` uses all four.
4. `scales.py`, `warm_up.py` and `first_plan.py`: small helpers.

The rest is about numba, not routing. `speed_ups.py` chooses between `plain_compile.py` and the
trio of `quick_compile.py`, `code_cache.py` and `reference_type.py`.
"""
