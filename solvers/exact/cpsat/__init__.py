"""The solver `cpsat`: a model with a routes constraint, for OR-Tools' CP-SAT.

Each kind of vehicle has a Boolean variable for each arc. One multiple-circuit constraint makes
routes of them, and a load variable at each station enforces capacity. The model asks for a plan
that beats the incumbent, which first comes from `sisr`. If there is none, the incumbent is optimal.

Invariants:
- Costs are whole numbers: exact if they share a step, and else rounded down, so bounds hold.
- CP-SAT's plan becomes the incumbent only after our own check of its rules and its true cost.

Read `cpsat.py`, and then `model.py`.
"""
