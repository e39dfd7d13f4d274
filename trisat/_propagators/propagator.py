"""The interface that `trail`, `backjump` and `cdcl` are written against."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.lists import Lists
from trisat._core.literals import encode
from trisat._core.monitor import Monitor
from trisat._core.packed import PackedClauses
from trisat._propagators.arena import EMPTY_CLAUSE, FIRST_CLAUSE, HEADER, IRREDUNDANT, Arena
from trisat._propagators.assignment import NO_CLAUSE, Assignment


class Propagator:
    """A cursor on clauses over the variables 1 to n, with no variable twice in a clause.

    A driver guesses on `assignment` and calls `propagate`. Each deduced literal has its reason in
    `arena`: a clause of that literal and others that were false before it. A structure gives
    `_propagate`, `_expect` and `_attach`. If any method raises, the propagator must not be reused.
    """

    def __init__(self, clauses: PackedClauses, assignment: Assignment, monitor: Monitor) -> None:
        self.assignment: Final = assignment
        self.arena: Final = Arena(clauses.literals.size + HEADER * clauses.count())
        self.monitor: Final = monitor
        # For each literal, the clauses to visit when it becomes false.
        self.index: Final = Lists(len(assignment.values))
        # The trail up to here has been propagated.
        self.head: i64 = 0
        self.refuted = False
        # A driver that never asks for reasons may turn this off.
        self.explains = True
        self._load(clauses)

    def _propagate(self) -> i64:
        """Move `head` to the end of the trail, or stop at a false clause and give it."""
        raise NotImplementedError

    def _expect(self, clause: i64) -> None:
        """Tell `index` of the entries that `_attach` will make. By default, one a literal."""
        for i in range(self.arena.length(clause)):
            self.index.expect(self.arena.literal(clause, i))

    def _attach(self, clause: i64) -> None:
        for i in range(self.arena.length(clause)):
            self.index.push(self.arena.literal(clause, i), clause)

    def stored(self) -> i64:
        """The nodes or literals that hold the clauses."""
        total: i64 = 0
        clause: i64 = FIRST_CLAUSE
        while clause < self.arena.size:
            total += self.arena.length(clause)
            clause = self.arena.after(clause)
        return total

    @final
    def propagate(self) -> i64:
        """Apply the unit rule to the fixed point. Gives a false clause, or NO_CLAUSE."""
        if self.refuted:
            return EMPTY_CLAUSE
        known = self.assignment.size
        conflict = self._propagate()
        if self.monitor.observer is not None:
            for literal in self.assignment.literals(known):
                self.monitor.tell("unit", [literal])
        self.refuted = conflict != NO_CLAUSE and self.assignment.level == 0
        return conflict

    def backtrack(self, level: i64) -> None:
        """Undo all above `level`, which is not above the current one."""
        self.assignment.undo(level)
        self.head = min(self.head, self.assignment.size)

    @final
    def learn(self, literals: IntVector, glue: i64) -> i64:
        """Add a clause whose first literal is open and whose others are false, and deduce that one.

        The second literal must be of the highest level among the others, and a unit needs level 0.
        """
        reason: i64 = NO_CLAUSE
        if literals.size > 1:
            reason = self.arena.add(literals, glue)
            self._attach(reason)
        self.assignment.deduce(literals.get(0), reason)
        return reason

    @final
    def add(self, literals: IntVector, glue: i64) -> i64:
        """Add any clause, at level 0. It loses its false literals, in `literals` too."""
        kept: i64 = 0
        for i in range(literals.size):
            literal = literals.get(i)
            if self.assignment.is_true(literal):
                return NO_CLAUSE
            if self.assignment.is_open(literal):
                literals.set(kept, literal)
                kept += 1
        literals.size = kept
        if kept == 0:
            self.refuted = True
            return NO_CLAUSE
        if kept == 1:
            return self.learn(literals, glue)
        clause = self.arena.add(literals, glue)
        self._attach(clause)
        return clause

    def collect(self) -> None:
        """Free the discarded and satisfied clauses. Needs level 0, fully propagated."""
        self.arena.compact(self.assignment)
        self._attach_all()

    @final
    def _load(self, clauses: PackedClauses) -> None:
        literals = IntVector()
        short = IntVector()
        for clause in range(clauses.count()):
            self.monitor.budget.tick(clauses.length(clause))
            if clauses.length(clause) < 2:
                short.push(clause)
            else:
                self.arena.add(read_codes(clauses, clause, literals), IRREDUNDANT)
        self._attach_all()
        for i in range(short.size):
            self.add(read_codes(clauses, short.get(i), literals), IRREDUNDANT)

    @final
    def _attach_all(self) -> None:
        self.index.clear()
        clause: i64 = FIRST_CLAUSE
        while clause < self.arena.size:
            self.monitor.budget.tick(1)
            self._expect(clause)
            clause = self.arena.after(clause)
        self.index.lay_out()
        # Binary clauses come first, because they are the cheapest to visit and the best reasons.
        for binary in (True, False):
            clause = FIRST_CLAUSE
            while clause < self.arena.size:
                self.monitor.budget.tick(1)
                if (self.arena.length(clause) == 2) == binary:
                    self._attach(clause)
                clause = self.arena.after(clause)


def read_codes(clauses: PackedClauses, clause: i64, codes: IntVector) -> IntVector:
    """Fill `codes` with the literals of a clause, and give it back."""
    codes.size = 0
    for position in range(clauses.start(clause), clauses.end(clause)):
        codes.push(encode(clauses.literal(position)))
    return codes
