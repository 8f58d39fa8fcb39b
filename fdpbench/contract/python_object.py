"""A solver that was handed over as a class or an instance, as from a notebook or a script."""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import cloudpickle

from .. import __version__
from ..errors import InputError
from .code_digest import CodeDigest
from .frozen_imports import FrozenImports
from .local_modules import LocalModule, digest_of, local_modules
from .origin import Origin
from .solver import Solver

_unpickled: dict[bytes, tuple[Solver, FrozenImports]] = {}


class PythonObject(Origin):
    """It travels to workers through cloudpickle, with the local modules that its code uses."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        code = CodeDigest(solver)
        self._modules = local_modules(code.modules)
        # A class of ours may be the solver's base, and it counts only by its name.
        self._version = digest_of(code.digest() + __version__.encode(), self._modules)

    @property
    def version(self) -> str:
        return self._version

    def solver_class(self) -> type[Solver]:
        return type(self._solver)

    def build(self, values: Mapping[str, Any]) -> Solver:
        return copy.copy(self._solver)

    @cached_property
    def pickled(self) -> bytes:
        try:
            return bytes(cloudpickle.dumps(self._solver))
        except Exception as error:
            name = type(self._solver).__name__
            raise InputError(
                f"solver {name}: it cannot be sent to a worker ({error}); make that object in "
                "its warm_up or solve method"
            ) from None

    def require_portable(self) -> None:
        _ = self.pickled

    def __reduce__(self) -> tuple[Any, ...]:
        return _Travelled, (self.pickled, self._modules, self._version)


class _Travelled(Origin):
    """Unpickled only when a run needs it, so that a failure costs that run and says why."""

    def __init__(self, pickled: bytes, modules: tuple[LocalModule, ...], version: str) -> None:
        self._pickled, self._modules, self._version = pickled, modules, version

    @property
    def version(self) -> str:
        return self._version

    def solver_class(self) -> type[Solver]:
        return type(self.build({}))

    def build(self, values: Mapping[str, Any]) -> Solver:
        if self._pickled not in _unpickled:
            imports = FrozenImports(None).serving(self._modules).activate()
            _unpickled[self._pickled] = cloudpickle.loads(self._pickled), imports
        solver, imports = _unpickled[self._pickled]
        imports.activate()
        return copy.copy(solver)
