"""report.html: one file that works offline, and its figures as files for a paper."""

import base64
import json
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from ..analysis.compared_instance import ComparedInstance
from ..formats.plumbing.files import slug, write_file
from ..messages.wording import counted, printable
from .figures import comparison as figures
from .figures import style
from .report import Report
from .tables import comparison as tables
from .tables.grid import Cell, Table, number, text_column
from .verdict import verdict


def write_page(report: Report, folder: Path) -> None:
    comparison, ranking = report.comparison, report.ranking
    looks = style.looks(comparison.planners)

    def saved(figure: Figure, name: str, as_pdf: bool = True) -> str:
        write_file(folder / "figures" / f"{name}.png", png := style.rendered(figure, "png"))
        if as_pdf:
            write_file(folder / "figures" / f"{name}.pdf", style.rendered(figure, "pdf"))
        return "data:image/png;base64," + base64.b64encode(png).decode()

    def section(compared: ComparedInstance) -> dict[str, Any]:
        name = f"{slug(compared.label)}-{compared.instance.fingerprint[:8]}"
        # A PDF for each instance would nearly double the time of a report.
        figure = saved(figures.instance_figure(compared, looks), name, as_pdf=False)
        return {
            "facts": _facts(compared),
            "table": tables.details(compared, report.cells),
            "figure": figure,
        }

    with style.drawing():
        profile = saved(figures.performance_profile(comparison.runs, looks), "performance-profile")
        ranked = len(ranking.mean_ranks) > 1
        ranks = ranked and saved(figures.critical_difference(ranking, looks), "critical-difference")
        sections = [section(compared) for compared in comparison.instances]
    environments = {
        json.dumps(r.environment): r.environment for c in comparison.instances for r in c.runs
    }
    templates = Environment(
        loader=PackageLoader("fdpbench.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"printable": printable, "counted": counted}
    page = templates.get_template("report.html").render(
        report=report,
        verdict=verdict(report),
        looks=looks,
        profile=profile,
        ranks=ranks,
        pairs=tables.pairs(ranking),
        sections=sections,
        settings=_settings(report),
        environments=list(environments.values()),
    )
    write_file(folder / "report.html", page)


def _facts(compared: ComparedInstance) -> str:
    instance, (best, proven, bound) = compared.instance, compared.bracket
    sizes = counted(len(instance.stations), "station"), counted(len(instance.vehicles), "vehicle")
    facts = f"{', '.join(sizes)}, {instance.legs} legs; fingerprint {instance.fingerprint}."
    if best:
        travel = number(best.travel).text
        facts += f" The best plan serves {best.served} and travels {travel} ({compared.mark})."
    if bound is not None and not proven:
        facts += f" No plan that serves all travels less than {tables.lower_bound(bound).text}."
    return facts


def _settings(report: Report) -> Table:
    comparison, rows = report.comparison, []
    for solver, run in comparison.solvers.items():
        seeds = sorted(set(comparison.runs.loc[comparison.runs["solver"] == solver, "seed"]))
        in_a_row = len(seeds) > 2 and seeds[-1] - seeds[0] == len(seeds) - 1
        named = f"{seeds[0]} to {seeds[-1]}" if in_a_row else ", ".join(map(str, seeds))
        parameters = ", ".join(f"{name}={value}" for name, value in run.parameters.items())
        rows.append([*map(Cell, (solver, run.version, run.protocol, named, parameters))])
    titles = ("solver", "version", "budget", "seeds", "parameters")
    return Table("Solvers", [*map(text_column, titles)], rows)
