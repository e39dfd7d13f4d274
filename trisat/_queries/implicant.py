"""From a model to a cube of models: keep only the literals that the clauses need.

With a projection, only projected variables enter a cube. A clause that the model satisfies by any
other literal needs nothing from it.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, filled
from trisat._core.budget import Budget
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic

# What a clause needs from the cube, where that is not a literal.
_NOTHING: Final = 0
_NOTHING_WITH_THIS_MODEL: Final = 1


@final
class Implicant(Heuristic):
    """`model` has a code for each variable, and extends the trail. If it changes, `backtrack`."""

    def __init__(
        self,
        clauses: PackedClauses,
        assignment: Assignment,
        model: IntVector,
        projected: list[int],
        budget: Budget,
    ) -> None:
        super().__init__(clauses, assignment, 0)
        self._clauses: Final = clauses
        self._model: Final = model
        self._budget: Final = budget
        self._is_projected: Final = byte_zeros(assignment.slots)
        for variable in projected:
            self._is_projected[variable] = 1
        # At each level, a number of leading clauses that the trail satisfies.
        self._satisfied: Final = filled(1, 0)
        # The clauses up to here need nothing more with this model.
        self._scanned: i64 = 0

    def choose(self) -> i64:
        satisfied, level = self._satisfied, self.assignment.level
        satisfied.pad(level + 1, satisfied.last())
        start = clause = self._scanned
        need: i64 = _NOTHING
        while clause < self._clauses.count():
            need = self._need(clause)
            if need > _NOTHING_WITH_THIS_MODEL:
                break
            if need == _NOTHING and satisfied.get(level) == clause:
                satisfied.set(level, clause + 1)
            clause += 1
        self._scanned = clause
        self._budget.visit(clause - start + 1)
        return need if need > _NOTHING_WITH_THIS_MODEL else i64(SATISFIED)

    def backtrack(self, level: i64) -> None:
        self._satisfied.size = min(self._satisfied.size, level + 1)
        self._scanned = self._satisfied.last()

    def cube(self) -> list[int]:
        assignment, is_projected = self.assignment, self._is_projected
        cube: list[int] = []
        for position in range(assignment.size):
            if is_projected[assignment.at(position) >> 1] != 0:
                cube.append(decode(assignment.at(position)))
        return cube

    def _need(self, clause: i64) -> i64:
        clauses = self._clauses
        for position in range(clauses.start(clause), clauses.end(clause)):
            if self.assignment.is_true(encode(clauses.literal(position))):
                return _NOTHING
        need: i64 = _NOTHING
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = encode(clauses.literal(position))
            if self._model.get(literal >> 1) == literal:
                if self._is_projected[literal >> 1] == 0:
                    return _NOTHING_WITH_THIS_MODEL
                need = need or literal
        assert need != _NOTHING, "the search gave a wrong model: its structure or driver is faulty"
        return need
