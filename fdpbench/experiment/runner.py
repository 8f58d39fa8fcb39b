"""Making the runs that a store lacks."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field

from ..catalogue.sources import CataloguedInstance
from ..contract.problem import Problem
from ..messages.notices import notice
from ..messages.wording import counted
from .checked_run import FAILED, check_run
from .machine import usable_cores
from .store import Store
from .task import Task
from .workers.cluster import run_on_cluster
from .workers.local import run_locally
from .workers.worker import Limits, require_jobs


@dataclass(frozen=True)
class Execution:
    """Where and how tasks run. None of it changes what a run computes."""

    jobs: int | None = None
    scheduler: str | None = None
    limits: Limits = field(default_factory=Limits)
    retry_failed: bool = False
    progress: Callable[[int, int], None] = lambda done, total: None
    overwrite: bool = False
    """Whether the output may replace files of another kind in its folder."""

    def __post_init__(self) -> None:
        require_jobs(1 if self.jobs is None else self.jobs)


def run_missing(
    store: Store, catalogued: Iterable[CataloguedInstance], tasks: list[Task], execution: Execution
) -> None:
    """Run each task that the store does not hold, and store each as it finishes."""
    for member in catalogued:
        store.add_instance(member)
    for column in dict.fromkeys(task.column for task in tasks):
        store.add_column(column)
    redo = FAILED if execution.retry_failed else ()
    stored = {key for key, status in store.statuses().items() if status not in redo}
    missing = [task for task in tasks if task.key not in stored]
    if len(missing) < len(tasks):
        notice(f"{len(tasks) - len(missing):,} of {counted(len(tasks), 'run')} are stored already")
    if not missing:
        return
    problems: dict[int, Problem] = {}
    left = Counter(id(task.instance) for task in missing)

    def prepared() -> Iterator[Task]:
        """Leg costs are computed here, once, and travel to the workers with the instance."""
        for task in missing:
            if id(task.instance) not in problems:
                problems[id(task.instance)] = Problem.of(task.instance)
            yield task

    if execution.scheduler:
        finished = run_on_cluster(prepared(), execution.scheduler, execution.limits)
    else:
        jobs = min(execution.jobs or usable_cores(), len(missing))
        finished = run_locally(prepared(), jobs, execution.limits)
    execution.progress(0, len(missing))
    with closing(finished):
        for done, (task, unchecked) in enumerate(finished, 1):
            store.add_run(check_run(task, problems[id(task.instance)], unchecked))
            execution.progress(done, len(missing))
            left[id(task.instance)] -= 1
            if not left[id(task.instance)] and len(left) > 1:
                problems.pop(id(task.instance)).instance.forget_leg_costs()
