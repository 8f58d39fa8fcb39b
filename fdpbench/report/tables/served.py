"""The cells and notes that say how many stations a plan serves, and how many it is short."""

from ...analysis.compared_instance import ComparedInstance
from ...analysis.comparison import Comparison
from ...analysis.priorities import Shortfall, has_priorities
from ...model.ranking import Standing
from .grid import Cell


def with_priorities(cell: Cell, compared: ComparedInstance, standing: Standing) -> Cell:
    """A count of stations served, and behind it those by priority where they decide the rank."""
    if standing.complete or not has_priorities(compared.instance):
        return cell
    return cell._replace(text=f"{cell.text} ({'+'.join(map(str, standing.by_priority))})")


def counts_note(comparison: Comparison) -> list[str]:
    note = "(2+5+1): the stations served of high, normal and low priority. They rank in this order."
    return [note] if comparison.has_priorities else []


def short_by(compared: ComparedInstance, solver: str) -> Cell | None:
    """What the solver's best run lacks of the best plan; None if it has a gap, or no plan."""
    run, best = compared.best_of.get(solver), compared.bracket.best
    if not (run and run.standing and best):
        return None
    stations, priority = Shortfall.of(run.standing, best)
    if not stations:
        return None
    kind = f" {priority}" if has_priorities(compared.instance) else ""
    return Cell(f"{stations}{kind} short")


def short_note(comparison: Comparison) -> list[str]:
    note = (
        "Under priorities, a plan is short if it serves fewer stations than the best plan of the "
        "highest priority in which the two differ, however many it serves in all."
    )
    return [note] if comparison.has_priorities else []
