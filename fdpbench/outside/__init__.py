"""Solvers that are not Python: a program in any language, and a folder of plans made elsewhere.

Both hand over plans as text. `printed_plans` finds the plans in that text, and `attempt` has the
checker pick the best. `program` reads a program's `.toml` file, `program_run` makes one run of it,
and `process` starts and stops it. `plan_folder` gives each file of a folder to its instance.
"""
