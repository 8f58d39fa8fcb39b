"""What the benchmarks share: their instances, their output, and timing a command."""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

import fdpbench
from fdpbench.catalogue import suites
from fdpbench.experiment.provenance import environment


def options(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--graphs", type=Path, help="the original graphs; default: the built-in suite"
    )
    return parser


def graphs(folder: Path | None, **recipe: float) -> list[fdpbench.Instance]:
    names = [f"dimacs/{name}" for name in suites.members("dimacs")]
    loaded = [
        fdpbench.load(name, **recipe)
        for name in (sorted(folder.glob("*.col")) if folder else names)
    ]
    return sorted(loaded, key=lambda instance: (len(instance.stations), instance.name))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    print(f"\n{environment()['machine']}\n")
    row(*titles)
    row(":--", *["--:"] * (len(titles) - 1))


def timed_command(*arguments: object) -> tuple[str, float, float]:
    """Its output, its seconds, and the gigabytes of its largest process."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "fdpbench", *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return output, time.perf_counter() - began, usage.ru_maxrss / 2**20
