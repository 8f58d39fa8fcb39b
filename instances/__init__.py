"""Data that ships with fdpbench: built-in suites, best-known plans and worked examples."""
