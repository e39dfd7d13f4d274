"""The hints of a lemma, by unit propagation among a few clauses that are known to imply it."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.packed import PackedClauses

_NO_LITERAL: Final = 0
_NO_UNIT: Final = 1


@final
class Hinting:
    """There are too few clauses for watches to pay, so it reads them all until nothing changes."""

    def __init__(self) -> None:
        self.hints: Final = IntVector()
        self._is_false: Final = IntVector()
        self._falsified: Final = IntVector()

    def reserve(self, codes: i64) -> None:
        self._is_false.pad(codes, 0)

    def find(self, lemma: IntVector, candidates: IntVector, clauses: PackedClauses) -> bool:
        """Whether the `candidates` among `clauses`, which hold codes, end in a conflict."""
        self.hints.size = 0
        is_tautology = False
        for i in range(lemma.size):
            is_tautology = is_tautology or self._is_false.get(lemma.get(i) ^ 1) != 0
            self._falsify(lemma.get(i))
        follows = is_tautology or self._propagate(candidates, clauses)
        while self._falsified.size > 0:
            self._is_false.set(self._falsified.pop(), 0)
        return follows

    def _propagate(self, candidates: IntVector, clauses: PackedClauses) -> bool:
        known: i64 = -1
        while known < self.hints.size:
            known = self.hints.size
            for i in range(candidates.size):
                unit = self._unit_of(clauses, candidates.get(i))
                if unit != _NO_UNIT:
                    self.hints.push(candidates.get(i))
                    if unit == _NO_LITERAL:
                        return True
                    self._falsify(unit ^ 1)
        return False

    def _unit_of(self, clauses: PackedClauses, clause: i64) -> i64:
        """_NO_LITERAL if the clause is false, and _NO_UNIT if it is true or has two open."""
        unit: i64 = _NO_LITERAL
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = clauses.literal(position)
            if self._is_false.get(literal) == 0:
                if unit != _NO_LITERAL or self._is_false.get(literal ^ 1) != 0:
                    return _NO_UNIT
                unit = literal
        return unit

    def _falsify(self, literal: i64) -> None:
        self._is_false.set(literal, 1)
        self._falsified.push(literal)
