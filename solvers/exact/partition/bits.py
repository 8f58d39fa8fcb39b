"""Sets as rows of words. The sign bit stays clear, so that no arithmetic on a word overflows."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.compiled import inline

BITS = 63


def packed(sets: Bools) -> Ints:
    """A row of words for each row of `sets`."""
    rows, size = sets.shape
    words = -(-size // BITS)
    padded = np.zeros((rows, words * BITS), np.int64)
    padded[:, :size] = sets
    return np.asarray(padded.reshape(rows, words, BITS) @ (1 << np.arange(BITS)))


def _count_trailing_zeros(_: Any, word: Any) -> Any:
    """One machine instruction, for which numba has no public function."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], context.get_constant(types.boolean, False))

    return word(word), code


_trailing_zeros = intrinsic(_count_trailing_zeros)


@inline
def lowest(word: int) -> int:
    """The place of the lowest bit that is set."""
    return int(_trailing_zeros(word))


@inline
def weight_of(word: int, place: int, weights: Floats) -> float:
    """The sum of the weights of the members in the word at `place` of a row."""
    total = 0.0
    while word:
        total += weights[place * BITS + lowest(word)]
        word &= word - 1
    return total
