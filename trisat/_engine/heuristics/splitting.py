"""The classical splitting rules. Each reads the open clauses, and breaks ties by their order."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.clause_set import ClauseSet
from trisat._core.lists import occurrence_lists
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.heuristics.open_clauses import EDGE, OpenClauses

# At a fixed point of propagation no open clause is shorter.
_SHORTEST_POSSIBLE: Final = 2
# Longer clauses weigh the same as these, so that no weight rounds to zero.
_LONGEST_WEIGHED: Final = 60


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
        return decode(cls(clauses._packed(), blank, 0).choose())


@final
class First(Splitting):
    """The lowest variable of the open clauses, positive if it so occurs."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self._occurrences: Final = occurrence_lists(clauses, assignment.variable_count)
        # At each level, no literal below this one is a candidate.
        self._lowest: Final = filled(1, encode(1))

    def choose(self) -> i64:
        lowest = self._lowest
        lowest.pad(self.assignment.level + 1, lowest.last())
        for literal in range(lowest.last(), 2 * self.assignment.variable_count + 2):
            if self.assignment.is_open(literal) and self._occurs(literal):
                lowest.set(lowest.size - 1, literal)
                return literal
        return SATISFIED

    def _occurs(self, literal: i64) -> bool:
        lists = self._occurrences
        for place in range(lists.start(literal), lists.end(literal)):
            if self.open.read(lists.pool[place]):
                return True
        return False

    def backtrack(self, level: i64) -> None:
        self._lowest.size = min(self._lowest.size, level + 1)

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        return clauses._first_literal()


@final
class ShortestClause(Splitting):
    """The first literal of a shortest clause."""

    def choose(self) -> i64:
        return _first_of_shortest(self.open, False)


@final
class ShortestPositive(Splitting):
    """The first literal of a shortest clause with no negative one, as in Zhang and Stickel.

    Where there is no such clause, `First` chooses.
    """

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(_non_horn(clauses), assignment, seed)
        self._otherwise: Final = First(clauses, assignment, seed)

    def choose(self) -> i64:
        return _first_of_shortest(self.open, True) or self._otherwise.choose()

    def backtrack(self, level: i64) -> None:
        super().backtrack(level)
        self._otherwise.backtrack(level)

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        positive = clauses._restrict(list(range(-blank.variable_count, 0)), [])
        literal = _first_of_shortest(OpenClauses(positive._packed(), blank), True)
        return decode(literal) or clauses._first_literal()


class Weighing(Splitting):
    """The variable of the greatest weight in both signs together, in its heavier sign."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self._weights: Final = vec[float]([0.0] * (2 * assignment.variable_count + 2))

    def weight(self, length: i64) -> float:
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
        greatest = 0.0
        for literal in range(2, len(weights), 2):
            if weights[literal] + weights[literal + 1] > greatest:
                greatest = weights[literal] + weights[literal + 1]
                best = literal if weights[literal] >= weights[literal + 1] else literal + 1
            weights[literal] = weights[literal + 1] = 0.0
        return best


@final
class MostFrequent(Weighing):
    def weight(self, length: i64) -> float:
        return 1.0

    @classmethod
    def choose_in(cls, clauses: ClauseSet, blank: Assignment) -> int:
        count = clauses._occurrences()
        return max(count, key=lambda x: (count[x] + count.get(-x, 0), -abs(x), count[x], x))


@final
class JeroslowWang(Weighing):
    """The two-sided rule: a clause of length k weighs 2⁻ᵏ."""

    def weight(self, length: i64) -> float:
        one: i64 = 1
        return 1.0 / float(one << min(length, _LONGEST_WEIGHED))


def _first_of_shortest(clauses: OpenClauses, only_positive: bool) -> i64:
    literals = clauses.literals
    best: i64 = SATISFIED
    shortest: i64 = 1 << 32
    clause = clauses.after(EDGE)
    while clause != EDGE:
        if literals.size < shortest and (not only_positive or _all_positive(literals)):
            best, shortest = literals.get(0), literals.size
            if shortest == _SHORTEST_POSSIBLE:
                break
        clause = clauses.after(clause)
    return best


def _all_positive(literals: IntVector) -> bool:
    for i in range(literals.size):
        if literals.get(i) & 1:
            return False
    return True


def _non_horn(clauses: PackedClauses) -> PackedClauses:
    """Only a clause with two positive literals can be positive at a fixed point."""
    chosen = PackedClauses()
    for clause in range(clauses.count()):
        if clauses.positive_count(clause) >= 2:
            chosen.add_from(clauses, clause)
    return chosen
