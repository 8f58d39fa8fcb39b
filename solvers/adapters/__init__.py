"""Adapters for outside routing libraries: PyVRP, OR-Tools, VROOM and HGS-CVRP.

An adapter builds a first plan, translates the problem into the library's model, runs the library
and reads its plans back. Libraries count in whole numbers and know no compartments, so costs and
times are scaled and rounded, and compartments become capacity vectors. The library's model may
therefore be stricter than the problem. The result's message names such approximations.

Invariants:
- A library's plan becomes the incumbent only if our own check finds that it keeps every rule.
- The result is never worse than the first plan, and says so if it is no better.

Reading order:
1. `incumbent.py`, and `insertion.py` for the first plan under the tanker rules.
2. `integer_model.py`, `load_vectors.py` and `first_loading.py`: the shared translation.
3. One library, starting at its solver:
   - `pyvrp_ils.py`, `pyvrp_model.py`, `pyvrp_visits.py` and `pyvrp_prices.py` (its penalties);
   - `ortools_routing.py`, `ortools_rounds.py`, `ortools_search.py`, and `ortools_model.py` with
     its parts `ortools_nodes.py`, `ortools_duties.py` and `ortools_times.py`;
   - `vroom_search.py` and `vroom_model.py`;
   - `hgs_genetic.py`.
4. `rivals.py` and `warm_up.py`: optional libraries, and compiling before the clock starts.
"""
