"""Making the runs that a store lacks."""

from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field

from ..catalogue.sources import CataloguedInstance
from ..contract.problem import Problem
from ..contract.python_object import PythonObject
from ..messages.notices import notice
from ..messages.wording import counted
from .checked_run import FAILED, check_run
from .estimate import Progress, estimated_time, shares_of_time
from .machine import usable_cores
from .store import Store
from .task import Task
from .unchecked_run import UncheckedRun
from .workers.cluster import run_on_cluster
from .workers.local import run_locally
from .workers.worker import Limits, Worker, require_jobs


@dataclass(frozen=True)
class Execution:
    """Where and how tasks run. None of it changes what a run computes."""

    jobs: int | None = None
    scheduler: str | None = None
    limits: Limits = field(default_factory=Limits)
    retry_failed: bool = False
    progress: Progress = lambda done, total, share: None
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
    with closing(Runner(store, execution)) as runner:
        missing = runner.missing(tasks)
        if (stored := len(tasks) - len(missing)) > 0:
            notice(f"{stored:,} of {counted(len(tasks), 'run')} are stored already")
        if estimate := estimated_time(missing, None if execution.scheduler else runner.jobs):
            notice(estimate)
        runner.run(missing, execution.progress)


class Runner:
    """It keeps its workers from one list of tasks to the next, until it is closed."""

    def __init__(self, store: Store, execution: Execution) -> None:
        self._store, self._execution = store, execution
        self.jobs = execution.jobs or usable_cores()
        self._workers: list[Worker] = []
        redo = FAILED if execution.retry_failed else ()
        self._stored = {key for key, status in store.statuses().items() if status not in redo}

    def missing(self, tasks: list[Task]) -> list[Task]:
        for column in dict.fromkeys(task.column for task in tasks):
            self._store.add_column(column)
        return [task for task in tasks if task.key not in self._stored]

    def run(self, tasks: list[Task], progress: Progress) -> None:
        if not tasks:
            return
        for source in {task.column: task.spec.source for task in tasks}.values():
            if isinstance(source, PythonObject):
                source.require_portable()
        problems: dict[int, Problem] = {}
        left = Counter(id(task.instance) for task in tasks)

        def prepared() -> Iterator[Task]:
            """Leg costs are computed here, once, and travel to the workers with the instance."""
            for task in tasks:
                if id(task.instance) not in problems:
                    problems[id(task.instance)] = Problem.of(task.instance)
                yield task

        shares, share_done = shares_of_time(tasks), 0.0
        progress(0, len(tasks), share_done)
        with closing(self._finished(prepared(), len(tasks))) as finished:
            for done, (task, unchecked) in enumerate(finished, 1):
                self._store.add_run(check_run(task, problems[id(task.instance)], unchecked))
                self._stored.add(task.key)
                share_done += shares[task.key]
                progress(done, len(tasks), share_done)
                left[id(task.instance)] -= 1
                if not left[id(task.instance)] and len(left) > 1:
                    problems.pop(id(task.instance)).instance.forget_leg_costs()

    def close(self) -> None:
        for worker in self._workers:
            worker.close()

    def _finished(
        self, tasks: Iterator[Task], count: int
    ) -> Generator[tuple[Task, UncheckedRun], None, None]:
        limits, jobs = self._execution.limits, min(self.jobs, count)
        if self._execution.scheduler:
            return run_on_cluster(tasks, self._execution.scheduler, limits)
        self._workers += [Worker(limits, jobs) for _ in range(jobs - len(self._workers))]
        return run_locally(tasks, self._workers[:jobs])
