"""What `solve` is asked for, from the command line or from Python."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..catalogue.sources import CataloguedInstance
from ..errors import InputError
from ..experiment.specs import NamedSolver
from ..experiment.task import Task
from ..experiment.workers.worker import Worker
from ..formats.instance_files import ReadOptions
from ..messages.notices import notice
from ..model.bracket import Bracket
from ..model.instance import Instance
from ..model.plan import Plan
from .solve import Solution, best_solution, solve_tasks


class Request(NamedTuple):
    solver: NamedSolver
    seed: int
    time_limit: float | None
    max_evals: int | None
    jobs: int
    start: Plan | None
    now: str | float | None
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
            if self.now is not None:
                raise InputError("--now needs the plan that is being driven; name it with --from")
            return best_solution(self._tasks(instance), workers, known)
        from ..dispatch.replanning.replanning import minute_of
        from .replan import replanned

        now = None if self.now is None else minute_of(self.now)
        return replanned(instance, self.start, now, self._tasks, workers, known)

    def _tasks(self, instance: Instance) -> list[Task]:
        return solve_tasks(
            instance, self.solver, self.seed, self.time_limit, self.max_evals, self.jobs
        )
