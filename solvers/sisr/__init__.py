"""Ruin and recreate with simulated annealing, after Christiaens and Vanden Berghe (2020).

A step removes strings of stops from routes that are near one another, and inserts each station
again at its cheapest place. A worse plan is accepted with a chance that falls with the temperature.
Three searches build on that step, and a run compiles only the one that it uses:

- `one_depot/`: equal vehicles, one depot and no tanker rule. It is the fastest.
- `long_routes/`: other instances without tanker rules, where a few long routes serve everyone.
- `trips/`: all others. It keeps every tanker rule.

Each keeps an incumbent that breaks no rule, whatever its current plan does. With a budget in
evaluations, which here are steps, a run repeats exactly.

Read `sisr.py` first, which chooses the search, then `settings.py` and `schedule.py`, and then the
`__init__.py` of a search.
"""
