"""A solver that was handed over as a class or an instance, as from a notebook or a script."""

import copy
import io
import sys
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from importlib import import_module
from typing import Any

import cloudpickle

from .. import __version__
from ..errors import InputError
from .code_digest import CodeDigest
from .frozen_imports import FrozenImports
from .local_modules import LocalModule, digest_of, local_modules
from .origin import Origin
from .solver import Solver

Setting = tuple[str, str, object]
"""A module, a name in it, and its value."""

_CACHED = type(lru_cache(abs))
_unpickled: dict[bytes, tuple[Solver, FrozenImports]] = {}


class PythonObject(Origin):
    """It travels to workers through cloudpickle, with the local modules that its code uses."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        code = CodeDigest(solver)
        self._modules = local_modules(code.modules)
        self._settings = _settings_in(self._modules, code.modules)
        # A class of ours may be the solver's base, and it counts only by its name.
        self._version = digest_of(
            code.digest() + f"{__version__} {self._settings}".encode(), self._modules
        )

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
            _Pickler(file := io.BytesIO()).dump(self._solver)
            return file.getvalue()
        except Exception as error:
            name = type(self._solver).__name__
            raise InputError(
                f"solver {name}: it cannot be sent to a worker ({error}); make that object in "
                "its warm_up or solve method"
            ) from None

    def require_portable(self) -> None:
        _ = self.pickled

    def __reduce__(self) -> tuple[Any, ...]:
        return _Travelled, (self.pickled, self._modules, self._settings, self._version)


def _settings_in(modules: tuple[LocalModule, ...], used: set[str]) -> tuple[Setting, ...]:
    """The plain values that the code reads from local modules. A script may have changed them."""
    return tuple(
        (module.name, name, value)
        for module in modules
        for name, value in sorted(getattr(sys.modules.get(module.name), "__dict__", {}).items())
        if name in used and not name.startswith("__") and type(value) in (int, float, bool, str)
    )


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, thing: Any) -> Any:
        """A cached function is pickled by name, and a worker has no `__main__` of the user's."""
        if isinstance(thing, _CACHED) and thing.__module__ == "__main__":
            return _with_cache, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


def _with_cache(function: Callable[..., Any], parameters: Any) -> Any:
    return lru_cache(**parameters)(function)


class _Travelled(Origin):
    """Unpickled only when a run needs it, so that a failure costs that run and says why."""

    def __init__(
        self,
        pickled: bytes,
        modules: tuple[LocalModule, ...],
        settings: tuple[Setting, ...],
        version: str,
    ) -> None:
        self._pickled, self._modules = pickled, modules
        self._settings, self._version = settings, version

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
        for module, name, value in self._settings:
            setattr(import_module(module), name, value)
        return copy.copy(solver)
