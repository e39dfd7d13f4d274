"""The interface that `trail`, `backjump` and `cdcl` are written against."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.lists import Lists
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._engine.arena import EMPTY_CLAUSE, FIRST_CLAUSE, HEADER, IRREDUNDANT, Arena
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.monitor import Monitor


class Propagator:
    """A cursor on clauses over the variables 1 to n, with no variable twice in a clause.

    A search decides on `assignment` and calls `propagate`. Each implied literal has its reason in
    `arena`: a clause of that literal and others that were false before it. A structure gives
    `_propagate`, `_expect` and `_attach`, and may have `auxiliary` clauses propagate in the place
    of the original ones. If any method raises, the propagator must not be reused.

    The proof must know each clause that comes in. It is told of each that is changed or dropped.
    """

    def __init__(
        self,
        clauses: PackedClauses,
        assignment: Assignment,
        monitor: Monitor,
        auxiliary: PackedClauses | None = None,
    ) -> None:
        self.assignment: Final = assignment
        self.arena: Final = Arena(_words(clauses) + (0 if auxiliary is None else _words(auxiliary)))
        self.monitor: Final = monitor
        # For each literal, the clauses to visit when it becomes false.
        self.index: Final = Lists(len(assignment.values))
        # The trail up to here has been propagated.
        self.head: i64 = 0
        self.refuted = False
        # A search that never asks for reasons may turn this off.
        self.explains = True
        # The number of clauses that were attached at the start.
        self.loaded: i64 = 0
        # No learnt clause lies before this place in the arena.
        self.first_learnt: i64 = FIRST_CLAUSE
        # The size of the original clauses that came in so far.
        self.original_literals = clauses.literals.size
        # The trail up to these places is known to the proof, and has been applied to the arena.
        self._reported: i64 = 0
        self._collected: i64 = 0
        self._literals: Final = IntVector()
        self._load(clauses, auxiliary)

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
        """The nodes or literals that hold the clauses, as built."""
        return self.arena.size - self.arena.first_attached - HEADER * self.loaded

    @final
    def propagate(self) -> i64:
        """Apply the unit rule to the fixed point. Gives a false clause, or NO_CLAUSE."""
        if self.refuted:
            return EMPTY_CLAUSE
        known = self.assignment.size
        conflict = self._propagate()
        if self.monitor.observer is not None:
            self.monitor.tell_units(self.assignment.literals(known))
        self.refuted = conflict != NO_CLAUSE and self.assignment.level == 0
        return conflict

    @final
    def assume(self, literal: i64) -> bool:
        """Decide `literal` if it is open, and propagate. False if that, or the trail, denies it."""
        if not self.assignment.is_open(literal):
            return self.assignment.is_true(literal)
        self.assignment.decide(literal)
        return self.propagate() == NO_CLAUSE

    def backtrack(self, level: i64) -> None:
        """Undo all above `level`, which is not above the current one."""
        self.assignment.undo(level)
        self.head = min(self.head, self.assignment.size)

    @final
    def learn(self, literals: IntVector, glue: i64) -> i64:
        """Add a clause whose first literal is open and whose others are false, and assign that one.

        The second literal must be of the highest level among the others, and a unit needs level 0.
        """
        reason: i64 = NO_CLAUSE
        if literals.size > 1:
            reason = self.arena.add(literals, glue)
            self._attach(reason)
        self.assignment.assign(literals.get(0), reason)
        return reason

    @final
    def add(self, literals: IntVector, glue: i64) -> i64:
        """Add any clause, at level 0. It loses its false literals, in `literals` too."""
        if not self._strike(literals):
            return NO_CLAUSE
        if literals.size == 0:
            self.refuted = True
            return NO_CLAUSE
        if literals.size == 1:
            return self.learn(literals, glue)
        if glue == IRREDUNDANT:
            self.original_literals += literals.size
        clause = self.arena.add(literals, glue)
        self._attach(clause)
        return clause

    @final
    def original_clauses(self) -> PackedClauses:
        """The live ones, as they read under the assignment, each sorted by variable."""
        return normalised(self.write_originals(PackedClauses()))

    @final
    def write_originals(self, clauses: PackedClauses) -> PackedClauses:
        """As `original_clauses`, but unsorted, and added to `clauses`."""
        arena = self.arena
        clauses.literals.reserve(self.original_literals)
        clause: i64 = FIRST_CLAUSE
        while clause < arena.size:
            self.monitor.budget.tick(arena.length(clause))
            if arena.glue(clause) == IRREDUNDANT and not arena.is_auxiliary(clause):
                arena.write_open(clause, self.assignment, clauses)
            clause = arena.after(clause)
        return clauses

    def collect(self) -> None:
        """Free the discarded and satisfied clauses. Needs level 0, fully propagated."""
        arena, facts = self.arena, self.assignment
        attached = arena.first_attached
        # Only a new fact can change the clauses that are not attached.
        start = attached if self._collected == facts.size else i64(FIRST_CLAUSE)
        self._collected = facts.size
        if self.monitor.proof.wanted:
            self._report_compaction(start)
        arena.first_attached = arena.compact(facts, start, attached, start)
        arena.size = arena.compact(facts, attached, arena.size, arena.first_attached)
        self._attach_all()

    def collect_learnt(self) -> None:
        """As `collect`, but a structure may leave the clauses before `first_learnt` for later."""
        self.collect()

    @final
    def new_facts(self) -> i64:
        """How many literals of level 0 the last `collect` did not know."""
        return self.assignment.end_of(0) - self._collected

    def check(self) -> None:
        """Assert what holds at a fixed point of propagation. For tests."""
        arena, assignment = self.arena, self.assignment
        assignment.check()
        assert self.head == assignment.size, "a literal has not been propagated"
        clause: i64 = FIRST_CLAUSE
        while clause < arena.size:
            literals = arena.read(clause, self._literals).to_list()
            assert len({x >> 1 for x in literals}) == len(literals), "a variable is there twice"
            if not arena.is_dead(clause, assignment):
                # A learnt clause may be a unit that was missed: see `Search.floor`.
                least = 2 if arena.glue(clause) == IRREDUNDANT else 1
                assert sum([assignment.is_open(x) for x in literals]) >= least, "a unit was missed"
            clause = arena.after(clause)
        for position in range(assignment.end_of(0), assignment.size):
            literal = assignment.at(position)
            if assignment.reason_for(literal) != NO_CLAUSE:
                reason = arena.read(assignment.reason_for(literal), self._literals).to_list()
                assert {x for x in reason if not assignment.is_false(x)} == {literal}, "no reason"

    @final
    def report_facts(self) -> None:
        """Put the implied literals of level 0 in the proof, so that their reasons may go."""
        assignment, unit = self.assignment, IntVector(1)
        while self._reported < assignment.end_of(0):
            literal = assignment.at(self._reported)
            self._reported += 1
            if assignment.reason_for(literal) != NO_CLAUSE and not assignment.is_mark(literal):
                unit.size = 0
                unit.push(literal)
                self.monitor.proof.add(unit)

    @final
    def _strike(self, literals: IntVector) -> bool:
        """Take the false literals out of a clause, at level 0. False if it is satisfied."""
        proof = self.monitor.proof
        whole = literals.copy() if proof.wanted else literals
        kept: i64 = 0
        is_satisfied = False
        for i in range(literals.size):
            literal = literals.get(i)
            is_satisfied = is_satisfied or self.assignment.is_true(literal)
            if self.assignment.is_open(literal):
                literals.set(kept, literal)
                kept += 1
        literals.size = kept
        if proof.wanted and kept < whole.size and whole.size > 1:
            self.report_facts()
            if not is_satisfied:
                proof.add(literals)
            if is_satisfied or kept > 0:
                proof.delete(whole)
        return not is_satisfied

    @final
    def _report_compaction(self, clause: i64) -> None:
        arena = self.arena
        self.report_facts()
        while clause < arena.size:
            if not arena.is_auxiliary(clause):
                if arena.is_dead(clause, self.assignment):
                    self.monitor.proof.delete(arena.read(clause, self._literals))
                elif arena.glue(clause) == IRREDUNDANT:
                    self._strike(arena.read(clause, self._literals))
            clause = arena.after(clause)

    @final
    def _load(self, clauses: PackedClauses, auxiliary: PackedClauses | None) -> None:
        short = self._store(clauses, False)
        if auxiliary is not None:
            self.arena.first_attached = self.arena.size
            clauses, short = auxiliary, self._store(auxiliary, True)
        self.loaded = clauses.count() - short.size
        self._attach_all()
        for i in range(short.size):
            self.add(clauses.read_codes(short.get(i), self._literals), IRREDUNDANT)

    @final
    def _store(self, clauses: PackedClauses, is_auxiliary: bool) -> IntVector:
        """Put the clauses in the arena, and give the numbers of those too short for it."""
        short = IntVector()
        for number in range(clauses.count()):
            self.monitor.budget.tick(clauses.length(number))
            if clauses.length(number) < 2:
                short.push(number)
                continue
            clause = self.arena.load(clauses, number)
            if is_auxiliary:
                self.arena.set_auxiliary(clause)
        return short

    @final
    def _attach_all(self) -> None:
        self.index.clear()
        clause, self.first_learnt = self.arena.first_attached, self.arena.size
        while clause < self.arena.size:
            self.monitor.budget.tick(1)
            self._expect(clause)
            if self.arena.glue(clause) != IRREDUNDANT:
                self.first_learnt = min(self.first_learnt, clause)
            clause = self.arena.after(clause)
        self.index.lay_out()
        # Binary clauses come first, because they are the cheapest to visit and the best reasons.
        for binary in (True, False):
            clause = self.arena.first_attached
            while clause < self.arena.size:
                self.monitor.budget.tick(1)
                if (self.arena.length(clause) == 2) == binary:
                    self._attach(clause)
                clause = self.arena.after(clause)


def _words(clauses: PackedClauses) -> i64:
    return clauses.literals.size + HEADER * clauses.count()
