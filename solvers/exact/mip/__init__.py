"""The solver `mip`: a compact mixed-integer program, written with PuLP and solved by HiGHS.

The first stage maximises the number of stations served. The second fixes that number and minimises
the cost, with a binary variable for each vehicle and arc. A single-commodity flow forbids subtours,
and subtour and capacity cuts tighten the relaxation before HiGHS branches. Time windows are big-M
constraints, and compartments are assigned to orders by further binary variables.

Invariants:
- Times and compartments are rounded in favour of the plan, so no feasible plan is lost.
- Each solution is checked exactly. One that breaks a rule is cut off, and the model solved again.
- An optimum is claimed only if the bound of HiGHS meets the plan's true cost.

Read `mip.py` and `model.py`; then `cuts.py`, `compartments.py`, `clock.py` and `ticks.py`.
"""
