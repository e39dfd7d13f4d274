"""The clauses under simplification: found by literal, added, removed, and kept free of units."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, filled
from trisat._core.lists import occurrence_lists
from trisat._core.literals import encode, magnitude
from trisat._core.monitor import Monitor
from trisat._core.packed import PackedClauses
from trisat._propagators.propagator import read_codes

_REMOVED: Final = -1


@final
class Database:
    """Literals are signed, and clauses sorted by variable. Every change goes to the proof."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        self.clauses: Final = clauses.copy()
        self.units: Final = IntVector()
        self.refuted = False
        # The variables whose clauses have changed since they were last taken from here.
        self.touched: Final = IntVector()
        self._is_touched: Final = byte_zeros(variable_count + 1)
        self._monitor: Final = monitor
        self._occurrences: Final = occurrence_lists(clauses, variable_count)
        self._is_true: Final = byte_zeros(2 * variable_count + 2)
        self._propagated: i64 = 0
        # For each clause, its literals that are not yet known to be false; or _REMOVED.
        self._remaining: Final = filled(clauses.count(), 0)
        self._codes: Final = IntVector()
        for clause in range(clauses.count()):
            self._remaining.set(clause, clauses.length(clause))
            if clauses.length(clause) < 2:
                self._force(clause)
        for variable in range(1, variable_count + 1):
            self._touch(variable)

    def is_live(self, clause: i64) -> bool:
        return self._remaining.get(clause) != _REMOVED

    def count(self, literal: i64) -> i64:
        """The number of clauses that hold `literal`. `holding` is valid until the next change."""
        lists, code = self._occurrences, encode(literal)
        pool = lists.pool
        kept = lists.start(code)
        self._monitor.budget.tick(lists.length(code) + 1)
        for place in range(kept, lists.end(code)):
            if self.is_live(pool[place]):
                pool[kept] = pool[place]
                kept += 1
        lists.cut(code, kept)
        return lists.length(code)

    def holding(self, literal: i64, index: i64) -> i64:
        return self._occurrences.pool[self._occurrences.start(encode(literal)) + index]

    def take_touched(self) -> i64:
        variable = self.touched.pop()
        self._is_touched[variable] = 0
        return variable

    def add(self, source: PackedClauses, clause: i64) -> None:
        self.clauses.add_from(source, clause)
        self._admit()

    def remove(self, clause: i64) -> None:
        self._remaining.set(clause, _REMOVED)
        for position in range(self.clauses.start(clause), self.clauses.end(clause)):
            self._touch(magnitude(self.clauses.literal(position)))
        if self._monitor.proof.wanted and self.clauses.length(clause) > 1:
            self._monitor.proof.delete(read_codes(self.clauses, clause, self._codes))

    def propagate(self) -> None:
        """Apply the unit rule, until no clause mentions the variable of a unit."""
        if self._propagated == self.units.size:
            return
        shortened = IntVector()
        while self._propagated < self.units.size and not self.refuted:
            unit = self.units.get(self._propagated)
            self._propagated += 1
            self._monitor.propagations += 1
            if self._monitor.observer is not None:
                self._monitor.tell("unit", [unit])
            for i in range(self.count(unit)):
                self.remove(self.holding(unit, i))
            for i in range(self.count(-unit)):
                clause = self.holding(-unit, i)
                remaining = self._remaining.get(clause) - 1
                self._remaining.set(clause, remaining)
                if remaining < 2:
                    self._force(clause)
                if remaining == self.clauses.length(clause) - 1:
                    shortened.push(clause)
        for i in range(shortened.size):
            if self.is_live(shortened.get(i)) and not self.refuted:
                self._shorten(shortened.get(i))

    def _force(self, clause: i64) -> None:
        """Make true the one literal of the clause that is not false."""
        for position in range(self.clauses.start(clause), self.clauses.end(clause)):
            literal = self.clauses.literal(position)
            if self._is_true[encode(-literal)] == 0:
                if self._is_true[encode(literal)] == 0:
                    self._is_true[encode(literal)] = 1
                    self.units.push(literal)
                    self._codes.size = 0
                    self._codes.push(encode(literal))
                    self._monitor.proof.add(self._codes)
                return
        self.refuted = True

    def _shorten(self, clause: i64) -> None:
        self._monitor.budget.tick(self.clauses.length(clause))
        for position in range(self.clauses.start(clause), self.clauses.end(clause)):
            if self._is_true[encode(-self.clauses.literal(position))] == 0:
                self.clauses.push(self.clauses.literal(position))
        self.clauses.close()
        self._admit()
        self.remove(clause)

    def _admit(self) -> None:
        """Index the last of `clauses`. It must not mention a unit that has been propagated."""
        clause = self.clauses.count() - 1
        self._remaining.push(self.clauses.length(clause))
        for position in range(self.clauses.start(clause), self.clauses.end(clause)):
            self._occurrences.push(encode(self.clauses.literal(position)), clause)
            self._touch(magnitude(self.clauses.literal(position)))
        if self.clauses.length(clause) < 2:
            self._force(clause)
        elif self._monitor.proof.wanted:
            self._monitor.proof.add(read_codes(self.clauses, clause, self._codes))

    def _touch(self, variable: i64) -> None:
        if self._is_touched[variable] == 0:
            self._is_touched[variable] = 1
            self.touched.push(variable)
