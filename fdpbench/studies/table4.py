"""The paper's Table 4 under its protocol, beside the published figures."""

from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..contract.registry import PAPER_SOLVERS
from ..experiment.protocol import Protocol
from ..messages.wording import counted, listed
from ..model.checker import fitness_of
from ..model.instance import Instance
from ..model.ranking import percent_above
from ..rendering.style import PALETTE, label
from ..report.tables.grid import Cell, Column, Table, number, share, text_column
from .findings import Findings
from .lab import Lab, paper_instances
from .sample import Sample

_FIXED = "hcsa:local_search=fixed"
_READINGS = {solver: solver for solver in PAPER_SOLVERS} | {
    _FIXED: "hcsa",
    "dbp:reading=nearest": "dbp",
}
"""Each spec, and the column of the paper that it is a reading of."""
_RESULTS = [f"{solver} {what}" for solver in _READINGS for what in ("served", "fitness")]


def run(lab: Lab) -> Findings:
    catalogued = lab.catalogued or paper_instances(["dimacs"])
    protocol = lab.setting(
        Protocol(3, max_evals=50_000), Protocol.preset("paper", None, 0, None, None)
    )
    samples = lab.run_all(catalogued, list(_READINGS), protocol)
    instances = [member.instance for member in catalogued]
    here, paper = pd.DataFrame(map(_best_runs, samples)), _published(instances)
    budget = lab.setting(
        "50,000 evaluations", "50,000 evaluations below 100 stations, else 500,000"
    )
    return Findings(
        "Table 4, beside the published figures",
        f"{protocol.runs} runs of {budget}, on {counted(len(catalogued), 'instance')}. The paper's "
        "weights are not published, so compare the findings and not the values. An instance is set "
        "beside the paper's graph with as many vertices and edges; rand* and geo* are stand-ins.",
        [
            *_who_serves_all(here, paper, samples),
            *(
                line
                for hcsa in ("hcsa", _FIXED)
                for line in _who_wins(hcsa, instances, here, paper, samples)
            ),
        ],
        [_table(instances, here, paper), _reliability(samples), _generations(instances, samples)],
        [_figure(instances, here, paper)],
    )


def _published(instances: list[Instance]) -> pd.DataFrame:
    with files(__package__).joinpath("table4_published.csv").open(encoding="utf-8") as text:
        table = pd.read_csv(text, comment="#", index_col=["stations", "roads"])
    sizes = [(len(instance.stations), instance.network.road_count) for instance in instances]
    table = table.reindex(pd.MultiIndex.from_tuples(sizes)).reset_index(drop=True)
    for spec, solver in _READINGS.items():
        table[[f"{spec} served", f"{spec} fitness"]] = table[
            [f"{solver} served", f"{solver} fitness"]
        ]
    return table


def _best_runs(samples: dict[str, Sample]) -> dict[str, Any]:
    row = dict.fromkeys(_RESULTS, np.nan)
    for solver, sample in samples.items():
        if best := sample.best:
            row[f"{solver} served"] = best.served
            if best.complete:
                row[f"{solver} fitness"] = fitness_of(best.stations, best.served, best.cost)
    return row


def _who_serves_all(
    here: pd.DataFrame, paper: pd.DataFrame, samples: list[dict[str, Sample]]
) -> list[str]:
    return [
        f"The best run of {solver} serves every station on {here[f'{solver} fitness'].count()} of "
        f"{len(samples)} instances; in the paper, on {paper[f'{solver} fitness'].count()} of "
        f"{paper['instance'].count()}."
        for solver in _READINGS
    ]


