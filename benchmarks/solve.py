"""The command `solve`: how soon it searches, and what a second core gains."""

import json
import os
import statistics
import tempfile
from pathlib import Path

from .common import header, row, timed_command

SECONDS, SEEDS = 1, range(0, 8, 2)
KINDS = {
    "long routes": ("--stations", 150, "--slack", 0.2),
    "short routes": ("--stations", 150, "--vehicles", 15, "--depot", "--slack", 10),
    "a working day": ("--stations", 100, "--day"),
}
LARGE_SECONDS = 3
LARGE = {
    "a working day of 500 stations": ("--stations", 500, "--terminals", 3),
    "a working day of 1,000 stations": ("--stations", 1000, "--terminals", 6),
    "1,000 stations from one depot": (
        "--stations",
        1000,
        "--vehicles",
        80,
        "--depot",
        "--slack",
        10,
    ),
}


def start_up(instance: Path) -> tuple[str, str]:
    """With an empty cache of compiled code, and then with a full one."""
    os.environ["NUMBA_CACHE_DIR"] = str(instance.with_suffix(".cache"))
    first, *later = (timed_command("solve", instance, "--max-evals", 1)[1] for _ in range(3))
    return f"{first:.1f} s", f"{min(later):.1f} s"


def travel(instance: Path, seed: int, jobs: int, seconds: float = SECONDS) -> float:
    options = "--seed", seed, "--jobs", jobs, "--time-limit", seconds, "--json"
    return json.loads(timed_command("solve", instance, *options)[0])["travel"]


def gains(instance: Path) -> tuple[str, str]:
    """The change in mean travel from twice the time, and from a second core."""
    budgets = (1, LARGE_SECONDS), (1, 2 * LARGE_SECONDS), (2, LARGE_SECONDS)
    rounds = [[travel(instance, seed, *budget) for budget in budgets] for seed in SEEDS]
    plain, longer, shared = map(statistics.mean, zip(*rounds, strict=True))
    return f"{longer / plain - 1:+.2%}", f"{shared / plain - 1:+.2%}"


def main() -> None:
    header("instance", "first `solve`", "later `solve`", "travel with `--jobs 2`")
    with tempfile.TemporaryDirectory() as folder:
        for number, (kind, options) in enumerate(KINDS.items()):
            instance = Path(folder) / f"{number}.json"
            timed_command("generate", *options, "--out", instance)
            times = start_up(instance)
            ratios = [travel(instance, seed, 2) / travel(instance, seed, 1) for seed in SEEDS]
            row(kind, *times, f"{statistics.mean(ratios) - 1:+.2%}")
        header(f"instance, at {LARGE_SECONDS} s", "twice the time", "`--jobs 2`")
        for kind, options in LARGE.items():
            instance = Path(folder) / f"{kind}.json"
            timed_command("generate", *options, "--out", instance)
            row(kind, *gains(instance))


if __name__ == "__main__":
    main()
