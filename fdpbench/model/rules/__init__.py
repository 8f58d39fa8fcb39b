"""The rules of real tankers. Each module has a rule's data, its check and its wording."""

RULES = ("products", "compartments", "reloads", "times", "access", "vehicle costs")
"""Public. Users' solvers declare `tanker_rules = RULES`, so it must never gain a name."""

FURTHER_RULES = ("windows", "priorities", "terminals", "breaks")
ALL_RULES = (*RULES, *FURTHER_RULES)
