"""The clauses under simplification: found by literal, derived, removed, and kept free of facts."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros
from trisat._core.literals import decode
from trisat._core.packed import PackedClauses
from trisat._engine.arena import IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.counters import Counters


@final
class Occurrences(Counters):
    """A propagator that stays at level 0, and whose clauses stay sorted by variable."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        super().__init__(clauses, variable_count, monitor)
        # The variables whose clauses have changed since they were last taken from here.
        self.touched: Final = IntVector()
        self._is_touched: Final = byte_zeros(variable_count + 1)
        self._applied: i64 = 0
        self._codes: Final = IntVector()
        for variable in range(1, variable_count + 1):
            self._touch(variable)

    def count(self, literal: i64) -> i64:
        """The number of clauses that hold `literal`. `holding` is valid until the next change."""
        index = self.index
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

    def take_touched(self) -> i64:
        variable = self.touched.pop()
        self._is_touched[variable] = 0
        return variable

    def derive(self, clauses: PackedClauses) -> None:
        """Add clauses that follow from the present ones by unit propagation."""
        for clause in range(clauses.count()):
            self.monitor.proof.add(clauses.read_codes(clause, self._codes))
            self._touch_all(self.add(self._codes, IRREDUNDANT))

    def remove(self, clause: i64) -> None:
        self.arena.discard(clause)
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
            for position in range(start, facts.size):
                self.monitor.tell("unit", [decode(facts.at(position))])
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
                self.arena.discard(clause)
                self._touch_all(self.add(self.arena.read(clause, self._codes), IRREDUNDANT))

    def _touch_all(self, clause: i64) -> None:
        if clause != NO_CLAUSE:
            for i in range(self.arena.length(clause)):
                self._touch(self.arena.literal(clause, i) >> 1)

    def _touch(self, variable: i64) -> None:
        if self._is_touched[variable] == 0:
            self._is_touched[variable] = 1
            self.touched.push(variable)
