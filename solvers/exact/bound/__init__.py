"""The solver `bound`: a lower bound on travel, and no plan.

It solves the two-index relaxation, with all depots merged into one: degree constraints, subtour
cuts and rounded capacity cuts. It starts from each station's nearest links, and adds others by
their reduced costs. Up to 1,500 stations, it then solves the model in whole numbers over the links
of low reduced cost, and cuts off each solution in turn. The other tanker rules are dropped.

Invariants:
- Each bound accounts for the links outside the model, so it holds whenever the run is stopped.
- The bound only rises.

Read `bound.py`, and then `degree_model.py`. Both build on `../relaxation/`.
"""
