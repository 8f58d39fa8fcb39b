"""The few sentences that a report opens with."""

from ..analysis.statistics import ALPHA
from ..messages.wording import counted, listed
from .conditions import conditions
from .report import Report
from .tables.grid import percent


def verdict(report: Report) -> list[str]:
    comparison = report.comparison
    sentences = [f"A proof is refuted. {finding}." for finding in comparison.contradictions]
    sentences += [*_leader(report), *_gaps(report), *conditions(comparison)]
    if short := [str(solver) for solver in report.solvers.query("short + no_plan > 0").index]:
        fewer = "fewer stations than the best plan"
        fewer += ", or stations of lower priority" * comparison.has_priorities
        sentences.append(f"In some runs, {listed(short)} served {fewer}.")
    if failures := comparison.failures:
        names = listed(dict.fromkeys(run.solver for _, run in failures))
        sentences.append(f"{counted(len(failures), 'run')} failed ({names}); they rank last.")
    proven = sum(compared.bracket.proven for compared in comparison.instances)
    instances = counted(len(comparison.instances), "instance")
    new = sum(compared.new_best for compared in comparison.instances)
    sentences.append(
        f"The best plan is proven optimal on {proven} of {instances}"
        + (f", and beats the best known on {new}." if new else ".")
    )
    return sentences


def _leader(report: Report) -> list[str]:
    ranking, instances = report.ranking, counted(len(report.comparison.instances), "instance")
    if len(ranking.mean_ranks) < 2:
        return [f"There is no ranking: {ranking.untested}."]
    best = min(ranking.mean_ranks.values())
    leader, *level = [solver for solver, rank in ranking.mean_ranks.items() if rank == best]
    who = f"{listed([leader, *level])} share the first rank" if level else f"{leader} ranks first"
    first = f"{who} among {len(ranking.mean_ranks)} solvers on {instances} (mean rank {best:.2f})."
    if ranking.untested:
        return [first, f"Whether that is more than chance is not tested: {ranking.untested}."]
    own = [pair for pair in ranking.pairs if pair.first == leader]
    if close := [p.second for p in own if not (p.p < ALPHA and p.wins > p.losses)]:
        return [
            first,
            f"The lead of {leader} over {listed(close)} is not significant at {ALPHA:.0%}.",
        ]
    return [first, f"Its lead over each of the others is significant at {ALPHA:.0%}."]


def _gaps(report: Report) -> list[str]:
    """Only of solvers that have a gap in every run, so that the means can be compared."""
    whole = report.solvers.query("short + no_plan + failed == 0")
    gaps = whole.loc[
        whole["instances"] == len(report.comparison.instances), "mean_gap"
    ].sort_values()
    gaps = gaps.dropna()
    named = [f"{percent(gap).text} for {solver}" for solver, gap in gaps.items()]
    return [f"The mean gap in travel to the best plan is {listed(named)}."] if named else []
