"""From a search's lemmas to LRAT, by backward checking as in Wetzler, Heule and Hunt's drat-trim.

A pass forward finds the *facts*: the literals that the clauses imply with nothing assumed. A pass
backward then propagates under the negation of each lemma that the answer needs. The reasons for the
conflict are its hints, and are needed in turn. Clauses that are needed already, the *core*, go
first, so that few others join them.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, filled, int_vector
from trisat._core.budget import UNLIMITED, Budget
from trisat._core.literals import magnitude
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.checker import Checker
from trisat._engine.monitor import Monitor
from trisat._proof.recording import UNHINTED, Recording
from trisat._proof.steps import FIRST_EXTENSION, Proof
from trisat._proof.table import ABSENT, ClauseTable

_UNUSED: Final = 0
_TAUTOLOGY: Final = -1


def elaborate(recording: Recording, into: Proof) -> None:
    """Write the last lemma, or an empty clause before it, and those that it needs."""
    with Budget() as budget:
        elaboration = _Elaboration(recording, Monitor(budget))
        elaboration.go_forward()
        elaboration.go_backward()
        elaboration.write(into)


@final
class _Elaboration:
    def __init__(self, recording: Recording, monitor: Monitor) -> None:
        self._first_with: Final = _first_clauses(recording.table)
        count = self._first_with.size - 1
        self._recording: Final = recording
        self._table: Final = recording.table
        self._monitor: Final = monitor
        # The spare variable makes room for one more level than there are facts.
        self._assignment: Final = Assignment(count + 1)
        # Each fact gets a unit clause, and at most one empty clause follows.
        self._last_number: Final = recording.table.last() + count + 1
        self._core = self._rest = Checker(self._assignment, monitor, self._last_number)
        # The steps of the recording, after the input's clauses and with those units between.
        self._steps: Final = IntVector()
        # The clause that brought each level of facts.
        self._causes: Final = IntVector()
        self._reasons: Final = filled(count + 1, ABSENT)
        self._is_seen: Final = byte_zeros(count + 1)
        self._seen: Final = IntVector()
        # For each clause, the last lemma that has it as a hint.
        self._last_use: Final = filled(self._last_number + 1, _UNUSED)
        self._goal = recording.table.last()
        self._literals: Final = IntVector()
        self._hints: Final = IntVector()
        self._chain: Final = IntVector()

    def go_forward(self) -> None:
        """Deletions wait until the way back, since more clauses can only give more facts."""
        recording = self._recording
        for i in range(-recording.originals, recording.steps.size):
            step = recording.steps.get(i) if i >= 0 else recording.originals + i + 1
            self._steps.push(step)
            if step > 0 and not self._add(step):
                return

    def _add(self, clause: i64) -> bool:
        """False if the clauses are now refuted."""
        assignment, literals = self._assignment, self._table.read(clause, self._literals)
        if not _is_plain(literals):
            return True
        unfalsified, last = i64(0), i64(0)
        for i in range(literals.size):
            if not assignment.is_false(literals.get(i)):
                unfalsified, last = unfalsified + 1, literals.get(i)
        if literals.size > 1:
            self._rest.attach(clause, literals)
        conflict = clause if unfalsified == 0 else i64(ABSENT)
        if unfalsified == 1 and assignment.is_open(last):
            self._causes.push(clause)
            assignment.decide(last)
            self._reasons.set(last >> 1, clause)
            conflict = self._rest.follow(UNLIMITED, self._reasons)
            for position in range(assignment.end_of(assignment.level - 1), assignment.size):
                fact = assignment.at(position)
                self._reasons.set(fact >> 1, self._resolved(self._reasons.get(fact >> 1), fact))
        if conflict != ABSENT:
            self._goal = self._resolved(conflict, 0)
        return conflict == ABSENT

    def _resolved(self, clause: i64, kept: i64) -> i64:
        """A lemma: the clause less its false literals, which are all but `kept`, if any."""
        literals, hints = self._table.read(clause, self._literals), self._hints
        hints.size = 0
        for i in range(literals.size):
            if literals.get(i) != kept:
                hints.push(self._reasons.get(literals.get(i) >> 1))
        if hints.size == 0 and (kept != 0 or clause > self._recording.originals):
            return clause
        hints.push(clause)
        # The recording's own steps are still being read.
        self._steps.push(self._recording.derive(filled(i64(kept != 0), kept), hints))
        return self._recording.steps.pop()

    def go_backward(self) -> None:
        recording, steps = self._recording, self._steps
        self._attach_those_left()
        self._last_use.set(self._goal, self._goal)
        for i in range(steps.size - 1, -1, -1):
            clause = steps.get(i)
            if clause < 0:
                self._attach(-clause)
                continue
            if self._causes.size > 0 and self._causes.last() == clause:
                self._causes.pop()
                self._undo_level()
            if clause > recording.originals:
                if not self._core.detach(clause):
                    self._rest.detach(clause)
                if self._last_use.get(clause) != _UNUSED:
                    self._justify(clause)

    def _attach_those_left(self) -> None:
        steps, is_deleted = self._steps, byte_zeros(self._last_number + 1)
        self._core = Checker(self._assignment, self._monitor, self._last_number)
        self._rest = Checker(self._assignment, self._monitor, self._last_number)
        for i in range(steps.size):
            is_deleted[max(-steps.get(i), 0)] = 1
        for i in range(steps.size):
            if steps.get(i) > 0 and is_deleted[steps.get(i)] == 0:
                self._attach(steps.get(i))

    def _attach(self, clause: i64) -> None:
        literals = self._table.read(clause, self._literals)
        self._monitor.budget.tick(literals.size)
        if literals.size > 1 and _is_plain(literals):
            is_needed = self._last_use.get(clause) != _UNUSED
            (self._core if is_needed else self._rest).attach(clause, literals)

    def _undo_level(self) -> None:
        level = self._assignment.level - 1
        self._core.backtrack(level)
        self._rest.backtrack(level)

    def _justify(self, lemma: i64) -> None:
        recording, hints = self._recording, self._hints
        if recording.rows.get(lemma) != UNHINTED:
            recording.hints.read(recording.rows.get(lemma), hints)
        else:
            hints.size = 0
            if not self._is_implied(self._table.read(lemma, self._literals)):
                self._justify_definition(lemma)
            recording.give_hints(lemma, hints)
        for i in range(hints.size):
            clause = magnitude(hints.get(i))
            if self._last_use.get(clause) == _UNUSED:
                self._last_use.set(clause, lemma)
                if self._rest.detach(clause):
                    self._attach(clause)

    def _justify_definition(self, lemma: i64) -> None:
        """Each resolvent on the pivot must follow. Its variable is new, so few clauses have it."""
        pivot = self._recording.pivots.get(lemma)
        is_new = self._first_with.get(pivot >> 1) > self._recording.originals
        assert is_new, "a step of the proof does not follow"
        for other in range(self._first_with.get(pivot >> 1), lemma):
            is_needed = self._last_use.get(other) != _UNUSED
            if is_needed and self._table.read(other, self._literals).has(pivot ^ 1):
                resolvent = self._table.read(lemma, IntVector())
                resolvent.extend(
                    int_vector([x for x in self._literals.to_list() if x != pivot ^ 1])
                )
                self._hints.push(-other)
                follows = self._is_implied(resolvent)
                assert follows, "a step of the proof does not follow"

    def _is_implied(self, clause: IntVector) -> bool:
        """Whether its negation propagates to a conflict. If so, the reasons join the hints."""
        assignment, conflict = self._assignment, i64(ABSENT)
        assignment.new_level()
        for i in range(clause.size):
            literal = clause.get(i)
            self._see(literal)
            if assignment.is_open(literal):
                assignment.assign(literal ^ 1, NO_CLAUSE)
            elif assignment.is_true(literal):
                is_tautology = assignment.level_of(literal) == assignment.level
                conflict = i64(_TAUTOLOGY) if is_tautology else self._reasons.get(literal >> 1)
        assumed = assignment.size
        while conflict == ABSENT and self._rest.head < assignment.size:
            conflict = self._core.follow(UNLIMITED, self._reasons)
            if conflict == ABSENT:
                conflict = self._rest.follow(self._rest.head + 1, self._reasons)
        if conflict > ABSENT:
            self._explain(conflict, assumed)
        while self._seen.size > 0:
            self._is_seen[self._seen.pop()] = 0
        self._undo_level()
        return conflict != ABSENT

    def _explain(self, conflict: i64, assumed: i64) -> None:
        """The units of the facts come first, and then the reasons in the order of the trail."""
        assignment, chain = self._assignment, self._chain
        self._take_in(conflict)
        for position in range(assignment.size - 1, assumed - 1, -1):
            if self._is_seen[assignment.at(position) >> 1] != 0:
                self._take_in(self._reasons.get(assignment.at(position) >> 1))
        while chain.size > 0:
            self._hints.push(chain.pop())

    def _take_in(self, clause: i64) -> None:
        assignment, clauses = self._assignment, self._table.clauses
        self._chain.push(clause)
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = clauses.literal(position)
            if self._is_seen[literal >> 1] == 0:
                self._see(literal)
                if assignment.level_of(literal) < assignment.level:
                    self._hints.push(self._reasons.get(literal >> 1))

    def _see(self, literal: i64) -> None:
        self._is_seen[literal >> 1] = 1
        self._seen.push(literal >> 1)

    def write(self, proof: Proof) -> None:
        """Each clause is deleted after its last use."""
        recording, hints = self._recording, self._hints
        numbers = IntVector(self._last_number + 1)
        for number in range(self._last_number + 1):
            numbers.push(number)
        for i in range(self._steps.size):
            lemma = self._steps.get(i)
            if lemma <= recording.originals or self._last_use.get(lemma) == _UNUSED:
                continue
            used = recording.hints.read(recording.rows.get(lemma), self._chain)
            self._monitor.budget.tick(used.size)
            hints.size = 0
            for j in range(used.size):
                hints.push(
                    numbers.get(used.get(j)) if used.get(j) > 0 else -numbers.get(-used.get(j))
                )
            numbers.set(lemma, proof.derive(self._with_pivot_first(lemma), hints))
            for j in range(used.size):
                clause = magnitude(used.get(j))
                if self._last_use.get(clause) == lemma:
                    self._last_use.set(clause, _UNUSED)
                    proof.discard(self._table.read(clause, self._literals), numbers.get(clause))

    def _with_pivot_first(self, lemma: i64) -> IntVector:
        literals = self._table.read(lemma, self._literals)
        for i in range(literals.size):
            if literals.get(i) == self._recording.pivots.get(lemma):
                literals.set(i, literals.get(0))
                literals.set(0, self._recording.pivots.get(lemma))
        return literals


def _is_plain(literals: IntVector) -> bool:
    """Whether a sorted clause may propagate: it is no tautology and has no extension variable."""
    for i in range(1, literals.size):
        if literals.get(i) == literals.get(i - 1) ^ 1:
            return False
    return literals.size == 0 or literals.last() >> 1 < FIRST_EXTENSION


def _first_clauses(table: ClauseTable) -> IntVector:
    """For each variable of the search, the first clause that has it."""
    clauses, first = table.clauses, filled(1, ABSENT)
    for clause in range(clauses.count()):
        for position in range(clauses.start(clause), clauses.end(clause)):
            v = clauses.literal(position) >> 1
            if v < FIRST_EXTENSION:
                first.pad(v + 1, ABSENT)
                first.set(v, first.get(v) or clause)
    return first
