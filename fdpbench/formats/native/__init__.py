"""fdpbench's own instance and plan files."""
