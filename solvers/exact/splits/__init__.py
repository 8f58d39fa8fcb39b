"""The solver `splits`: branch and bound over the ways to share out the orders.

When a few equal tankers are nearly full, few partitions of the orders fit, and all of these splits
can be listed. A node of the tree holds some of them. Its bound comes from a linear program in which
each vehicle has its own edges, and may serve only the orders that one of those splits gives it.
The search branches on an order's vehicle until one split is left, and then on fractional variables.
The first incumbent comes from `sisr`.

Invariants:
- Each split appears under one numbering of the vehicles, and in one child of a node.
- Costs are symmetric and whole, so a node is pruned unless it may beat the incumbent by 1.

Read `splits.py`, and then `fleet_model.py`.
"""
