"""Methods that prove: optimal plans and lower bounds.

    dp/          dynamic programming over subsets; every rule, up to 20 stations
    mip/         a compact mixed-integer program; up to 25 stations
    partition/   branch, cut and price; up to 200 stations
    cpsat/       a constraint program for OR-Tools
    splits/      branching on the assignment of orders, for nearly full tankers
    bound/       a lower bound alone, at any size
    relaxation/  the linear programs and cuts that several of them share

`dp` and `mip` also find the best plan when not every station can be served. The others need a plan
that serves all.

Invariants:
- A bound is on the travel of plans that serve every station. It holds even if the run is cut short.
- A solver that cannot close the gap, for lack of time, memory or precision, claims no optimum.

Read `dp/` first, as it is the simplest. Before `partition/` or `cpsat/`, read `incumbent.py` (the
upper bound, from `sisr`) and `arcs.py`. `highs.py` guards the calls to HiGHS.
"""
