"""Owning up to a result that is only the shared first plan."""

NOT_IMPROVED = "its first plan was the best that it found"


def remark(first: list[list[int]], final: list[list[int]]) -> str:
    return NOT_IMPROVED if sorted(first) == sorted(final) else ""
