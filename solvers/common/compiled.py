"""What the numba kernels share: the decorators, a random generator and an array copy."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import plain_compile, speed_ups

_COMPILER = speed_ups.quick_compile if speed_ups.USABLE else plain_compile

Function = TypeVar("Function", bound=Callable[..., Any])
Rng = NDArray[np.uint64]

# Casts inside kernels. numba would turn a mix of signed and unsigned numbers into floats, and it
# spares an unsigned index the check for negative values. To a type checker both give an int.
signed = cast(Callable[[Any], int], np.int64)
unsigned = cast(Callable[[Any], int], np.uint32)
double = cast(Callable[[Any], float], np.float64)


def kernel(function: Function) -> Function:
    """Compile a function that works on arrays it is given, and allocates none."""
    return cast(Function, _COMPILER.kernel(function))


def inline(function: Function) -> Function:
    """A kernel that is merged into its callers."""
    return cast(Function, _COMPILER.inline(function))


def view(function: Function) -> Function:
    """A kernel that returns part of an array. numba allows that only if it pastes the source in."""
    return cast(Function, _COMPILER.view(function))


def new_rng(seed: int) -> Rng:
    return cast(Rng, np.random.SeedSequence(seed).generate_state(1, np.uint64))


@inline
def random_bits(rng: Rng) -> int:
    """32 random bits, by SplitMix64 (Steele, Lea and Flood, 2014)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = (rng[0] ^ (rng[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return signed(bits >> np.uint64(32))


@inline
def random_below(rng: Rng, limit: int) -> int:
    return (random_bits(rng) * limit) >> 32


@inline
def random_share(rng: Rng) -> float:
    """Uniform between 0 and 1, and never either."""
    return (random_bits(rng) + 0.5) / 2**32


@inline
def swap(items: NDArray[Any], first: int, second: int) -> None:
    items[first], items[second] = items[second], items[first]


@inline
def shuffle(rng: Rng, items: NDArray[Any]) -> None:
    for last in range(len(items) - 1, 0, -1):
        swap(items, last, random_below(rng, last + 1))


@inline
def copy_into(target: NDArray[Any], source: NDArray[Any]) -> None:
    """`target[:] = source`, without the temporary array that numba makes for it."""
    for index in range(len(source)):
        target[index] = source[index]
