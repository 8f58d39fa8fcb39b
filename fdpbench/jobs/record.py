"""Carrying what an experiment found into a best-known record."""

from pathlib import Path

from ..analysis.compared_instance import Case
from ..analysis.comparison import Results
from ..catalogue.best_known import Holder, read_entry, write_entry
from ..experiment.checked_run import Record
from ..model.bracket import Known
from ..model.ranking import exceeds


def update_record(results: Results, folder: Path) -> list[str]:
    """Write each better plan, higher bound and new proof. Returns a line for each change."""
    changes = []
    for case in results.cases:
        old = read_entry(folder, case.instance)
        new = _improved(case, old)
        if new and new != old:
            write_entry(folder, case.instance, new)
            best, proven, bound = new.known
            assert best is not None
            proof = "optimal" if proven else "no bound" if bound is None else f"bound {bound:.10g}"
            changes.append(
                f"{case.label}: {best.served} served, travel {best.travel:.10g}, {proof}"
            )
    return changes


def _improved(case: Case, holder: Holder | None) -> Holder | None:
    run = case.best_run
    if run and run.plan and run.standing:
        if holder is None:
            holder = Holder(Known(run.standing), run.plan, _credit(run), None)
        elif holder.known.best and run.standing.beats(holder.known.best):
            known = Known(run.standing, False, holder.known.bound)
            holder = Holder(known, run.plan, _credit(run), holder.bound_by)
    if holder is None or holder.known.best is None:
        return None
    best = holder.known.best
    for run in case.runs:
        known = holder.known.merged(Known(run.standing, run.status == "optimal", run.bound))
        if best.complete and known.bound is not None and not exceeds(best.travel, known.bound):
            known = Known(best, True, best.travel)
        if known != holder.known:
            holder = holder._replace(known=known, bound_by=_credit(run))
    return holder


def _credit(run: Record) -> str:
    return f"{run.solver.partition(' [')[0]}, {run.protocol}, seed {run.seed}"
