"""`python -m fdpbench`."""

from .cli.app import main

main()
