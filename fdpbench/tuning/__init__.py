"""Tuning a solver's parameters with Optuna, and judging the winner on other instances.

`space` reads what may vary. `search` has Optuna propose settings, and drops hopeless ones early.
`scoring` makes the runs and turns them into gaps, `judgement` compares the winner with the
defaults, and `tune` puts these together.

Optuna keeps no state between commands. It is seeded, and stored runs give the same scores again, so
a command that resumes proposes the same settings and finds their runs in the store.
"""
