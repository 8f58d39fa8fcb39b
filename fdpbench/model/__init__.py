"""The problem: instances, plans, leg costs and the checker. No I/O."""
