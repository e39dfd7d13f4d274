"""Equivalent literals: one stands for all, and the others' variables go.

Each binary clause a ∨ b gives the implications ¬a → b and ¬b → a. The literals of a strongly
connected component of that graph are equivalent (Aspvall, Plass and Tarjan).
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, zeros
from trisat._core.int_map import IntMap
from trisat._core.literals import decode
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.elimination import remove_variable
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.subsumption import subsume_and_strengthen
from trisat._inprocess.technique import Technique

# The repeated clauses that a substitution leaves are sought if its variable has no more than this.
_MOST_OCCURRENCES: Final = 64
# In place of the number of a literal whose component is complete.
_DONE: Final = 2**31 - 1


@final
class Substitution(Technique):
    def run(self, buckets: Buckets, limit: i64) -> None:
        occurrences, merger = buckets.occurrences, Merger(buckets)
        pairs = _Components(occurrences).equivalences()
        while pairs.size > 0 and occurrences.has_work_left(limit):
            merger.merge(pairs.pop(), pairs.pop())


@final
class Merger:
    def __init__(self, buckets: Buckets) -> None:
        self._buckets: Final = buckets
        # For each variable that has gone, the literal that took the place of its positive one.
        self._replaced: Final = IntMap()

    def representative(self, literal: i64) -> i64:
        """Each variable on the way is pointed at the end, so that no chain is walked twice."""
        replaced, end = self._replaced, literal
        while replaced.get(end >> 1) != 0:
            end = replaced.get(end >> 1) ^ end & 1
        while literal != end:
            literal = replaced.swap(literal >> 1, end ^ literal & 1) ^ literal & 1
        return end

    def merge(self, a: i64, b: i64) -> None:
        """Each of the two literals must imply the other through binary clauses."""
        occurrences = self._buckets.occurrences
        a, b = self.representative(a), self.representative(b)
        if a == b or occurrences.refuted or not occurrences.assignment.is_open(a):
            return
        if a == b ^ 1:
            occurrences.derive_unit(a)
        else:
            if occurrences.is_frozen(a >> 1) or self._is_commoner(a, b):
                a, b = b, a
            if not occurrences.is_frozen(a >> 1):
                self._substitute(a, b)
        occurrences.apply_facts()

    def tidy_around(self, literal: i64) -> None:
        """Drop the clauses that merging has repeated, which would hide further equivalences."""
        buckets, v = self._buckets, self.representative(literal) >> 1
        count = buckets.occurrences.count(2 * v) + buckets.occurrences.count(2 * v + 1)
        if count <= _MOST_OCCURRENCES and not buckets.occurrences.refuted and buckets.begin(v):
            subsume_and_strengthen(buckets, v)
            buckets.occurrences.apply_facts()

    def _is_commoner(self, a: i64, b: i64) -> bool:
        """Rewriting the rarer of the two keeps a chain of merges from taking quadratic time."""
        occurrences = self._buckets.occurrences
        index = occurrences.index
        is_commoner = index.length(a) + index.length(a ^ 1) > index.length(b) + index.length(b ^ 1)
        return is_commoner and not occurrences.is_frozen(b >> 1)

    def _substitute(self, old: i64, new: i64) -> None:
        occurrences, rewritten = self._buckets.occurrences, PackedClauses()
        arena = occurrences.arena
        for sign in range(2):
            for i in range(occurrences.count(old ^ sign)):
                clause = occurrences.holding(old ^ sign, i)
                occurrences.monitor.budget.visit(arena.length(clause))
                for j in range(arena.length(clause)):
                    literal = arena.literal(clause, j)
                    rewritten.push(decode(new ^ sign if literal == old ^ sign else literal))
                rewritten.close()
        occurrences.derive(normalised(rewritten))
        remove_variable(occurrences, old >> 1)
        occurrences.merged.push(old >> 1)
        occurrences.merged_into.push(new >> 1)
        self._replaced.set(old >> 1, new ^ old & 1)


def equivalence(a: i64, b: i64, into: PackedClauses) -> PackedClauses:
    """Add the two clauses that make the codes `a` and `b` equal."""
    into.add([-decode(a), decode(b)])
    into.add([decode(a), -decode(b)])
    return into


@final
class _Components:
    """Tarjan's algorithm, with a stack of its own."""

    def __init__(self, occurrences: Occurrences) -> None:
        self._occurrences: Final = occurrences
        # In order of discovery; and the lowest such number that each literal is known to reach.
        self._numbers: Final = zeros(len(occurrences.assignment.values))
        self._lowest: Final = zeros(len(occurrences.assignment.values))
        self._count: i64 = 0
        # Each literal on the path, with the number of its clauses that are still to be followed.
        self._path: Final = IntVector()
        self._unfinished: Final = IntVector()
        self._pairs: Final = IntVector()

    def equivalences(self) -> IntVector:
        """Pairs of literals, end to end."""
        for literal in range(2, 2 * self._occurrences.used_variables + 2):
            if self._numbers[literal] == 0:
                self._enter(literal)
                while self._path.size > 0:
                    self._step()
        return self._pairs

    def _enter(self, literal: i64) -> None:
        self._count += 1
        self._numbers[literal] = self._lowest[literal] = i32(self._count)
        self._unfinished.push(literal)
        self._path.push(literal)
        self._path.push(self._occurrences.count(literal ^ 1))
        self._occurrences.monitor.budget.visit(self._path.last())

    def _step(self) -> None:
        arena, path, lowest = self._occurrences.arena, self._path, self._lowest
        left = path.pop()
        literal = path.last()
        while left > 0:
            clause = self._occurrences.holding(literal ^ 1, left - 1)
            if arena.length(clause) == 2:
                implied = arena.other(clause, literal ^ 1)
                if self._numbers[implied] == 0:
                    # This clause is read again on the way back.
                    path.push(left)
                    self._enter(implied)
                    return
                lowest[literal] = min(lowest[literal], lowest[implied])
            left -= 1
        path.pop()
        if lowest[literal] == self._numbers[literal]:
            while (member := self._unfinished.pop()) != literal:
                lowest[member] = _DONE
                self._pairs.push(member)
                self._pairs.push(literal)
            lowest[literal] = _DONE
