"""The clauses under simplification: found by literal, derived, removed, and kept free of facts."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, int_vector
from trisat._core.extension import Extension
from trisat._core.literals import decode, magnitude
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._engine.arena import IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.counters import Counters


@final
class Occurrences(Counters):
    """A propagator that rests at level 0, and whose clauses stay sorted by variable.

    The variables of `keep` are *frozen*, and stay. What rebuilds any other goes to `extension`.
    """

    def __init__(
        self,
        clauses: PackedClauses,
        variable_count: i64,
        monitor: Monitor,
        keep: list[int],
        extension: Extension,
        spare_variables: i64 = 0,
    ) -> None:
        self.used_variables = variable_count
        variable_count += spare_variables
        super().__init__(clauses, variable_count, monitor)
        self.extension: Final = extension
        # The variables that have given way to equivalent ones, and those ones.
        self.merged: Final = IntVector()
        self.merged_into: Final = IntVector()
        # Whether the list of each literal may hold a clause that has been removed.
        self._has_garbage: Final = byte_zeros(2 * variable_count + 2)
        self._is_frozen: Final = byte_zeros(variable_count + 1)
        for literal in keep:
            self._is_frozen[magnitude(literal)] = 1
        # The variables whose clauses have changed since they were last taken from here.
        self.touched: Final = IntVector()
        self._is_touched: Final = byte_zeros(variable_count + 1)
        self._applied: i64 = 0
        self._codes: Final = IntVector()

    def is_frozen(self, variable: i64) -> bool:
        return self._is_frozen[variable] != 0

    def occurs(self, variable: i64) -> bool:
        """Whether it is open, and in some clause."""
        is_open = self.assignment.is_open(2 * variable)
        return is_open and (self.count(2 * variable) > 0 or self.count(2 * variable + 1) > 0)

    def has_work_left(self, limit: i64) -> bool:
        return not self.refuted and self.monitor.budget.visits < limit

    def has_spare_variable(self) -> bool:
        return self.used_variables < self.assignment.variable_count

    def new_variable(self) -> i64:
        """It is frozen, since eliminating it would only undo what it was added for."""
        self.used_variables += 1
        self._is_frozen[self.used_variables] = 1
        return self.used_variables

    def define(self, literals: IntVector, new: i64) -> None:
        """Add `literals` ∨ `new`. A proof wants the new variable first, to check its resolvents."""
        if self.monitor.proof.wanted:
            self.monitor.proof.add(int_vector([new, *literals.to_list()]))
        literals.push(new)
        self._touch_all(self.add(literals, IRREDUNDANT))

    def count(self, literal: i64) -> i64:
        """The number of clauses that hold `literal`. `holding` is valid until the next change."""
        index = self.index
        if self._has_garbage[literal] == 0:
            return index.length(literal)
        self._has_garbage[literal] = 0
        pool, kept = index.pool, index.start(literal)
        self.monitor.budget.tick(index.length(literal) + 1)
        for place in range(kept, index.end(literal)):
            if not self.arena.is_garbage(pool[place]):
                pool[kept] = pool[place]
                kept += 1
        index.cut(literal, kept)
        return index.length(literal)

    def holding(self, literal: i64, i: i64) -> i64:
        return self.index.pool[self.index.start(literal) + i]

    def touch_every_variable(self) -> None:
        for variable in range(1, self.used_variables + 1):
            self._touch(variable)

    def take_touched(self) -> i64:
        variable = self.touched.pop()
        self._is_touched[variable] = 0
        return variable

    def derive(self, clauses: PackedClauses) -> None:
        """Add clauses that follow from the present ones by unit propagation."""
        for clause in range(clauses.count()):
            self.monitor.proof.add(clauses.read_codes(clause, self._codes))
            self._touch_all(self.add(self._codes, IRREDUNDANT))

    def derive_unit(self, literal: i64) -> None:
        unit = PackedClauses()
        unit.add([decode(literal)])
        self.derive(unit)

    def derive_by(self, clauses: PackedClauses, lemmas: PackedClauses) -> None:
        """As `derive`, where the proof needs `lemmas` on the way. Then apply the unit rule."""
        for lemma in range(lemmas.count()):
            self.monitor.proof.add(lemmas.read_codes(lemma, self._codes))
        self.derive(normalised(clauses))
        for lemma in range(lemmas.count()):
            if lemmas.length(lemma) > 1:
                self.monitor.proof.delete(lemmas.read_codes(lemma, self._codes))
        self.apply_facts()

    def try_literal(self, literal: i64) -> i64:
        """Decide and propagate, unseen by any observer. The caller goes back to level 0."""
        self.assignment.decide(literal)
        return self._propagate()

    def result(self, keeps_facts: bool) -> PackedClauses:
        """The clauses, with a unit for each fact that is frozen, or for each if `keeps_facts`."""
        result = PackedClauses()
        if self.refuted:
            result.close()
            return result
        for fact in self.assignment.literals():
            stays = keeps_facts or self.is_frozen(magnitude(fact))
            (result if stays else self.extension.removed).add([fact])
        return self.write_originals(result)

    def remove(self, clause: i64) -> None:
        self._discard(clause)
        self._touch_all(clause)
        if self.monitor.proof.wanted:
            self.monitor.proof.delete(self.arena.read(clause, self._codes))

    def remove_all(self, literal: i64) -> None:
        for i in range(self.count(literal)):
            self.remove(self.holding(literal, i))

    def apply_facts(self) -> None:
        """Apply the unit rule, until no clause mentions the variable of a unit."""
        facts, start = self.assignment, self._applied
        if start == facts.size or self.refuted:
            return
        self.refuted = self._propagate() != NO_CLAUSE
        self._applied = facts.size
        if self.monitor.observer is not None:
            self.monitor.tell_units(facts.literals(start))
        if self.refuted:
            return
        if self.monitor.proof.wanted:
            self.report_facts()
        for position in range(start, facts.size):
            self.remove_all(facts.at(position))
        for position in range(start, facts.size):
            false = facts.at(position) ^ 1
            for i in range(self.count(false)):
                clause = self.holding(false, i)
                self.monitor.budget.visit(self.arena.length(clause))
                self._discard(clause)
                self._touch_all(self.add(self.arena.read(clause, self._codes), IRREDUNDANT))

    def _discard(self, clause: i64) -> None:
        self.arena.discard(clause)
        for i in range(self.arena.length(clause)):
            self._has_garbage[self.arena.literal(clause, i)] = 1

    def _touch_all(self, clause: i64) -> None:
        if clause != NO_CLAUSE:
            for i in range(self.arena.length(clause)):
                self._touch(self.arena.literal(clause, i) >> 1)

    def _touch(self, variable: i64) -> None:
        if self._is_touched[variable] == 0:
            self._is_touched[variable] = 1
            self.touched.push(variable)
