"""One run of an outside solver, and the checker's choice among the plans that it hands over."""

from abc import abstractmethod
from typing import NamedTuple

from ..contract.problem import Problem
from ..contract.solver import Improvement, Result, Run, Solver
from ..errors import InputError
from ..formats.native.plan_json import parse_plan
from ..formats.vrplib.solution import parse_sol
from ..messages.wording import listed
from ..model.checker import check
from ..model.past import NOT_FROM_SCRATCH
from ..model.ranking import Standing

_MOST_IMPROVEMENTS = 2_000


class Attempt(NamedTuple):
    result: Result
    status: str | None = None
    """invalid, timeout or error; None if it has a plan."""
    seconds: float | None = None
    cpu_seconds: float | None = None
    improvements: tuple[Improvement, ...] = ()


class OutsideSolver(Solver):
    """It keeps its own time, so the bench calls `attempt`."""

    @abstractmethod
    def attempt(self, problem: Problem, run: Run, timeout: float | None) -> Attempt:
        """`timeout` is the user's own limit for stopping a run."""

    def solve(self, problem: Problem, run: Run) -> Result:
        return self.attempt(problem, run, None).result


class Judge:
    """Checks each plan, and keeps those that beat all before them. A stated cost never counts."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.best: Standing | None = None
        self.improvements: list[Improvement] = []
        self.fault = ""
        """Why the last rejected plan was rejected."""
        self.remarks: dict[str, None] = {}

    def weigh(self, text: str, is_json: bool, seconds: float = 0.0) -> None:
        instance = self._problem.instance
        try:
            plan, stated = (parse_plan(text), None) if is_json else parse_sol(text, instance)
        except InputError as error:
            return self.reject(f"its plan cannot be read: {error}")
        if plan.now is not None:
            return self.reject(NOT_FROM_SCRATCH)
        score = check(instance, plan)
        if not score.feasible:
            return self.reject(listed(score.violations, 3))
        if stated and not stated.matches(score.travel):
            self.remarks["it states another cost than the checker finds"] = None
        if self.best is None or score.standing.beats(self.best):
            self.best = score.standing
            if len(self.improvements) == _MOST_IMPROVEMENTS:
                del self.improvements[1:-1:2]
            self.improvements.append(Improvement(seconds, None, None, self._problem.routes(plan)))
        return None

    def reject(self, fault: str) -> None:
        self.fault = fault
        self.remarks["the checker rejects some of its plans"] = None

    def result(self, *remarks: str) -> Result:
        """With the best plan. There must be one."""
        return Result(self.improvements[-1].routes, message="; ".join([*self.remarks, *remarks]))
