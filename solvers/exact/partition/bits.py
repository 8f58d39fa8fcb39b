"""Sets as rows of words. The sign bit stays clear, so that no arithmetic on a word overflows."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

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


@inline
def lowest(word: int) -> int:
    return int(trailing_zeros(word))


@inline
def weight_of(word: int, place: int, weights: Floats) -> float:
    """The sum of the weights of the members in the word at `place` of a row."""
    total = 0.0
    while word:
        total += weights[place * BITS + lowest(word)]
        word &= word - 1
    return total
