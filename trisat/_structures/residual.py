"""Questions about the clauses of a cursor as they read under its trail, without rebuilding them.

The first set is searched as the splitting rules of `trail` search it, at the same cost. The clauses
that were merged into it are read one by one.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core import inspection
from trisat._core.arrays import byte_zeros
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.literals import decode, encode
from trisat._core.numbering import Numbering
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._engine.heuristics.open_clauses import EDGE, OpenClauses
from trisat._engine.heuristics.splitting import First, non_horn, shortest
from trisat._engine.propagators.propagator import Propagator


@final
class Residual:
    """`clauses` are the first set, in the order of its trie. `index` holds only those yet.

    Results are in the user's literals. Only the questions on units allow for an empty clause.
    """

    def __init__(self, clauses: PackedClauses, numbering: Numbering, index: Propagator) -> None:
        self._clauses: Final = clauses
        self._numbering: Final = numbering
        self._arena: Final = index.arena
        self._assignment: Final = index.assignment
        self._first_merged: Final = index.arena.size
        # Each is built when it is first needed: `cdcl` needs none.
        self._first: First | None = None
        self._open: OpenClauses | None = None
        self._non_horn: OpenClauses | None = None
        self._built: Final[list[OpenClauses]] = []

    def enter(self) -> None:
        budget = current_budget()
        for clauses in self._built:
            clauses.budget = budget

    def backtrack(self, level: i64) -> None:
        if self._first is not None:
            self._first.backtrack(level)
        for clauses in self._built:
            clauses.backtrack(level)

    def units_after(self, before: list[int], assumed: list[int]) -> list[int]:
        """The units of the first set, given those that it had `before` the last `assumed` literals.

        The empty clause counts as the unit 0.
        """
        first, numbering = self._first_rule(), self._numbering
        found: list[int] = []
        for unit in before:
            if unit == 0 or self._assignment.is_false(encode(numbering.inner(unit))):
                return [0]
            if self._assignment.is_open(encode(numbering.inner(unit))):
                found.append(unit)
        lists, literals = first.occurrences, first.open.literals
        read = IntMap()
        for literal in assumed:
            false = encode(-numbering.inner(literal))
            for place in range(lists.start(false), lists.end(false)):
                clause = lists.pool[place]
                # Or else a long clause would be read once for each of its literals.
                is_new = len(assumed) == 1 or read.swap(clause + 1, 1) == 0
                if is_new and first.open.read(clause) and literals.size < 2:
                    if literals.size == 0:
                        return [0]
                    found.append(numbering.outer(decode(literals.get(0))))
        return inspection.in_order(found)

    def first_units(self) -> list[int]:
        """The units of the first set when nothing is assumed."""
        return self._numbering.outer_literals(inspection.units(self._clauses))

    def merged(self) -> PackedClauses:
        """The clauses that were merged, as they now read."""
        inner, clause = PackedClauses(), self._first_merged
        while clause < self._arena.size:
            current_budget().visit(1)
            self._arena.write_open(clause, self._assignment, inner)
            clause = self._arena.after(clause)
        return normalised(self._in_outer_literals(inner))

    def has_merged(self) -> bool:
        return self._first_merged < self._arena.size

    def clauses(self) -> PackedClauses:
        """With repeats."""
        clauses, inner = self._open_clauses(), PackedClauses()
        clause = clauses.after(EDGE)
        while clause != EDGE:
            for i in range(clauses.literals.size):
                inner.push(decode(clauses.literals.get(i)))
            inner.close()
            clause = clauses.after(clause)
        self._in_outer_literals(inner).extend(self.merged())
        return inner

    def first_literal(self) -> int:
        literal: int = self._numbering.outer(decode(self._first_rule().choose()))
        if not self.has_merged():
            return literal
        candidates = self.merged()
        if literal != 0:
            candidates.add([literal])
        return inspection.first_literal(candidates)

    def literals(self) -> list[int]:
        """Those that occur, as `inspection.in_order` sorts them."""
        first, end = self._first_rule(), encode(self._numbering.named_count() + 1)
        found: list[int] = []
        occurs, literals = byte_zeros(end), first.open.literals
        for code in range(encode(1), end):
            if occurs[code] == 0 and self._assignment.is_open(code) and first.occurs(code):
                # The clause that was just read vouches for its other literals too.
                for i in range(literals.size):
                    occurs[literals.get(i)] = 1
            if occurs[code] != 0:
                found.append(self._numbering.outer(decode(code)))
        if not self.has_merged():
            return found
        return inspection.in_order(found + self.merged().literals.to_list())

    def shortest_clause(self, only_positive: bool) -> tuple[int, ...] | None:
        """There must be no unit that would do."""
        clauses = self._non_horn_clauses() if only_positive else self._open_clauses()
        codes = shortest(clauses, only_positive, True)
        clause = [int(self._numbering.outer(decode(codes.get(i)))) for i in range(codes.size)]
        if not self.has_merged():
            return tuple(clause) if clause else None
        candidates = self.merged()
        if clause:
            candidates.add(clause)
        return inspection.shortest_clause(candidates, only_positive)

    def _in_outer_literals(self, clauses: PackedClauses) -> PackedClauses:
        """Rename in place."""
        for position in range(clauses.literals.size):
            clauses.literals.set(position, self._numbering.outer(clauses.literal(position)))
        return clauses

    def _first_rule(self) -> First:
        if self._first is None:
            self._first = First(self._clauses, self._assignment, 0)
            self._built.append(self._first.open)
        return self._first

    def _open_clauses(self) -> OpenClauses:
        if self._open is None:
            self._open = OpenClauses(self._clauses, self._assignment)
            self._built.append(self._open)
        return self._open

    def _non_horn_clauses(self) -> OpenClauses:
        if self._non_horn is None:
            self._non_horn = OpenClauses(non_horn(self._clauses), self._assignment)
            self._built.append(self._non_horn)
        return self._non_horn
