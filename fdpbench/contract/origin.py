"""Where a solver comes from, if it is not registered by name."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from .parameters import Parameter, parameters_of
from .solver import Solver


class Origin(ABC):
    """A user's solver, as data that can travel to a worker."""

    @property
    @abstractmethod
    def version(self) -> str:
        """A hash of all that makes the solver what it is."""

    @abstractmethod
    def solver_class(self) -> type[Solver]: ...

    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.solver_class())

    def build(self, values: Mapping[str, Any]) -> Solver:
        return self.solver_class()(**values)

    def require_here(self) -> None:  # noqa: B027 (optional, so not abstract)
        """Raise InputError if this machine lacks a part of it that does not travel."""
