"""The solvers of Pavone, Costanza and Cutello (2015): searches over permutations of the stations.

A decoder, the paper's assignment scheme, turns a permutation into routes. It appends each station
in turn to a vehicle that can take it: the one with the most room among those that serve a
neighbour; else the nearest within a few hops; else a random idle one; else the nearest within more
hops. Failing all that, the station is unassigned. The fitness is the cost per station served, with
a penalty for the unassigned, each of which counts as many times as its priority is worth.

HCSA is a clonal selection algorithm, whose individuals are called cells. Each generation clones
every cell, mutates the clones (the fitter, the fewer swaps), runs a local search by swaps on the
best clone, removes old cells, and selects the best. The genetic algorithm uses tournaments and
order crossover. Each baseline decodes one permutation.

Invariants:
- Every decoded plan keeps every rule. Only the number of stations served varies.
- One evaluation is one decode, in the local search too.
- Decoding draws random numbers, so the incumbent is kept as routes, not as a permutation.
- The incumbent is the best by the bench's ranking (most stations, by priority; then least cost),
  not by fitness.

Reading order:
1. `draft.py`, `neighbourhood.py` and `assignment.py`: the decoder. `tanker_assignment.py` is the
   same under the tanker rules.
2. `evaluation.py` and `cells.py`: the fitness, the budget and a population.
3. `immune_operators.py` and `hcsa.py`; then `ga.py` and `baselines.py`.
4. `base.py`: the shared parameters, and running a compiled search to its limits.
5. `routes/`: a variant of HCSA that is not in the paper.
"""
