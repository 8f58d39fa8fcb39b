"""What the benchmarks share: their instances, their output, and timing a command."""

import argparse
import subprocess
import sys
from pathlib import Path

import fdpbench
from fdpbench.catalogue import suites
from fdpbench.experiment.provenance import environment

# Linux counts a parent's memory as its child's, so a small process starts the command.
_METER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stderr=subprocess.DEVNULL, check=True)
seconds = time.perf_counter() - began
print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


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
    command = [sys.executable, "-m", "fdpbench", *map(str, arguments)]
    done = subprocess.run([sys.executable, "-c", _METER, *command], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"failed: {' '.join(command)}")
    seconds, kilobytes = map(float, done.stderr.split())
    return done.stdout, seconds, kilobytes / 2**20
