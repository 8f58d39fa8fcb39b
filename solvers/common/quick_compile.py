"""A numba function that is compiled no further than its callers need.

numba optimises each function, makes machine code of it and wraps it for Python, and then does it
all again inside each caller. For many small kernels, that is three quarters of the time. These
classes are not public. See `speed_ups.py`.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from numba import njit, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from .code_cache import cache_on_disk

# `_nrt=False` turns reference counting off. Passing a tuple of arrays then costs nothing, and a
# kernel that tried to allocate would fail to compile.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}


def require_options() -> None:
    """numba would refuse an unknown option only when it compiles."""
    for option in (*_OPTIONS, "no_cpython_wrapper", "no_cfunc_wrapper", "forceinline"):
        if not hasattr(CPUDispatcher.targetdescr.options, option):
            raise ImportError(f"it has no option {option}")


def kernel(function: Callable[..., object]) -> object:
    return _Kernel(function, inlined=False)


def inline(function: Callable[..., object]) -> object:
    return _Kernel(function, inlined=True)


def view(function: Callable[..., object]) -> object:
    return njit(inline="always", **_OPTIONS)(function)


def compiled_in_full(function: Callable[..., object]) -> Any:
    """A numba function that Python can call, and that is cached on disk."""
    compiled = njit(no_cfunc_wrapper=True, **_OPTIONS)(function)
    cache_on_disk(compiled)
    return compiled


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    """A call from Python goes to a twin, which is compiled in full and is cached on disk."""

    def __init__(self, function: Callable[..., Any], inlined: bool) -> None:
        bare = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": inlined}
        options = {"nopython": True, **bare, **_OPTIONS}
        super().__init__(function, targetoptions=options, pipeline_class=_ForLinking)
        self._inlined = inlined

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """One version serves every constant, and unless it is inlined, every kind of integer."""
        kinds = [types.unliteral(kind) for kind in arguments]
        if not self._inlined:
            kinds = [types.int64 if isinstance(kind, types.Integer) else kind for kind in kinds]
        return super().get_call_template(kinds, keywords)

    @cached_property
    def twin(self) -> Any:
        return compiled_in_full(self.py_func)

    def __call__(self, *arguments: Any) -> Any:
        return self.twin(*arguments)


class _ForLinking(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, _: Any, *others: Any) -> None:
        super().__init__(typing, target, _Unfinished(target.codegen(), "kernel"), *others)


class _Unfinished(JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        """Its caller does that."""

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> "_NotLoaded":
        return _NotLoaded(self._codegen)


class _NotLoaded:
    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def set_env(self, name: str, environment: Any) -> None:
        """There is no machine code to hold it, and kernels use no Python objects."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)
