"""Occurrence lists and a count of the false literals in each clause, after Crawford and Auton.

A false literal visits every clause that holds it, and visits it again on backtracking. A true one
costs nothing, because there is no unit subsumption.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from mypy_extensions import i32, i64

from trisat._core.packed import PackedClauses
from trisat._engine.arena import HEADER, SCRATCH
from trisat._engine.assignment import FALSE, NO_CLAUSE, Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.propagator import Propagator


class Counters(Propagator):
    """The scratch word of a clause counts its literals that are not yet known to be false."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        super().__init__(clauses, Assignment(variable_count), monitor)

    @final
    def _attach(self, clause: i64) -> None:
        words, index, values = self.arena.words, self.index, self.assignment.values
        remaining: i64 = 0
        for place in range(clause + HEADER, self.arena.after(clause)):
            literal = i64(words[place])
            index.push(literal, clause)
            remaining += i64(values[literal] != FALSE)
        words[clause + SCRATCH] = i32(remaining)

    @final
    def _propagate(self) -> i64:
        assignment, index = self.assignment, self.index
        words, pool = self.arena.words, index.pool
        conflict: i64 = NO_CLAUSE
        visits: i64 = 1
        while conflict == NO_CLAUSE and self.head < assignment.size:
            false = assignment.at(self.head) ^ 1
            self.head += 1
            self.monitor.propagations += 1
            visits += index.length(false)
            # A conflict does not stop the list, so that undoing may take it whole.
            for place in range(index.start(false), index.end(false)):
                clause = pool[place]
                remaining = words[clause + SCRATCH] - 1
                words[clause + SCRATCH] = remaining
                if remaining <= 1 and conflict == NO_CLAUSE and not self._satisfy(clause):
                    conflict = clause
        self.monitor.budget.visit(visits)
        return conflict

    @final
    def _satisfy(self, clause: i64) -> bool:
        """Make true the one literal that is not false. False if there is none."""
        if self.arena.is_garbage(clause):
            return True
        for i in range(self.arena.length(clause)):
            literal = self.arena.literal(clause, i)
            if not self.assignment.is_false(literal):
                if self.assignment.is_open(literal):
                    self.assignment.assign(literal, clause)
                return True
        return False

    def backtrack(self, level: i64) -> None:
        index = self.index
        words, pool = self.arena.words, index.pool
        for position in range(self.assignment.end_of(level), self.head):
            false = self.assignment.at(position) ^ 1
            self.monitor.budget.visit(index.length(false))
            for place in range(index.start(false), index.end(false)):
                words[pool[place] + SCRATCH] += 1
        super().backtrack(level)
