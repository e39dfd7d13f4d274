"""The clauses that the assignment does not yet satisfy, in their order."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, zeros
from trisat._core.budget import current_budget
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import TRUE, UNASSIGNED, Assignment

# Before the first clause and after the last.
EDGE: Final = -1


@final
class OpenClauses:
    """A linked list. A walk unlinks the satisfied clauses that it meets, until backtracking.

    clause = clauses.after(EDGE)
    while clause != EDGE:
        ...  # clauses.literals holds the codes of its open literals
        clause = clauses.after(clause)
    """

    def __init__(self, clauses: PackedClauses, assignment: Assignment) -> None:
        self.literals: Final = IntVector()
        # Room for whoever walks the list to keep a clause.
        self.best: Final = IntVector()
        self._clauses: Final = clauses
        self._assignment: Final = assignment
        self.budget = current_budget()
        self._next: Final = zeros(clauses.count() + 1)
        for clause in range(clauses.count()):
            self._next[clause] = i32(clause)
        self._next[clauses.count()] = EDGE
        # (predecessor, clause, level) for each clause that was unlinked.
        self._unlinked: Final = IntVector()
        # The literal that last satisfied each clause, so that a long one is not read over and over.
        self._blockers: Final = zeros(clauses.count())

    def after(self, previous: i64) -> i64:
        while True:
            clause = i64(self._next[previous + 1])
            if clause == EDGE or self.read(clause):
                return clause
            self._next[previous + 1] = self._next[clause + 1]
            self._unlinked.push(previous)
            self._unlinked.push(clause)
            self._unlinked.push(self._assignment.level)

    def first_literal(self, clause: i64) -> i64:
        """The code of the first literal of the whole clause."""
        return encode(self._clauses.literal(self._clauses.start(clause)))

    def read(self, clause: i64) -> bool:
        """Fill `literals` from the clause. False if it is satisfied."""
        clauses, literals, values = self._clauses, self.literals, self._assignment.values
        if values[i64(self._blockers[clause])] == TRUE:
            self.budget.tick(1)
            return False
        self.budget.tick(clauses.length(clause))
        literals.size = 0
        literals.reserve(clauses.length(clause))
        signed, items, size = clauses.literals.items, literals.items, i64(0)
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = encode(i64(signed[position]))
            if values[literal] == TRUE:
                self._blockers[clause] = i32(literal)
                return False
            # No branch: whether a literal is open cannot be predicted.
            items[size] = i32(literal)
            size += i64(values[literal] == UNASSIGNED)
        literals.size = size
        return True

    def backtrack(self, level: i64) -> None:
        unlinked = self._unlinked
        while unlinked.size > 0 and unlinked.last() > level:
            unlinked.pop()
            clause = unlinked.pop()
            self._next[unlinked.pop() + 1] = i32(clause)
