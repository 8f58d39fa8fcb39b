"""What the linear relaxations of `bound`, `splits` and `partition` share.

A link is an edge where costs are symmetric, and else an arc. A cut says that a set S of stations
which needs r vehicles holds at most |S| - r links. Separation looks for sets that break this in the
support graph: the links that a fractional solution uses.

Invariants:
- A link costs no more than any leg that it stands for.
- Separation is heuristic. It may miss a broken cut, but each cut that it finds is valid.

Read `links.py`, `separation.py`, and then `linear_program.py`, a thin layer over HiGHS.
"""
