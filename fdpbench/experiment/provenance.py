"""The machine and the libraries that a run was made with."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from .. import __version__
from .machine import usable_cores, usable_memory

_LIBRARIES = ("numpy", "scipy", "numba", "ortools", "pyvrp", "hygese", "pyvroom", "pulp", "highspy")


@cache
def environment() -> dict[str, Any]:
    """Fit to publish: it holds no host name, user name or path."""
    libraries = {"fdpbench": __version__, "python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):
            libraries[name] = version(name)
    memory = usable_memory() / 2**30
    system = f"{platform.system()} {platform.machine()}"
    machine = f"{_processor()}, {usable_cores()} cores, {memory:.0f} GB, {system}"
    return {"machine": machine, "libraries": libraries}


def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return model[1].strip()
    return platform.processor() or "unknown processor"
