"""What `solve` is asked for, from the command line or from Python."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..catalogue.sources import CataloguedInstance
from ..dispatch.replanning.events import Events
from ..errors import InputError
from ..experiment.specs import NamedSolver
from ..experiment.task import Task
from ..experiment.workers.worker import Worker
from ..formats.instance_files import ReadOptions
from ..messages.notices import notice
from ..model.bracket import Bracket
from ..model.instance import Instance
from ..model.limits import require_amount
from ..model.plan import Plan
from .solve import Solution, best_solution, solve_tasks

CHANGE_PRICE = 5.0
"""What changing one driver's day must gain, in percent of a mean route's travel."""


class Request(NamedTuple):
    solver: NamedSolver
    seed: int
    time_limit: float | None
    max_evals: int | None
    jobs: int
    start: Plan | None
    events: Events
    change_price: float | None
    source: Path | None
    """The instance's file, beside which a published plan may lie."""
    options: ReadOptions

    def answer(self, instance: Instance, workers: Sequence[Worker] = ()) -> Solution:
        def known() -> Bracket:
            try:
                return CataloguedInstance.of(instance, self.source, self.options).bracket
            except InputError as error:  # it must not cost the plan that has been found
                notice(f"the proof is not held against the best-known plan: {error}")
                return Bracket()

        if self.start is None:
            if self.events.now is not None or self.change_price is not None:
                flag = "--change-price" if self.events.now is None else "--now"
                raise InputError(f"{flag} needs the plan that is being driven; name it with --from")
            return best_solution(self._tasks(instance), workers, known)
        from ..dispatch.replanning.begun_day import BegunDay
        from ..dispatch.replanning.replanning import Replanning
        from .replan import replanned

        price = CHANGE_PRICE if self.change_price is None else self.change_price
        require_amount("--change-price", price)
        replanning = Replanning(instance, BegunDay(instance, self.start, self.events), price)
        return replanned(instance, replanning, self._tasks, workers, known)

    def _tasks(self, instance: Instance) -> list[Task]:
        budget = self.seed, self.time_limit, self.max_evals, self.jobs
        return solve_tasks(instance, self.solver, *budget, in_a_hurry=self.events.now is not None)