def _who_wins(
    hcsa: str,
    instances: list[Instance],
    here: pd.DataFrame,
    paper: pd.DataFrame,
    samples: list[dict[str, Sample]],
) -> list[str]:
    def wins(table: pd.DataFrame) -> int:
        others = table[[f"{solver} fitness" for solver in PAPER_SOLVERS[1:]]].min(axis=1)
        return int((table[f"{hcsa} fitness"] < others.fillna(np.inf)).sum())

    bests = [(own["ga"].best, own[hcsa].best) for own in samples]
    further = pd.Series(
        [
            percent_above(a.travel, b.travel)
            for a, b in bests
            if a and b and a.complete and b.complete
        ]
    )
    lost = [instances[row].name for row in np.flatnonzero(_lead(here, hcsa) < 0)]
    by_mean = sum(own[hcsa].fitness.mean() < own["ga"].fitness.mean() for own in samples)
    return [
        f"By the best run, {hcsa} beats ga and the baselines on {wins(here)} of "
        f"{len(here)} instances; in the paper, on {wins(paper)} of {paper['instance'].count()}."
        + (f" ga wins on {listed(lost, 30)}." if lost else ""),
        f"By the mean fitness of the runs, {hcsa} beats ga on {by_mean} of {len(here)} instances.",
        f"The best fitness of ga differs from that of {hcsa} by a median of "
        f"{_lead(here, hcsa).median():+.2f}%; in the paper, by {_lead(paper).median():+.2f}%. "
        f"In travel it is {further.median():+.1f}% here.",
    ]


def _lead(table: pd.DataFrame, hcsa: str = "hcsa") -> "pd.Series[float]":
    return 100 * (table["ga fitness"] / table[f"{hcsa} fitness"] - 1)


def _generations(instances: list[Instance], samples: list[dict[str, Sample]]) -> Table:
    solvers = "hcsa", _FIXED, "ga"
    rows = [
        [
            Cell(instance.name),
            *(number(np.median(own[s].counter("generations")), 0) for s in solvers),
        ]
        for instance, own in zip(instances, samples, strict=True)
        if all(own[solver].best for solver in solvers)
    ]
    note = "Of the median run. In up to τ_B = 15 generations, no cell of hcsa dies of age."
    return Table("Generations", [text_column("instance"), *map(Column, solvers)], rows, [note])


def _table(instances: list[Instance], here: pd.DataFrame, paper: pd.DataFrame) -> Table:
    columns = [text_column("instance"), Column("|V|")]
    titles = ("Γ", "best", "paper Γ", "paper best")
    columns += [Column(title, solver) for solver in _READINGS for title in titles]
    rows = [
        [Cell(instance.name), number(len(instance.stations))]
        + [
            number(table[f"{solver} {what}"][row], digits)
            for solver in _READINGS
            for table in (here, paper)
            for what, digits in (("served", 0), ("fitness", 2))
        ]
        for row, instance in enumerate(instances)
    ]
    note = "Γ: stations served by the best run. best: its fitness, if it serves all."
    return Table("Here and in the paper", columns, rows, [note], fixed=2)


def _reliability(samples: list[dict[str, Sample]]) -> Table:
    rows = []
    for solver in _READINGS:
        pooled = Sample.pooled(own[solver] for own in samples)
        evaluations = sum(run.evaluations or 0 for run in pooled.runs)
        seconds = number(pooled.seconds * len(pooled.runs), 1)
        rows.append(
            [
                Cell(solver),
                share(len(pooled.travel), len(pooled.runs)),
                number(evaluations),
                seconds,
            ]
        )
    return Table(
        "All runs",
        [text_column("solver"), *map(Column, ("all served", "evaluations", "seconds"))],
        rows,
    )


def _figure(instances: list[Instance], here: pd.DataFrame, paper: pd.DataFrame) -> Figure:
    figure = Figure((7.5, 1.3 + 0.2 * len(instances)), layout="constrained")
    axes, rows = figure.subplots(), range(len(instances))
    axes.plot(_lead(here), rows, "o", color=PALETTE[0], label="here")
    axes.plot(
        _lead(here, _FIXED), rows, "x", color=PALETTE[2], label="here, with local_search=fixed"
    )
    axes.plot(
        _lead(paper).where(_lead(paper) < 100),
        rows,
        "s",
        color=PALETTE[1],
        fillstyle="none",
        label="the paper",
    )
    axes.axvline(0, color="#999999", linewidth=0.8)
    axes.set_yticks(rows, [label(instance.name, 24) for instance in instances])
    axes.set(
        xlabel="best fitness of ga above that of hcsa (%), up to 100%", ylim=(len(rows) - 0.5, -0.5)
    )
    axes.grid(axis="y", color="#eeeeee")
    figure.legend(loc="outside upper center", ncols=3)
    return figure
