"""Sentences that rest on a test. A study's p-values are corrected for their number."""

from typing import NamedTuple

from ..analysis.statistics import ALPHA, holm


class Claim(NamedTuple):
    found: str
    """What is said if the test finds a difference."""
    between: str
    test: str
    p: float
    context: str = ""
    least_p: float = 0.0
    """The smallest p that so many observations can give."""

    def in_words(self, corrected: float, tests: int) -> str:
        if corrected < ALPHA:
            verdict = self.found
        elif self.least_p * tests >= ALPHA:
            verdict = f"there are too few observations to find a difference {self.between}"
        else:
            verdict = f"no difference found {self.between}"
        if not self.context and corrected >= ALPHA:
            verdict = verdict[0].upper() + verdict[1:]
        return f"{self.context}{verdict} ({self.test}, p = {corrected:.2g})."


Sentence = str | Claim


def within(context: str, sentence: Sentence) -> Sentence:
    if isinstance(sentence, str):
        return context + sentence
    return sentence._replace(context=context + sentence.context)


def settled(sentences: list[Sentence]) -> list[str]:
    """By Holm's method, over all the tests among them."""
    tests = [sentence.p for sentence in sentences if isinstance(sentence, Claim)]
    corrected = iter(holm(tests) if tests else ())
    words = [
        s if isinstance(s, str) else s.in_words(next(corrected), len(tests)) for s in sentences
    ]
    note = f"The p-values are corrected for these {len(tests)} tests, by Holm's method."
    return words + [note] * (len(tests) > 1)
