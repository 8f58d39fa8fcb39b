"""Calling HiGHS safely: it reports a refusal by a status, and never raises."""

from collections.abc import Iterator
from contextlib import contextmanager

import highspy

_STATUS = highspy.HighsModelStatus
_ANSWERS = (_STATUS.kOptimal, _STATUS.kInfeasible, _STATUS.kTimeLimit)


def accepted(status: highspy.HighsStatus, call: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS refused {call}")


def answered(highs: highspy.Highs) -> bool:
    """Whether its last run ended in an optimum, in a proof that there is none, or on time."""
    return highs.getModelStatus() in _ANSWERS


def require_answer(highs: highspy.Highs) -> None:
    if not answered(highs):
        raise RuntimeError(f"HiGHS ended with {highs.modelStatusToString(highs.getModelStatus())}")


@contextmanager
def own_threads() -> Iterator[None]:
    """HiGHS keeps the thread count of its first run in a process, and refuses any other."""
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)
