"""The paper's Figure 2: the mutation rate and the number of swaps against fitness."""

from typing import Any

import numpy as np

from ..contract.registry import parse_spec
from ..rendering.style import logarithmic, looks
from ..report.tables.grid import Column, Table, number
from .findings import Findings
from .lab import Lab
from .plots import panels

_RHOS = (2.0, 4.0, 5.5, 8.0)
_SIZES = (36, 82, 256)


def run(lab: Lab) -> Findings:
    sizes = sorted({len(member.instance.stations) for member in lab.catalogued}) or list(_SIZES)
    solvers: dict[float, Any] = {rho: parse_spec(f"hcsa:rho={rho}").build() for rho in _RHOS}
    figure, (left, right) = panels(2)
    fitness = np.linspace(0, 1, lab.setting(101, 1001))
    for (rho, solver), look in zip(solvers.items(), looks(map(str, _RHOS)).values(), strict=True):
        rates = [solver.mutation(value, 1)[0] for value in fitness]
        left.plot(fitness, rates, color=look.colour, label=f"ρ = {rho:g}")
        for n, dashes in zip(sizes[::-1], ("-", "--", ":"), strict=False):
            swaps = [solver.mutation(value, n)[1] for value in fitness]
            name = f"n = {n}" if rho == _RHOS[0] else None
            right.plot(fitness, swaps, color=look.colour, linestyle=dashes, label=name)
    left.set(xlabel="normalised fitness", ylabel="mutation rate α (Eq. 3)")
    right.set(xlabel="normalised fitness", ylabel="swaps (Eq. 4)")
    logarithmic(right, "y")
    for axes in (left, right):
        axes.axvline(1 - solvers[5.5].theta, color="#999999", linewidth=0.8, label="the best cell")
        axes.legend()
    columns = [Column("ρ"), Column("normalised fitness"), Column("α")]
    columns += [Column(f"n = {n}", "swaps") for n in sizes]
    rows = [
        [
            *(number(rho), number(value), number(solver.mutation(value, 1)[0], 4)),
            *(number(solver.mutation(value, n)[1]) for n in sizes),
        ]
        for rho, solver in solvers.items()
        for value in (0.0, 0.25, 0.5, 0.75, 1.0)
    ]
    default: Any = parse_spec("hcsa").build()
    fewest = ", ".join(f"{default.mutation(1 - default.theta, n)[1]} at n = {n}" for n in sizes)
    return Findings(
        "Mutation rate and swaps (Figure 2)",
        "The values come from the functions that hcsa itself calls. No search is run.",
        [
            f"With Θ = {default.theta:g}, the best cell's normalised fitness is "
            f"{1 - default.theta:g}, so the curves to the right of that are never used.",
            f"With ρ = {default.rho:g}, a clone of the best cell gets this many swaps: {fewest}.",
        ],
        [Table("Mutation rate α and number of swaps", columns, rows, fixed=2)],
        [figure],
    )
