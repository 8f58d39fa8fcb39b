"""What is known of an instance's optimum."""

from typing import NamedTuple

from .ranking import Standing


class Bracket(NamedTuple):
    best: Standing | None = None
    """The best plan, as the checker scored it."""
    proven: bool = False
    """Whether `best` is a proven optimum."""
    bound: float | None = None
    """A proven lower bound on the travel of any plan that serves every station."""

    def merged(self, other: "Bracket") -> "Bracket":
        """The better plan and the higher bound. A proof goes with the plan that it was made for."""
        bound = max((b for b in (self.bound, other.bound) if b is not None), default=None)
        if self.best is None or (other.best and other.best.beats(self.best)):
            return other._replace(bound=bound)
        ties = other.best is not None and not self.best.beats(other.best)
        return Bracket(self.best, self.proven or (ties and other.proven), bound)
