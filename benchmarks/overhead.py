"""What the bench itself costs: each run, a report, its help, and the overrun of a time limit."""

import tempfile

import fdpbench

from .common import header, row, timed_command

RUNS = 10_000
LIMITS = (0.1, 1.0)


def main() -> None:
    timed_command("solve", "tiny/random-6", "--solver", "naive")  # compiles, if it must
    header("what", "time")
    row("`fdpbench --help`", f"{min(timed_command('--help')[1] for _ in range(5)):.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        experiment = "--instances", "dimacs/queen6_6", "--solvers", "naive", "--runs", RUNS
        seconds = timed_command("compare", *experiment, "--out", folder)[1]
    row(
        f"one of {RUNS:,} runs of `naive`, with its plan file and the report",
        f"{1000 * seconds / RUNS:.1f} ms",
    )
    header("solver", *(f"longest overrun of {limit:g} s" for limit in LIMITS))
    instances = [
        fdpbench.load(f"dimacs/{name}") for name in ("queen6_6", "rand125-6961", "queen16_16")
    ]
    for solver in ("hcsa", "ga", "sisr", "pyvrp", "ortools", "bound"):
        overruns = (
            max(fdpbench.solve(i, solver, time_limit=limit).seconds - limit for i in instances)
            for limit in LIMITS
        )
        row(solver, *(f"{1000 * overrun:.0f} ms" for overrun in overruns))


if __name__ == "__main__":
    main()
