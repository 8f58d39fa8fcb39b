"""The solver contract. A solver returns routes and never a score."""

import dataclasses
import inspect
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, TypeAlias, dataclass_transform

from .problem import Problem

Routes: TypeAlias = Sequence[Sequence[int]]
"""For each vehicle in turn, the numbers of the stations that it serves, in order.

The point of a terminal among them is a reload there. The route of a vehicle that starts empty
begins with one.
"""

# A convergence curve keeps its first plans, and then about one for each such factor in time.
_KEPT_WHOLE, _CURVE_STEP = 40, 1.1


@dataclasses.dataclass(frozen=True)
class Result:
    """What a solver hands back."""

    routes: Routes | None = None
    optimal: bool = False
    """True only if the solver has proved that no plan ranks higher."""
    bound: float | None = None
    """A proven lower bound on the travel of any plan that serves every station."""
    evaluations: int | None = None
    message: str = ""
    counters: Mapping[str, float] = dataclasses.field(default_factory=dict)
    """Figures about the search itself, stored with the run."""


class Improvement(NamedTuple):
    seconds: float
    evaluations: int | None
    iteration: int | None
    routes: list[list[int]]


class Run:
    """The seed and the budget of one run, and the place to report progress."""

    def __init__(
        self,
        seed: int = 0,
        time_limit: float | None = None,
        max_evals: int | None = None,
        start: Routes | None = None,
        *,
        cores: int = 1,
    ) -> None:
        self.seed = seed
        self.time_limit = time_limit
        self.max_evals = max_evals
        self.start = start
        """A plan to start from, or None. It keeps every rule, but may leave stations out."""
        self.cores = cores
        """How many cores the run may keep busy. It is 1 unless the solver `shares_cores`."""
        self.improvements: list[Improvement] = []
        self._started = time.perf_counter()

    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    def seconds_left(self) -> float:
        """Never negative; infinite without a time limit."""
        return math.inf if self.time_limit is None else max(0.0, self.time_limit - self.elapsed())

    def exhausted(self, evaluations: int = 0) -> bool:
        """Whether the time is up, or `evaluations` has reached the budget."""
        spent = self.max_evals is not None and evaluations >= self.max_evals
        return spent or self.seconds_left() == 0

    def improved(
        self, routes: Routes, evaluations: int | None = None, iteration: int | None = None
    ) -> None:
        """Report a new best plan. The checker scores it later, for the convergence curve."""
        kept = self.improvements
        if len(kept) > _KEPT_WHOLE and kept[-1].seconds < _CURVE_STEP * kept[-2].seconds:
            kept.pop()
        kept.append(Improvement(self.elapsed(), evaluations, iteration, [*map(list, routes)]))


def parameter(
    default: Any, meaning: str, *, least: float = -math.inf, most: float | None = None
) -> Any:
    """Declare a solver parameter with its help text and range. `most=inf` admits infinity."""
    limits = {"meaning": meaning, "least": least, "most": most}
    return dataclasses.field(default=default, metadata=limits)


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Solver(ABC):
    """Subclass this and write `solve`. Annotated attributes become the solver's parameters.

    A parameter is an int, a float, a bool, a str or a Literal of strings, and has a default.
    """

    seeded: ClassVar[bool] = True
    """False if the seed changes nothing, so that one run is enough."""
    counts_evaluations: ClassVar[bool] = False
    """True if the solver stops at `run.max_evals`; it then may get no time limit."""
    exact: ClassVar[bool] = False
    """True if the solver sets out to prove something."""
    finds_plans: ClassVar[bool] = True
    """False for a solver that only gives bounds; it then enters no ranking."""
    by_default: ClassVar[bool] = True
    """False if a comparison should run the solver only when it is named."""
    uses_its_time: ClassVar[bool] = True
    """False if a run ends at once, whatever its limit. It serves the estimate of a long run."""
    takes_a_start: ClassVar[bool] = False
    """True if it begins from `run.start`, where there is one."""
    tanker_rules: ClassVar[tuple[str, ...]] = ()
    """The names of the rules that it handles. It is skipped on an instance that uses another."""
    libraries: ClassVar[tuple[str, ...]] = ()
    """Installed packages that do the search. Their versions become part of the solver's."""

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(frozen=True, kw_only=True)(cls)

    def skip(self, problem: Problem) -> str | None:
        """The reason why this solver declines the problem, or None."""
        return None

    def shares_cores(self, problem: Problem) -> bool:
        """Whether `solve --jobs N` should make one run on N cores, in place of N runs on one."""
        return False

    def warm_up(self) -> None:  # noqa: B027 (optional, so not abstract)
        """Compile or load what `solve` needs. It runs once in a process, and is not timed."""

    def warm_up_for(self, problem: Problem) -> None:  # noqa: B027
        """Compile or load what only some problems need. It runs before each run, untimed."""

    @abstractmethod
    def solve(self, problem: Problem, run: Run) -> Result:
        """Search within the run's budget."""


def is_solver(thing: object) -> bool:
    """Whether it is a subclass of Solver that has a `solve` method."""
    return inspect.isclass(thing) and issubclass(thing, Solver) and not inspect.isabstract(thing)
