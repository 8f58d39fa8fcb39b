"""Compiling kernels with numba's public `njit` alone, for when the speed-ups cannot be used.

Nothing is cached on disk: numba's own cache would miss a change to a file whose kernels it calls.
"""

from collections.abc import Callable
from typing import get_type_hints

from numba import int64, njit

_OPTIONS = {"nogil": True, "error_model": "numpy"}


def kernel(function: Callable[..., object]) -> object:
    """Its integer parameters become int64, as in `quick_compile.py`, so arithmetic is the same."""
    hints = get_type_hints(function)
    integers = {name: int64 for name, hint in hints.items() if hint is int and name != "return"}
    return njit(locals=integers, **_OPTIONS)(function)


def inline(function: Callable[..., object]) -> object:
    return njit(forceinline=True, **_OPTIONS)(function)


def view(function: Callable[..., object]) -> object:
    return njit(inline="always", **_OPTIONS)(function)
