"""The classical splitting rules. Each reads the open clauses, never the structure.

On a trail, a tie between clauses goes to the earlier in the input. A clause set has no order, so
there it goes to the lower literals.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, wide_zeros
from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.lists import occurrence_lists
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.heuristics.open_clauses import EDGE, OpenClauses

# At a fixed point of propagation no open clause is shorter.
_SHORTEST_POSSIBLE: Final = 2
# Longer clauses weigh the same as these, so that sums are exact in whatever order they are taken.
_LONGEST_WEIGHED: Final = 32


class Splitting(Heuristic):
    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self.open: Final = OpenClauses(clauses, assignment)

    def backtrack(self, level: i64) -> None:
        self.open.backtrack(level)

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        """The signed literal for a set that has variables and no units: what `dpll` asks.

        A rule overrides this where a structure can answer without listing all its clauses.
        """
        return decode(cls(packed_from(clauses), blank, 0).choose())


@final
class First(Splitting):
    """The lowest variable of the open clauses, positive if it so occurs."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self.occurrences: Final = occurrence_lists(clauses, assignment.variable_count)
        # At each level, no literal below this one is a candidate.
        self._lowest: Final = filled(1, encode(1))

    def choose(self) -> i64:
        lowest = self._lowest
        lowest.pad(self.assignment.level + 1, lowest.last())
        for literal in range(lowest.last(), 2 * self.assignment.variable_count + 2):
            if self.assignment.is_open(literal) and self.occurs(literal):
                lowest.set(lowest.size - 1, literal)
                return literal
        return SATISFIED

    def occurs(self, literal: i64) -> bool:
        lists = self.occurrences
        for place in range(lists.start(literal), lists.end(literal)):
            if self.open.read(lists.pool[place]):
                return True
        return False

    def backtrack(self, level: i64) -> None:
        self._lowest.size = min(self._lowest.size, level + 1)

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        return clauses.first_literal()


@final
class ShortestClause(Splitting):
    """The first literal of a shortest clause."""

    def choose(self) -> i64:
        return _first_of(shortest(self.open, False, False))

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        clause = clauses.shortest_clause()
        return clause[0] if clause else 0


@final
class ShortestPositive(Splitting):
    """The first literal of a shortest clause with no negative one, as in Zhang and Stickel.

    Where there is no such clause, `First` chooses.
    """

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(non_horn(clauses), assignment, seed)
        self._otherwise: Final = First(clauses, assignment, seed)

    def choose(self) -> i64:
        return _first_of(shortest(self.open, True, False)) or self._otherwise.choose()

    def backtrack(self, level: i64) -> None:
        super().backtrack(level)
        self._otherwise.backtrack(level)

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        clause = clauses.shortest_positive_clause()
        return clause[0] if clause else clauses.first_literal()


class Weighing(Splitting):
    """The variable of the greatest weight in both signs together, in its heavier sign."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self._weights: Final = wide_zeros(2 * assignment.variable_count + 2)

    def weight(self, length: i64) -> i64:
        """What a clause adds to each of its literals."""
        raise NotImplementedError

    def choose(self) -> i64:
        weights, literals = self._weights, self.open.literals
        clause = self.open.after(EDGE)
        while clause != EDGE:
            weight = self.weight(literals.size)
            for i in range(literals.size):
                weights[literals.get(i)] += weight
            clause = self.open.after(clause)
        best: i64 = SATISFIED
        greatest: i64 = 0
        for literal in range(2, len(weights), 2):
            if weights[literal] + weights[literal + 1] > greatest:
                greatest = weights[literal] + weights[literal + 1]
                best = literal if weights[literal] >= weights[literal + 1] else literal + 1
            weights[literal] = weights[literal + 1] = 0
        return best


@final
class MostFrequent(Weighing):
    def weight(self, length: i64) -> i64:
        return 1

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        count = clauses.occurrence_counts()
        return max(count, key=lambda x: (count[x] + count.get(-x, 0), -abs(x), count[x], x))


@final
class JeroslowWang(Weighing):
    """The two-sided rule: a clause of length k weighs 2⁻ᵏ."""

    def weight(self, length: i64) -> i64:
        one: i64 = 1
        return one << _LONGEST_WEIGHED - min(length, _LONGEST_WEIGHED)


def shortest(clauses: OpenClauses, only_positive: bool, by_literals: bool) -> IntVector:
    """The codes of a shortest clause, or none. To tie `by_literals` needs a trie's path order."""
    literals, best = clauses.literals, clauses.best
    best.size = 0
    clause = clauses.after(EDGE)
    while clause != EDGE:
        is_tied = by_literals and literals.size == best.size
        is_better = best.size == 0 or literals.size < best.size
        is_better = is_better or (is_tied and _precedes(literals, best))
        if is_better and (not only_positive or _all_positive(literals)):
            best.size = 0
            best.extend(literals)
        may_tie = by_literals and best.size > 0 and clauses.first_literal(clause) <= best.get(0)
        if best.size == _SHORTEST_POSSIBLE and not may_tie:
            break
        clause = clauses.after(clause)
    return best


def _precedes(a: IntVector, b: IntVector) -> bool:
    for i in range(a.size):
        if a.get(i) != b.get(i):
            return a.get(i) < b.get(i)
    return False


def _first_of(literals: IntVector) -> i64:
    return literals.get(0) if literals.size > 0 else i64(SATISFIED)


def _all_positive(literals: IntVector) -> bool:
    for i in range(literals.size):
        if literals.get(i) & 1:
            return False
    return True


def non_horn(clauses: PackedClauses) -> PackedClauses:
    """Only a clause with two positive literals can be positive at a fixed point."""
    chosen = PackedClauses()
    for clause in range(clauses.count()):
        if clauses.positive_count(clause) >= 2:
            chosen.add_from(clauses, clause)
    return chosen
