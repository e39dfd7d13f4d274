"""The interface of a user's own propagator."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence


class Propagator(ABC):
    """A mutable index that finds the clauses which a growing assignment makes unit or false.

    Pass a subclass as `structure=` to `trail`, `backjump` or `cdcl`. The search keeps the trail
    and the reasons. It checks each clause that is reported, and that none is missed, which adds
    the cost of the structure `watched`. `trisat.testing.check_propagator` tests a subclass.

    >>> from trisat import solve
    >>> class Scan(Propagator):
    ...     def __init__(self, clauses, variable_count):
    ...         self.clauses, self.false = clauses, set()
    ...     def add_clause(self, clause):
    ...         self.clauses.append(clause)
    ...     def assign(self, literal):
    ...         self.false.add(-literal)
    ...         return [c for c in self.clauses if len(set(c) - self.false) <= 1]
    ...     def unassign(self, literal):
    ...         self.false.remove(-literal)
    >>> solve([[1, 2], [-1, 2], [-2, -1]], structure=Scan).model
    [-1, 2]
    """

    @abstractmethod
    def __init__(self, clauses: list[tuple[int, ...]], variable_count: int) -> None:
        """Take in `clauses`, with nothing assigned. The list is the propagator's to keep.

        The variables are renumbered from 1 to `variable_count`. Each clause has two variables or
        more, in ascending order. To forget clauses, a search makes a new propagator.
        """

    @abstractmethod
    def add_clause(self, clause: tuple[int, ...]) -> None:
        """Take in one more clause, of two variables or more.

        Its first literal is unassigned. If the others are false, the search assigns it by itself.
        The first two literals are the ones to watch.
        """

    @abstractmethod
    def assign(self, literal: int) -> Iterable[Sequence[int]]:
        """Make `literal` true, and give the clauses in which at most one literal is now not false.

        Their literals may come in any order. A clause may be left out if it is satisfied, or does
        not hold `-literal`, or once a false clause has been given. The search then assigns the
        last literal of each unit clause, by further calls.
        """

    @abstractmethod
    def unassign(self, literal: int) -> None:
        """Take back `literal`, which is the latest one that is still assigned."""

    def stored_size(self) -> int | None:
        """The literals or nodes held, for the statistics. None stands for all the literals."""
        return None
