"""The paper's Table 3: dup and τ_B, with equal and with mixed capacities."""

from dataclasses import replace

import numpy as np
from scipy import stats

from ..generators.synthetic import mixed_fleet
from ..model.instance import Instance
from ..report.tables.grid import Column, Table
from . import grid
from .claims import Claim
from .findings import Findings
from .lab import Lab
from .plots import panels, travel_strips
from .sample import TITLES, Sample, ranks_of

_RHO = {"equal": 4, "mixed": 5.5}


def run(lab: Lab) -> Findings:
    return lab.on_each_network(_on)


def _on(lab: Lab, instance: Instance) -> Findings:
    runs, generations = lab.setting((2, 20), (10, 300))
    cells = {
        kind: lab.run(variant, grid.specs(f"rho={_RHO[kind]}:generations={generations}"), runs)
        for kind, variant in _fleets(instance).items()
    }
    figure, (axes,) = panels(1)
    travel_strips(axes, grid.LABELS, cells)
    axes.set_xlabel(grid.AXIS)
    columns = [*grid.COLUMNS, *(Column(title, kind) for kind in cells for title in TITLES)]
    rows = [
        [*head, *equal.cells(), *mixed.cells()]
        for head, equal, mixed in zip(grid.heads(), *cells.values(), strict=True)
    ]
    return Findings(
        "dup and τ_B (Table 3)",
        f"hcsa with d = 100: {runs} runs of {generations} generations, with "
        "ρ = 4 for equal capacities and ρ = 5.5 for mixed ones of the same total. As in the paper, "
        "a larger dup gets more evaluations. The paper stops after 100 generations.",
        [_effect(kind, samples, axis) for kind, samples in cells.items() for axis in (0, 1)],
        [Table("dup and τ_B, with equal and mixed capacities", columns, rows, fixed=2)],
        [figure],
    )


def _fleets(instance: Instance) -> dict[str, Instance]:
    fleet = instance.vehicles
    if len({vehicle.capacity for vehicle in fleet}) == 1:
        equal, mixed = fleet, mixed_fleet(fleet, np.random.RandomState(0))
    else:
        mean = float(np.mean([vehicle.capacity for vehicle in fleet]))
        equal, mixed = tuple(replace(vehicle, capacity=mean) for vehicle in fleet), fleet
    fleets = {"equal": equal, "mixed": mixed}
    return {
        k: replace(instance, name=f"{instance.name}-{k}", vehicles=v) for k, v in fleets.items()
    }


def _effect(kind: str, samples: list[Sample], axis: int) -> Claim:
    """Which value of dup (axis 0) or τ_B (axis 1) ranks best, over all values of the other."""
    values = list(dict.fromkeys(setting[axis] for setting in grid.GRID))
    pairs = list(zip(grid.GRID, samples, strict=True))
    ranks = ranks_of([Sample.pooled(s for at, s in pairs if at[axis] == value) for value in values])
    order = [str(values[index]) for index in np.argsort([own.mean() for own in ranks])]
    p = stats.kruskal(*ranks).pvalue if np.ptp(np.concatenate(ranks)) else 1.0
    name = ("dup", "τ_B")[axis]
    found = f"{name} ranks in the order {', '.join(order)}, the best first"
    context = f"With {kind} capacities, "
    return Claim(found, f"among the values of {name}", "Kruskal-Wallis test", float(p), context)
