"""Shortening clauses by propagation, after Luo, Li, Xiao, Manyà and Lü.

Decide the literals of a clause false, one by one. If that ends in a conflict, or makes one of them
true, only the decisions to blame are needed. The commonest literals are decided first, and clauses
that begin alike come together, so that they share those decisions as the paths of a trie do.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._core.budget import Budget
from trisat._core.int_map import IntMap
from trisat._core.packed import PackedClauses
from trisat._engine.arena import IRREDUNDANT, Arena
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.reduction import TIER2_GLUE, mark_used
from trisat._engine.search import Inprocessor, Search

# For each hundred visits that the search has made since the last round, it may make so many on
# learnt clauses, and so many on original ones.
_LEARNT_PERCENT: Final = 20
_ORIGINAL_PERCENT: Final = 3
# It pays only in a long search. So the first share grows by one a round from this, and only then
# does the second begin.
_FIRST_PERCENT: Final = 4
_LONGEST: Final = 100
_LOW: Final = 0x7FFFFFFF


@final
class Vivification(Inprocessor):
    def __init__(self, search: Search) -> None:
        self.shortened: i64 = 0
        self._literals: Final = IntVector()
        self._ended_at = search.monitor.budget.visits
        # What a clause has cost of late, which tells how many are worth sorting.
        self._visits_per_clause: i64 = 100
        # How many original clauses have had their turn.
        self._originals_done: i64 = 0
        self._learnt_percent: i64 = _FIRST_PERCENT

    def run(self, search: Search) -> None:
        budget = search.monitor.budget
        hundredth = (budget.visits - self._ended_at) // 100
        visits = hundredth * self._learnt_percent
        self._vivify_all(
            search, _newest_learnt(search.propagator, self._affordable(visits)), visits
        )
        if self._learnt_percent < _LEARNT_PERCENT:
            self._learnt_percent += 1
        else:
            visits = hundredth * _ORIGINAL_PERCENT
            self._vivify_all(search, self._next_originals(search.propagator, visits), visits)
        self._ended_at = budget.visits

    def _affordable(self, visits: i64) -> i64:
        return visits // self._visits_per_clause

    def _next_originals(self, propagator: Propagator, visits: i64) -> IntVector:
        arena, chosen, most = propagator.arena, IntVector(), self._affordable(visits)
        clause, passed = arena.first_attached, i64(0)
        while clause < arena.size and chosen.size < most:
            if arena.glue(clause) == IRREDUNDANT and arena.length(clause) > 2:
                passed += 1
                if passed > self._originals_done and _is_candidate(arena, clause):
                    chosen.push(clause)
            clause = arena.after(clause)
        if most > 0:
            self._originals_done = passed if clause < arena.size else i64(0)
        return chosen

    def _vivify_all(self, search: Search, clauses: IntVector, visits: i64) -> None:
        propagator, budget = search.propagator, search.monitor.budget
        rows = _commonest_first(propagator.arena, clauses, budget)
        order, began, tried = _alike_together(rows, budget), budget.visits, i64(0)
        while tried < order.size and budget.visits < began + 2 * visits:
            if propagator.assignment.level == 0 and propagator.propagate() != NO_CLAUSE:
                break
            row = order.get(tried)
            tried += 1
            rows.read(row, self._literals)
            self._vivify(search, clauses.get(row))
        propagator.backtrack(0)
        if tried > 0:
            self._visits_per_clause = (budget.visits - began) // tried + 1

    def _vivify(self, search: Search, clause: i64) -> None:
        propagator, arena = search.propagator, search.propagator.arena
        arena.set_vivified(clause)
        shorter = _needed(search, self._literals)
        if shorter.size < arena.length(clause):
            self.shortened += 1
            propagator.backtrack(0)
            search.monitor.proof.add(shorter)
            arena.discard(clause)
            glue = min(arena.glue(clause), max(1, shorter.size - 1))
            added = propagator.add(shorter, glue)
            if added != NO_CLAUSE:
                arena.set_vivified(added)
                mark_used(arena, added)


def _is_candidate(arena: Arena, clause: i64) -> bool:
    is_done = arena.is_vivified(clause) or arena.is_garbage(clause) or arena.is_auxiliary(clause)
    return 2 < arena.length(clause) <= _LONGEST and not is_done


def _newest_learnt(propagator: Propagator, most: i64) -> IntVector:
    """Only those of the two better tiers."""
    arena, found, newest = propagator.arena, IntVector(), IntVector()
    clause = propagator.first_learnt
    while clause < arena.size:
        if IRREDUNDANT < arena.glue(clause) <= TIER2_GLUE and _is_candidate(arena, clause):
            found.push(clause)
        clause = arena.after(clause)
    while found.size > 0 and newest.size < most:
        newest.push(found.pop())
    return newest


def _commonest_first(arena: Arena, clauses: IntVector, budget: Budget) -> PackedClauses:
    """The codes of each clause, by how many of the clauses hold them."""
    counts, rows, keys = IntMap(), PackedClauses(), wide_zeros(_LONGEST)
    for i in range(clauses.size):
        for j in range(arena.length(clauses.get(i))):
            literal = arena.literal(clauses.get(i), j)
            counts.set(literal, counts.get(literal) + 1)
    for i in range(clauses.size):
        length = arena.length(clauses.get(i))
        budget.visit(length)
        for j in range(length):
            literal = arena.literal(clauses.get(i), j)
            keys[j] = -counts.get(literal) << 31 | literal
        sort(keys, 0, length, budget)
        for j in range(length):
            rows.push(keys[j] & _LOW)
        rows.close()
    return rows


def _alike_together(rows: PackedClauses, budget: Budget) -> IntVector:
    """The numbers of the rows, sorted by a hash of each of their first two codes."""
    keys, order = wide_zeros(rows.count()), IntVector(rows.count())
    for row in range(rows.count()):
        first, second = rows.literal(rows.start(row)), rows.literal(rows.start(row) + 1)
        keys[row] = ((first & 0x3FFFF) << 13 | second & 0x1FFF) << 31 | row
    sort(keys, 0, len(keys), budget)
    for key in keys:
        order.push(key & _LOW)
    return order


def _needed(search: Search, literals: IntVector) -> IntVector:
    """The decisions that the last clause has left are used again, as far as they fit."""
    propagator, assignment = search.propagator, search.assignment
    level: i64 = 0
    for i in range(literals.size):
        literal = literals.get(i)
        if level < assignment.level and assignment.decision_at(level + 1) == literal ^ 1:
            level += 1
        elif assignment.is_open(literal) or assignment.level_of(literal) > level:
            propagator.backtrack(level)
            assignment.decide(literal ^ 1)
            level += 1
            conflict = propagator.propagate()
            if conflict != NO_CLAUSE:
                needed = search.analysis.final.of_conflict(conflict)
                propagator.backtrack(level - 1)
                return needed
        elif assignment.is_true(literal):
            if assignment.level_of(literal) == 0:
                break
            needed = search.analysis.final.of_literal(literal, 0)
            needed.push(literal)
            return needed
    return literals
