"""How often each solver runs, under which seeds, and for how long."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from ..contract.solver import Solver
from ..errors import InputError
from ..generators.recipe import MAX_SEED
from ..messages.wording import quoted

QUICK_RUNS, QUICK_SECONDS = 3, 1.0
PAPER_RUNS = 30
MAX_RUNS = 1_000_000


class Budget(NamedTuple):
    time_limit: float | None
    max_evals: int | None


@dataclass(frozen=True)
class Protocol:
    runs: int = QUICK_RUNS
    seed: int = 0
    time_limit: float | None = None
    max_evals: int | None = None
    paper_evals: bool = False
    """50,000 evaluations below 100 stations, else 500,000, unless `max_evals` is given."""
    default_seconds: float = QUICK_SECONDS
    """The time limit of a solver that no other limit would stop."""
    time_per_station: float | None = None
    """With it, `time_limit` is the cap."""

    def __post_init__(self) -> None:
        for name in ("runs", "seed", "max_evals", "time_limit", "time_per_station"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, _plain_number(name, value))
        if not 1 <= self.runs <= MAX_RUNS:
            raise InputError(f"--runs is {self.runs}; it must be from 1 to {MAX_RUNS:,}")
        if not 0 <= self.seed <= MAX_SEED - self.runs + 1:
            raise InputError(f"--seed is {self.seed}; the seeds must be from 0 to {MAX_SEED}")
        times = {"--time-limit": self.time_limit, "--time-per-station": self.time_per_station}
        for option, seconds in times.items():
            if seconds is not None and not 0 < seconds < math.inf:
                raise InputError(f"{option} is {seconds}; it must be finite and above 0")
        if self.max_evals is not None and not 1 <= self.max_evals <= 10**18:
            raise InputError(f"--max-evals is {self.max_evals}; it must be from 1 to 10^18")

    @classmethod
    def preset(
        cls, name: str, runs: int | None, seed: int, time_limit: float | None, max_evals: int | None
    ) -> Self:
        """The preset `quick` or `paper`, changed by the options that are not None."""
        if name not in ("quick", "paper"):
            raise InputError(f"the preset is {quoted(name)}; it must be 'quick' or 'paper'")
        if runs is None:
            runs = PAPER_RUNS if name == "paper" else QUICK_RUNS
        return cls(runs, seed, time_limit, max_evals, paper_evals=name == "paper")

    def seeds(self, solver: type[Solver]) -> range:
        return range(self.seed, self.seed + (self.runs if solver.seeded else 1))

    def budget(self, solver: type[Solver], stations: int) -> Budget:
        paper = (50_000 if stations < 100 else 500_000) if self.paper_evals else None
        evals = (self.max_evals or paper) if solver.counts_evaluations else None
        seconds = self.time_limit or (None if evals else self.default_seconds)
        if self.time_per_station:
            seconds = min(round(self.time_per_station * stations, 9), self.time_limit or math.inf)
        return Budget(seconds and float(seconds), evals)

    def describe(self, solver: type[Solver]) -> str:
        """The budget in words. Runs share a column only if these words are the same."""
        seconds, evals = self.budget(solver, 0)
        parts = [f"{seconds:.15g} s"] if seconds else []
        if self.time_per_station:
            cap = [f"at most {self.time_limit:.15g} s"] if self.time_limit else []
            parts = [f"{self.time_per_station:.15g} s a station", *cap]
        if evals:
            parts.append(f"{evals:,} evaluations" if self.max_evals else "the paper's evaluations")
        return ", ".join(parts)


def _plain_number(name: str, value: Any) -> float:
    """A number of numpy's, or of any other kind, as one of Python's, which a store can hold."""
    try:
        if name.startswith("time"):
            return float(value)
        if value == int(value):
            return int(value)
    except (TypeError, ValueError, OverflowError):
        pass
    kind = "number" if name.startswith("time") else "whole number"
    raise InputError(f"{name} is {quoted(value)}; it must be a {kind}")
