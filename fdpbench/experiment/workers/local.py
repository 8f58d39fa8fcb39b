"""The back end that runs tasks on this machine."""

import queue
import threading
from collections.abc import Generator, Iterator

from ..task import Task
from ..unchecked_run import UncheckedRun
from .worker import Worker


def run_locally(
    tasks: Iterator[Task], workers: list[Worker]
) -> Generator[tuple[Task, UncheckedRun], None, None]:
    """Each task with its run, as they finish. The caller closes the workers."""
    finished: queue.SimpleQueue[tuple[Task, UncheckedRun] | BaseException | None] = (
        queue.SimpleQueue()
    )
    jobs = len(workers)
    # A worker may be one run ahead of the store, so that a kill costs little and nobody waits.
    places = threading.Semaphore(2 * jobs)
    turn, stopped = threading.Lock(), threading.Event()

    def serve(worker: Worker) -> None:
        try:
            while places.acquire() and not stopped.is_set():
                with turn:
                    task = next(tasks, None)
                if task is None:
                    break
                finished.put((task, worker.run(task)))
            finished.put(None)
        except BaseException as error:
            finished.put(error)

    try:
        for worker in workers:
            threading.Thread(target=serve, args=(worker,), daemon=True).start()
        for _ in workers:
            while (outcome := finished.get()) is not None:
                if isinstance(outcome, BaseException):
                    raise outcome
                yield outcome
                places.release()
    finally:
        stopped.set()
        places.release(jobs)
