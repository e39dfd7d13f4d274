"""The reasons for the literals that a clause set has propagated, found when a search needs them."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final, final

from mypy_extensions import i64

from trisat._core.arrays import byte_zeros
from trisat._core.int_map import IntMap
from trisat._core.literals import decode, encode
from trisat._engine.arena import FIRST_CLAUSE
from trisat._engine.assignment import NO_CLAUSE, Explainer
from trisat._engine.propagators.propagator import Propagator

_NO_LITERAL: Final = 0
_SEVERAL: Final = 1


@final
class Implications(Explainer):
    """A reason is always a clause of the search's own arena, and is checked against the trail.

    What the set has `offered` serves to find that clause at once. Otherwise the occurrence lists
    of `propagator` are searched, since a trie may hold shorter clauses than it was given.
    """

    def __init__(self, propagator: Propagator) -> None:
        slots = propagator.assignment.variable_count + 1
        self._assignment: Final = propagator.assignment
        self._arena: Final = propagator.arena
        self._index: Final = propagator.index
        self._monitor: Final = propagator.monitor
        self.offered: Callable[[int], Any] | None = None
        # The clauses of the arena up to `_hashed`, by a hash that leaves the facts out.
        self._by_hash = IntMap()
        self._hashed: i64 = FIRST_CLAUSE
        self._is_fact: Final = byte_zeros(slots)

    def collected(self) -> None:
        """The clauses have moved, and may have lost the literals that the facts make false."""
        self._by_hash, self._hashed = IntMap(self._by_hash.keys.size), FIRST_CLAUSE
        for place in range(self._assignment.size):
            self._is_fact[self._assignment.at(place) >> 1] = 1

    def explain(self, literal: i64) -> i64:
        index, clause = self._index, self._offered_for(literal)
        if clause != NO_CLAUSE and self._is_reason(clause, literal):
            return clause
        for place in range(index.start(literal), index.end(literal)):
            self._monitor.budget.visit(1)
            if self._is_reason(index.pool[place], literal):
                return index.pool[place]
        return self._from_decisions(literal, self._assignment.level_of(literal))

    def false_clause(self) -> i64:
        """The set may have seen the conflict early. If so, follow units until a clause is false."""
        assignment, index, clause = self._assignment, self._index, self._offered_for(_NO_LITERAL)
        if clause != NO_CLAUSE and self._only_unfalsified(clause) == _NO_LITERAL:
            return clause
        position = assignment.end_of(assignment.level - 1)
        while position < assignment.size:
            false = assignment.at(position) ^ 1
            position += 1
            for place in range(index.start(false), index.end(false)):
                clause = index.pool[place]
                self._monitor.budget.visit(1)
                last = self._only_unfalsified(clause)
                if last == _NO_LITERAL:
                    return clause
                if last != _SEVERAL and assignment.is_open(last):
                    assignment.assign(last, clause)
        return self._from_decisions(_NO_LITERAL, assignment.level)

    def _offered_for(self, literal: i64) -> i64:
        """The clause of the arena that looks like the set's reason, or NO_CLAUSE."""
        reason = None if self.offered is None else self.offered(decode(literal))
        if not isinstance(reason, tuple):
            return NO_CLAUSE
        arena = self._arena
        while self._hashed < arena.size:
            total: i64 = 0
            for i in range(arena.length(self._hashed)):
                total += self._hash(arena.literal(self._hashed, i))
            if not arena.is_auxiliary(self._hashed):
                self._by_hash.set(_key(total), self._hashed)
            self._hashed = arena.after(self._hashed)
        total = 0
        for other in reason:
            total += self._hash(encode(other))
        return self._by_hash.get(_key(total))

    def _from_decisions(self, literal: i64, level: i64) -> i64:
        """The reason for what a trie found by resolution, and no single clause shows."""
        literals = self._assignment.negated_decisions(level)
        if literal != _NO_LITERAL:
            literals.push(literal)
        return self._arena.add_reason(literals)

    def _only_unfalsified(self, clause: i64) -> i64:
        """The only literal of the clause that is not false, or _NO_LITERAL, or _SEVERAL."""
        last: i64 = _NO_LITERAL
        for i in range(self._arena.length(clause)):
            if not self._assignment.is_false(self._arena.literal(clause, i)):
                if last != _NO_LITERAL:
                    return _SEVERAL
                last = self._arena.literal(clause, i)
        return last

    def _is_reason(self, clause: i64, literal: i64) -> bool:
        """Whether the clause holds `literal`, and besides only literals that were false before."""
        assignment = self._assignment
        place, holds_it = assignment.place_of(literal), False
        for i in range(self._arena.length(clause)):
            other = self._arena.literal(clause, i)
            if other == literal:
                holds_it = True
            elif not assignment.is_false(other) or assignment.place_of(other) > place:
                return False
        return holds_it

    def _hash(self, literal: i64) -> i64:
        """A clause's hash is the sum of these, since the order of its literals is not known."""
        if literal >> 1 >= len(self._is_fact) or self._is_fact[literal >> 1] != 0:
            return 0
        mixed = (literal * 1_640_531_527 >> 7 ^ literal) & 0x7FFFFFFF
        return mixed * mixed >> 17 & 0x3FFFFFFF


def _key(total: i64) -> i64:
    """It fits 32 bits, and is never 0."""
    return total & 0x3FFFFFFF | 0x40000000
