"""Two watched literals (Moskewicz and others), with blocking literals and Gent's circular search.

The first two literals of a clause are its watches. The clause is visited only when one becomes
false, and nothing has to be undone on backtracking.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from trisat._core.arrays import IntVector
from trisat._core.budget import UNLIMITED
from trisat._core.int_map import IntMap
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses
from trisat._engine.arena import HEADER, IRREDUNDANT, LENGTH, SCRATCH
from trisat._engine.assignment import FALSE, NO_CLAUSE, TRUE, Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.propagator import Propagator

# A watch is `clause << 32 | blocker`, the blocker being some other literal of the clause. A binary
# clause is negated there, so that it propagates without being read.
_BLOCKER: Final = 0xFFFFFFFF
# All clauses are collected when one variable in so many is a new fact, and once in so many times.
_VARIABLES_PER_FACT: Final = 100
_COLLECTIONS_PER_WHOLE: Final = 16


class Watches(Propagator):
    _collections: i64 = 0

    @final
    def _expect(self, clause: i64) -> None:
        self._bring_open_forward(clause)
        self.index.expect(self.arena.literal(clause, 0))
        self.index.expect(self.arena.literal(clause, 1))

    @final
    def _attach(self, clause: i64) -> None:
        first, second = self.arena.literal(clause, 0), self.arena.literal(clause, 1)
        tag = (-clause if self.arena.length(clause) == 2 else clause) << 32
        self.index.push(first, tag | second)
        self.index.push(second, tag | first)

    @final
    def _bring_open_forward(self, clause: i64) -> None:
        words = self.arena.words
        watch = clause + HEADER
        for place in range(watch, self.arena.after(clause)):
            if watch == clause + HEADER + 2:
                return
            if self.assignment.is_open(i64(words[place])):
                words[watch], words[place] = words[place], words[watch]
                watch += 1

    def _propagate(self) -> i64:
        return self._propagate_until(UNLIMITED)

    @final
    def _propagate_until(self, last: i64) -> i64:
        assignment, index = self.assignment, self.index
        values, words, pool = assignment.values, self.arena.words, index.pool
        conflict: i64 = NO_CLAUSE
        visits: i64 = 1
        propagations: i64 = 0
        while conflict == NO_CLAUSE and self.head < min(assignment.size, last):
            false = assignment.at(self.head) ^ 1
            self.head += 1
            propagations += i64(not assignment.is_mark(false))
            place = kept = index.start(false)
            end = index.end(false)
            visits += end - place
            while place < end:
                watch = pool[place]
                pool[kept] = watch
                place += 1
                kept += 1
                other = watch & _BLOCKER
                if values[other] == TRUE:
                    continue
                clause = watch >> 32
                if clause < 0:
                    clause = -clause
                else:
                    other = i64(words[clause + HEADER] ^ words[clause + HEADER + 1]) ^ false
                    watch = clause << 32 | other
                    if values[other] == TRUE:
                        pool[kept - 1] = watch
                        continue
                    found = _find_not_false(words, values, clause)
                    if found != 0:
                        literal = i64(words[found])
                        if values[literal] == TRUE:
                            pool[kept - 1] = clause << 32 | literal
                            continue
                        words[clause + HEADER] = i32(other)
                        words[clause + HEADER + 1] = i32(literal)
                        words[found] = i32(false)
                        if index.is_full(literal):
                            index.enlarge(literal)
                            pool = index.pool
                        pool[index.claim(literal)] = watch
                        kept -= 1
                        continue
                if values[other] == FALSE:
                    conflict = clause
                    break
                assignment.assign(other, clause)
            visits -= end - place
            while place < end:
                pool[kept] = pool[place]
                place += 1
                kept += 1
            index.cut(false, kept)
        self.monitor.propagations += propagations
        self.monitor.budget.visit(visits)
        return conflict

    @final
    def watch(self, literals: IntVector) -> i64:
        """Add a clause at any level, watched by its first two literals. Nothing is propagated."""
        clause = self.arena.add(literals, IRREDUNDANT)
        self._attach(clause)
        return clause

    @final
    def unwatch(self, clause: i64) -> None:
        index = self.index
        for i in range(2):
            literal = self.arena.literal(clause, i)
            place = last = index.end(literal) - 1
            while magnitude(index.pool[place] >> 32) != clause:
                place -= 1
            index.pool[place] = index.pool[last]
            index.cut(literal, last)
            self.monitor.budget.tick(last - place)

    def collect_learnt(self) -> None:
        """Only the watches of the last clauses are set anew, unless much else is to be gained."""
        arena, first = self.arena, self.first_learnt
        self._collections += 1
        has_many_facts = _VARIABLES_PER_FACT * self.new_facts() > self.assignment.variable_count
        if (
            has_many_facts
            or self._collections % _COLLECTIONS_PER_WHOLE == 0
            or 2 * first < arena.size
        ):
            self.collect()
            return
        self._detach_from(first)
        if self.monitor.proof.wanted:
            self._report_compaction(first)
        arena.size = arena.compact(self.assignment, first, arena.size, first)
        while first < arena.size:
            self._bring_open_forward(first)
            self._attach(first)
            first = arena.after(first)

    @final
    def forget_from(self, first: i64) -> None:
        """Take out the clauses from `first` on, at any level. Their units stay, with no reason."""
        watched = self._detach_from(first)
        self.arena.size = first
        for i in range(watched.size):
            if self.assignment.reason_for(watched.get(i)) >= first:
                self.assignment.reasons[watched.get(i) >> 1] = NO_CLAUSE

    @final
    def _detach_from(self, first: i64) -> IntVector:
        """Gives the literals that watched those clauses."""
        arena, index = self.arena, self.index
        watched, clause, pool = IntMap(), first, index.pool
        while clause < arena.size:
            watched.set(arena.literal(clause, 0), 1)
            watched.set(arena.literal(clause, 1), 1)
            clause = arena.after(clause)
        for i in range(watched.keys.size):
            literal = watched.keys.get(i)
            kept = index.start(literal)
            for place in range(index.start(literal), index.end(literal)):
                watch = pool[place]
                pool[kept] = watch
                kept += i64(magnitude(watch >> 32) < first)
            index.cut(literal, kept)
        return watched.keys

    def check(self) -> None:
        super().check()
        arena, index = self.arena, self.index
        watches = sorted(
            [
                (abs(int(index.pool[place] >> 32)), int(literal))
                for literal in range(len(self.assignment.values))
                for place in range(index.start(literal), index.end(literal))
            ]
        )
        expected: list[tuple[int, int]] = []
        clause = arena.first_attached
        while clause < arena.size:
            # One that is both was only ever a reason.
            if not (arena.is_auxiliary(clause) and arena.is_garbage(clause)):
                expected += sorted([(int(clause), int(arena.literal(clause, i))) for i in range(2)])
            clause = arena.after(clause)
        assert watches == expected, "a clause is not watched by just its first two literals"


def _find_not_false(words: vec[i32], values: vec[u8], clause: i64) -> i64:
    """The place of an unwatched literal that is not false, or 0."""
    first = clause + HEADER + 2
    resume = first + i64(words[clause + SCRATCH])
    for place in range(resume, clause + HEADER + i64(words[clause + LENGTH])):
        if values[i64(words[place])] != FALSE:
            words[clause + SCRATCH] = i32(place - first)
            return place
    for place in range(first, resume):
        if values[i64(words[place])] != FALSE:
            words[clause + SCRATCH] = i32(place - first)
            return place
    return 0


@final
class Watched(Watches):
    """Flat clauses, each with two watches."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        super().__init__(clauses, Assignment(variable_count), monitor)
