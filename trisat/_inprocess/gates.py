"""Finding gates: clauses that define one variable, the output, as a function of others.

AND   x = a ∧ b        ¬x ∨ a,  ¬x ∨ b,  x ∨ ¬a ∨ ¬b
ITE   x = c ? t : e    x = t where c is true, and x = e where it is false
XOR   x = a ⊕ b ⊕ c    every clause over x, a, b and c whose signs have one parity

An equivalence is an AND of one input, and an XOR of two inputs is an if-then-else.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, zeros
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import NO_CLAUSE
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.xors import add_if_xor, signs

_LONGEST_AND: Final = 50
_LONGEST_XOR: Final = 5
# The clauses of ITE and XOR gates are matched pair by pair, if a side has no more than this.
_MOST_MATCHED: Final = 64


@final
class Gates:
    def __init__(self, occurrences: Occurrences) -> None:
        self._occurrences: Final = occurrences
        self._arena: Final = occurrences.arena
        # Each "clause" here is a gate: the places of its clauses in the arena.
        self._found: Final = PackedClauses()
        self._gate: Final = IntVector()
        # For each literal that the output implies, the binary clause that says so.
        self._binaries: Final = zeros(len(occurrences.assignment.values))
        self._implied: Final = IntVector()
        self._positive: Final = IntVector()
        self._negative: Final = IntVector()
        # For each conditional equivalence: the condition, the input, and its two clauses.
        self._halves: Final = IntVector()

    def find(self, v: i64) -> i64:
        """The number of gates whose output is `v`."""
        occurrences = self._occurrences
        occurrences.monitor.budget.visit(
            2 * (occurrences.count(2 * v) + occurrences.count(2 * v + 1))
        )
        self._found.clear()
        self._find_and(2 * v)
        self._find_and(2 * v + 1)
        if self._collect(2 * v, self._positive) and self._collect(2 * v + 1, self._negative):
            self._find_ite(v)
            for i in range(self._positive.size):
                self._find_xor(self._positive.get(i), v)
        return self._found.count()

    def clauses_of(self, gate: i64) -> IntVector:
        """The next call reuses the vector."""
        return self._found.read(gate, self._gate)

    def _find_and(self, output: i64) -> None:
        occurrences, arena, implied = self._occurrences, self._arena, self._implied
        for i in range(occurrences.count(output ^ 1)):
            clause = occurrences.holding(output ^ 1, i)
            if arena.length(clause) == 2:
                implied.push(arena.other(clause, output ^ 1))
                self._binaries[implied.last()] = i32(clause)
        if implied.size > 0:
            for i in range(occurrences.count(output)):
                clause = occurrences.holding(output, i)
                if arena.length(clause) <= min(implied.size, _LONGEST_AND) + 1:
                    self._try_and(clause, output)
        while implied.size > 0:
            self._binaries[implied.pop()] = NO_CLAUSE

    def _try_and(self, clause: i64, output: i64) -> None:
        for i in range(self._arena.length(clause)):
            literal = self._arena.literal(clause, i)
            partner = clause if literal == output else i64(self._binaries[literal ^ 1])
            if partner == NO_CLAUSE:
                self._found.discard()
                return
            self._found.push(partner)
        self._found.close()

    def _collect(self, literal: i64, clauses: IntVector) -> bool:
        """The clauses that are of the right length for an ITE or XOR. False if too few or many."""
        clauses.size = 0
        for i in range(self._occurrences.count(literal)):
            clause = self._occurrences.holding(literal, i)
            if 2 < self._arena.length(clause) <= _LONGEST_XOR:
                clauses.push(clause)
        return 2 <= clauses.size <= _MOST_MATCHED

    def _find_ite(self, v: i64) -> None:
        halves, found = self._halves, self._found
        halves.size = 0
        self._occurrences.monitor.budget.visit(self._positive.size * self._negative.size >> 2)
        for i in range(self._positive.size):
            if self._arena.length(self._positive.get(i)) == 3:
                self._find_halves(self._positive.get(i), v)
        for i in range(0, halves.size, 4):
            for j in range(0, i, 4):
                # An XOR can take either input as its condition, and one way is enough.
                is_xor = halves.get(i + 1) == halves.get(j + 1) ^ 1
                is_repeat = is_xor and halves.get(i) > halves.get(i + 1)
                if halves.get(i) == halves.get(j) ^ 1 and not is_repeat:
                    for k in range(2, 4):
                        found.push(halves.get(i + k))
                        found.push(halves.get(j + k))
                    found.close()

    def _find_halves(self, clause: i64, v: i64) -> None:
        """With v ∨ a ∨ b, the clause ¬v ∨ a ∨ ¬b makes v equal to ¬b wherever a is false."""
        a, b = self._other_two(clause, v)
        for i in range(self._negative.size):
            partner = self._negative.get(i)
            if self._arena.length(partner) == 3:
                c, d = self._other_two(partner, v)
                if (c == a and d == b ^ 1) or (c == a ^ 1 and d == b):
                    self._halves.push(a if c == a else b)
                    self._halves.push(b if c == a else a)
                    self._halves.push(clause)
                    self._halves.push(partner)

    def _other_two(self, clause: i64, v: i64) -> tuple[i64, i64]:
        first, second = self._arena.literal(clause, 0), self._arena.literal(clause, 1)
        if first >> 1 == v:
            return second, self._arena.literal(clause, 2)
        return first, self._arena.literal(clause, 2) if second >> 1 == v else second

    def _find_xor(self, base: i64, v: i64) -> None:
        """Each XOR has one `base`: a clause with v whose other signs are positive but for one."""
        base_signs = signs(self._arena, base, base)
        first_input: i64 = 1 + i64(self._arena.literal(base, 0) >> 1 == v)
        if self._arena.length(base) > 3 and (base_signs == 0 or base_signs == first_input):
            clauses = self._positive.copy()
            clauses.extend(self._negative)
            self._occurrences.monitor.budget.visit(clauses.size)
            add_if_xor(self._arena, base, clauses, self._found)
