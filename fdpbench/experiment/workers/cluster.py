"""The back end that runs tasks on a Dask cluster. Nothing travels through a file system."""

import itertools
import pickle
import queue
import uuid
import warnings
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from ... import __version__
from ...errors import InputError, located
from ...messages.notices import notice
from ...model.instance import Instance
from ..machine import usable_memory
from ..task import Task
from ..unchecked_run import UncheckedRun, ended
from .worker import Limits, Worker

_CONNECT_SECONDS = 10
_TASKS_AHEAD = 500

# On a Dask worker: the child processes that no thread is using. They end when the worker does.
_idle: dict[Limits, "queue.SimpleQueue[Worker]"] = {}


def run_on_cluster(
    tasks: Iterator[Task], address: str, limits: Limits
) -> Generator[tuple[Task, UncheckedRun], None, None]:
    """Each task with its run, as they finish. Dask reruns the tasks of a worker that dies."""
    with _connect(address) as client:
        from distributed import as_completed

        if not client.nthreads():
            notice(f"{address} has no workers yet; waiting for them")
        for found in client.run(version, "fdpbench", on_error="ignore").values():
            _require_same("fdpbench", __version__, found)
        submitted = _submit_all(client, tasks, limits)
        waiting: dict[Any, Task] = {}
        finished = as_completed(loop=client.loop)
        while True:
            for future, task in itertools.islice(submitted, _TASKS_AHEAD - len(waiting)):
                waiting[future] = task
                finished.add(future)
            if not waiting:
                return
            future = next(finished)
            yield waiting.pop(future), _outcome(future, address)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'fdpbench[cluster]'") from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers ({error})") from None


def _submit_all(client: Any, tasks: Iterator[Task], limits: Limits) -> Iterator[tuple[Any, Task]]:
    instance, remote = None, None
    for task in tasks:
        if task.instance is not instance:
            # As a task and not as scattered data, an instance outlives the worker that held it.
            instance = task.instance
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                remote = client.submit(pickle.loads, pickle.dumps(instance), key=_key("instance"))
        bare = pickle.dumps((replace(task, instance=None), limits))  # type: ignore[arg-type]
        yield client.submit(_run_remotely, remote, bare, __version__, key=_key("run")), task


def _key(kind: str) -> str:
    return f"fdpbench-{kind}-{uuid.uuid4().hex}"


def _run_remotely(instance: Instance, bare: bytes, ours: str) -> UncheckedRun:
    from distributed import get_worker

    _require_same("fdpbench", ours, __version__)
    task, limits = pickle.loads(bare)
    if task.spec.source:
        with located(f"a worker cannot run {task.spec.label}, which must be installed there too"):
            task.spec.source.require_here()
    idle = _idle.setdefault(limits, queue.SimpleQueue())
    try:
        worker = idle.get_nowait()
    except queue.Empty:
        worker = Worker(limits, _sharers(get_worker()))
    try:
        run = worker.run(replace(task, instance=instance))
        _require_same(task.spec.label, task.spec.version, run.version or task.spec.version)
        return run
    finally:
        idle.put(worker)


def _require_same(what: str, ours: str, theirs: str) -> None:
    if theirs != ours:
        raise InputError(f"a worker has {what} {theirs}, and this machine {ours}; install the same")


def _sharers(host: Any) -> float:
    """Into how many parts the machine's memory goes: Dask's threads share the limit of a worker."""
    workers = max(1, usable_memory() / (host.memory_manager.memory_limit or usable_memory()))
    return float(host.state.nthreads * workers)


def _outcome(future: Any, address: str) -> UncheckedRun:
    from distributed import KilledWorker

    try:
        return future.result()  # type: ignore[no-any-return]
    except KilledWorker:
        return ended("error", "each Dask worker that took this run died")
    except InputError as error:
        raise InputError(f"--scheduler {address}: {error}") from None
    except (CancelledError, Exception) as error:
        raise InputError(
            f"--scheduler {address}: the cluster failed ({type(error).__name__}: {error}). "
            "The finished runs are stored, and the same command does the rest"
        ) from None
