"""The paper's Figure 3: convergence with and without the local search."""

import numpy as np

from ..model.instance import Instance
from ..report.tables.grid import Cell, Column, Table, number, text_column
from .claims import within
from .findings import Findings
from .lab import Lab
from .plots import convergence, panels
from .sample import TITLES, versus

_MODES = ("accumulate", "fixed", "off")


def run(lab: Lab) -> Findings:
    return lab.on_each_network(_on)


def _on(lab: Lab, instance: Instance) -> Findings:
    runs, generations = lab.setting((6, 100), (10, 1000))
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
    sides = {"At equal generations, ": samples["off"], "At equal evaluations, ": longer}
    claims = [
        within(context, versus((f"'{mode}'", "'off'"), samples[mode], off))
        for context, off in sides.items()
        for mode in _MODES[:2]
    ]
    return Findings(
        "The local search (Figure 3)",
        f"hcsa with d = 100, dup = 1, τ_B = 5 and ρ = 5.5: {runs} runs of "
        f"{generations:,} generations, as in Figure 3. The local search makes most of a "
        "generation's evaluations, so 'off' also runs for as many evaluations as 'accumulate' "
        "used.",
        claims,
        [Table("With and without the local search", columns, rows)],
        [figure],
    )
