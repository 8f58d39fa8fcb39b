"""The rules of real tankers. Each module has a rule's data, its check and its wording."""

RULES = ("products", "compartments", "reloads", "times", "access", "vehicle costs")
