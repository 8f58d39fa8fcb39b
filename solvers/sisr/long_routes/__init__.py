"""Annealing on a few long routes, for instances without tanker rules.

Routes are doubly linked rings (`common/tours.py`). A step either removes strings of stops near a
random station and inserts each station again at its cheapest place, or tries a chain of up to four
leg exchanges in the manner of Lin and Kernighan. A chain that does not fit the loads alone is tried
together with earlier ones that may make up for it. Simulated annealing accepts or undoes the step.
The objective is the travel plus a penalty for overload, which adapts. The incumbent is the best
plan met without overload: the one that serves most stations, and among those the cheapest.

Between steps these invariants hold:

- `position`, `carried`, `size`, `travel` and the totals of `Search` agree with the rings.
- No step lowers the number of stations served.

Read the files in this order:

1. `state.py`: what the search knows.
2. `annealing.py`: the loop of steps, and the penalty.
3. `ruin_and_recreate.py`: the first kind of step.
4. `chain.py` and `reconnect.py`: the second kind.
5. `misfits.py`: making two chains at once.
6. `search.py`: the set-up, and the course of a run.
"""
