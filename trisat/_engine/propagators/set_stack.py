"""Any `ClauseSet` as a propagator: a stack of immutable sets, one for each level.

Propagating is `assume` and `propagate`, backtracking is a pop, and learning is `merge`.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.clause_set import ClauseSet
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._engine.arena import EMPTY_CLAUSE, FIRST_CLAUSE, IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.propagator import Propagator

_NO_LITERAL: Final = 0
_SEVERAL: Final = 1


@final
class SetStack(Propagator):
    """A set gives no reasons, so they are looked up in occurrence lists kept beside it."""

    def __init__(
        self, kind: type[ClauseSet], clauses: PackedClauses, variable_count: i64, monitor: Monitor
    ) -> None:
        super().__init__(clauses, Assignment(variable_count), monitor)
        self._kind: Final = kind
        self._sets: Final = [kind._for_search(clauses)]
        # For each set, how much of the arena it holds.
        self._merged: Final = IntVector()
        self._merged.push(self.arena.size)

    def stored(self) -> i64:
        return self._sets[0]._size()

    def _propagate(self) -> i64:
        assignment = self.assignment
        while len(self._sets) <= assignment.level:
            self._sets.append(self._sets[-1])
            self._merged.push(self._merged.last())
        pending = assignment.literals(self.head)
        current = self._sets[-1]
        if self._merged.last() < self.arena.size:
            learnt = self._kind._for_search(self._open_part(self._merged.pop()))
            current = current.merge(learnt)
            self._merged.push(self.arena.size)
        forced, self._sets[-1] = current._propagate_under(pending)
        for literal in forced:
            assignment.assign(encode(literal), self._explain(encode(literal)))
        self.monitor.propagations += len(pending) + len(forced)
        self.monitor.budget.poll()
        self.head = assignment.size
        return self._explain_conflict() if self._sets[-1].has_empty_clause else NO_CLAUSE

    def backtrack(self, level: i64) -> None:
        del self._sets[level + 1 :]
        self._merged.size = len(self._sets)
        super().backtrack(level)

    def collect(self) -> None:
        super().collect()
        self._sets[0] = self._kind._for_search(self._open_part(FIRST_CLAUSE))
        self._merged.set(0, self.arena.size)

    def check(self) -> None:
        assert len(self._sets) == self._merged.size <= self.assignment.level + 1
        self.assignment.check()

    def _open_part(self, clause: i64) -> PackedClauses:
        """The clauses of the arena from `clause` on, as they read under the assignment."""
        clauses = PackedClauses()
        while clause < self.arena.size:
            self.arena.write_open(clause, self.assignment, clauses)
            clause = self.arena.after(clause)
        return clauses

    def _explain(self, literal: i64) -> i64:
        if not self.explains or self.assignment.level == 0:
            return NO_CLAUSE
        for place in range(self.index.start(literal), self.index.end(literal)):
            if self._last_hope(self.index.pool[place]) == literal:
                return self.index.pool[place]
        return self._blame_decisions(literal)

    def _explain_conflict(self) -> i64:
        """A false clause. The set may have seen the conflict early, so follow units to find one."""
        assignment = self.assignment
        if not self.explains or assignment.level == 0:
            return EMPTY_CLAUSE
        position = assignment.end_of(assignment.level - 1)
        while position < assignment.size:
            false = assignment.at(position) ^ 1
            position += 1
            for place in range(self.index.start(false), self.index.end(false)):
                clause = self.index.pool[place]
                last = self._last_hope(clause)
                if last == _NO_LITERAL:
                    return clause
                if last != _SEVERAL and assignment.is_open(last):
                    assignment.assign(last, clause)
        return self._blame_decisions(_NO_LITERAL)

    def _last_hope(self, clause: i64) -> i64:
        """The only literal of the clause that is not false, or _NO_LITERAL, or _SEVERAL."""
        self.monitor.budget.visit(1)
        last: i64 = _NO_LITERAL
        for i in range(self.arena.length(clause)):
            if not self.assignment.is_false(self.arena.literal(clause, i)):
                if last != _NO_LITERAL:
                    return _SEVERAL
                last = self.arena.literal(clause, i)
        return last

    def _blame_decisions(self, literal: i64) -> i64:
        """The reason for what a trie found by resolution, and no single clause shows."""
        literals = self.assignment.negated_decisions()
        if literal != _NO_LITERAL:
            literals.push(literal)
        clause = self.arena.add(literals, IRREDUNDANT)
        self.arena.set_auxiliary(clause)
        self.arena.discard(clause)
        return clause
