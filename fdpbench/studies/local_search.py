"""The paper's Figure 3: convergence with and without the local search."""

import numpy as np

from ..report.tables.grid import Cell, Column, Table, number, text_column
from .findings import Findings
from .lab import Lab
from .plots import convergence, panels
from .sample import TITLES, versus

_MODES = ("accumulate", "fixed", "off")


def run(lab: Lab) -> Findings:
    instance, (runs, generations) = lab.instance(), lab.setting((4, 100), (10, 1000))
    base = "hcsa:dup=1:tau=5:local_search="
    specs = [f"{base}{mode}:generations={generations}" for mode in _MODES]
    samples = dict(zip(_MODES, lab.run(instance, specs, runs), strict=True))
    budget = max(run.evaluations or 1 for run in samples["accumulate"].runs)
    equal = "off, equal evaluations"
    (longer,) = lab.run(instance, [f"{base}off"], runs, budget)
    figure, (left, right) = panels(2)
    convergence(left, samples, "iteration")
    convergence(
        right, {mode: samples[mode] for mode in _MODES[:2]} | {"off": longer}, "evaluations"
    )
    samples[equal] = longer
    columns = [text_column("local search"), *map(Column, TITLES), Column("evaluations")]
    rows = [
        [Cell(name), *sample.cells(), number(np.mean([r.evaluations or 0 for r in sample.runs]), 0)]
        for name, sample in samples.items()
    ]
    pairs = [("accumulate", "off"), ("fixed", "off"), ("accumulate", "fixed")]
    pairs += [("accumulate", equal), ("fixed", equal)]
    return Findings(
        "The local search (Figure 3)",
        f"hcsa on {instance.name} with d = 100, dup = 1, τ_B = 5 and ρ = 5.5: {runs} runs of "
        f"{generations:,} generations. The local search makes most of a generation's evaluations, "
        "so 'off' also runs for as many evaluations as 'accumulate' used.",
        [versus((f"'{a}'", f"'{b}'"), samples[a], samples[b]) for a, b in pairs],
        [Table("With and without the local search", columns, rows)],
        figure,
    )
