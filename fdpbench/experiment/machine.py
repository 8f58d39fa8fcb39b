"""The cores and the memory that this process may use, within a container's or a job's limits."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

ROOT = Path("/")


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = [*_limits("", "cpu.max"), *_limits("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")]
    return max(1, min([cores or 1, *(math.floor(quota / period) for quota, period in quotas)]))


def usable_memory() -> int:
    limits = [*_limits("", "memory.max"), *_limits("memory", "memory.limit_in_bytes")]
    return min([int(psutil.virtual_memory().total), *(limit for (limit,) in limits)])


def _limits(controller: str, *names: str) -> Iterator[list[int]]:
    """The numbers in these files of each Linux control group that sets a limit on this process.

    Version 2 of the control groups has no name for its controller.
    """
    for folder in _groups(controller):
        with suppress(OSError, ValueError):  # "max" means no limit, and so does -1
            values = [int(word) for name in names for word in (folder / name).read_text().split()]
            if values and min(values) > 0:
                yield values


def _groups(controller: str) -> Iterator[Path]:
    with suppress(OSError):
        for line in (ROOT / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if controller in controllers.split(","):
                group = PurePosixPath(name.lstrip("/"))
                for level in (group, *group.parents):
                    yield ROOT / "sys/fs/cgroup" / controller / level
