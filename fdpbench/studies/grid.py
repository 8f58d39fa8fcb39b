"""The grid of dup and τ_B that the paper's Tables 2 and 3 run over."""

from itertools import product

from ..report.tables.grid import Cell, Column

DUPS = (1, 5, 10)
GRID = list(product(DUPS, ("5", "20", "inf")))
COLUMNS = [Column("dup"), Column("τ_B")]
LABELS = [f"{dup}\n{tau.replace('inf', '∞')}" for dup, tau in GRID]
AXIS = "dup, and under it τ_B"


def specs(settings: str) -> list[str]:
    return [f"hcsa:dup={dup}:tau={tau}:{settings}" for dup, tau in GRID]


def heads() -> list[list[Cell]]:
    return [[Cell(str(dup), dup), Cell(tau, float(tau))] for dup, tau in GRID]
