"""Carrying what an experiment found into a best-known record."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from ..analysis.compared_instance import ComparedInstance
from ..analysis.comparison import Comparison
from ..analysis.priorities import breakdown
from ..analysis.refutation import Refuter, Witness, witnesses
from ..catalogue.best_known import BestKnown, read_best_known, write_best_known
from ..experiment.checked_run import CheckedRun
from ..model.bracket import Bracket
from ..model.checker import check
from ..model.instance import Instance
from ..model.ranking import exceeds


def contradictions_with(comparisons: list[Comparison], folder: Path) -> list[str]:
    """Each claim, of a comparison or of the record in `folder`, that any of their plans refutes."""
    instances = [compared for comparison in comparisons for compared in comparison.instances]
    plans: dict[str, list[Witness]] = defaultdict(list)
    held = {}
    for compared in instances:
        entry = read_best_known(folder, compared.instance)
        held[compared.instance.fingerprint] = known = entry.bracket if entry else Bracket()
        plans[compared.instance.fingerprint] += witnesses(compared.runs, known)
    findings = [finding for compared in instances for finding in compared.contradictions]
    for compared in instances:
        refuter = Refuter(compared.label, compared.instance, plans[compared.instance.fingerprint])
        refuter.weigh(f"the record in {folder}", held[compared.instance.fingerprint])
        for run in compared.runs:
            refuter.weigh_run(run)
        findings += refuter.findings
    return [*dict.fromkeys(findings)]


def update_record(comparison: Comparison, folder: Path) -> list[str]:
    """Write each better plan, higher bound and new proof. Returns a line for each change."""
    changes = []
    for compared in comparison.instances:
        instance = compared.instance
        old = read_best_known(folder, instance)
        changes += _write(folder, instance, compared.label, old, new := _improved(compared, old))
        if new and instance.legs == "direct":
            twin = replace(instance, legs="shortest")
            if old := read_best_known(folder, twin):
                label = f"{compared.label} with shortest legs"
                changes += _write(folder, twin, label, old, _carried_over(twin, new, old))
    return changes


def _write(
    folder: Path, instance: Instance, label: str, old: BestKnown | None, new: BestKnown | None
) -> list[str]:
    if not new or new == old:
        return []
    write_best_known(folder, instance, new)
    best, proven, bound = new.bracket
    assert best is not None
    proof = "optimal" if proven else "no bound" if bound is None else f"bound {bound:.10g}"
    served = f"{best.served} served{breakdown(instance, best)}"
    return [f"{label}: {served}, travel {best.travel:.10g}, {proof}"]


def _carried_over(instance: Instance, direct: BestKnown, held: BestKnown) -> BestKnown:
    """A plan for direct legs drives no further along the shortest paths."""
    score = check(instance, direct.plan)
    if score.feasible and held.bracket.best and score.standing.beats(held.bracket.best):
        bracket = Bracket(score.standing, False, held.bracket.bound)
        return BestKnown(bracket, direct.plan, f"{direct.found_by}, for direct legs", held.bound_by)
    return held


def _improved(compared: ComparedInstance, held: BestKnown | None) -> BestKnown | None:
    run = compared.best_run
    if run and run.plan and run.standing:
        if held is None:
            held = BestKnown(Bracket(run.standing), run.plan, _credit(run), None)
        elif held.bracket.best and run.standing.beats(held.bracket.best):
            bracket = Bracket(run.standing, False, held.bracket.bound)
            held = BestKnown(bracket, run.plan, _credit(run), held.bound_by)
    if held is None or held.bracket.best is None:
        return None
    best = held.bracket.best
    for run in compared.runs:
        bracket = held.bracket.merged(Bracket(run.standing, run.status == "optimal", run.bound))
        if best.complete and bracket.bound is not None and not exceeds(best.travel, bracket.bound):
            bracket = Bracket(best, True, best.travel)
        if bracket != held.bracket:
            held = held._replace(bracket=bracket, bound_by=_credit(run))
    return held


def _credit(run: CheckedRun) -> str:
    return f"{run.solver.partition(' [')[0]}, {run.protocol}, seed {run.seed}"
