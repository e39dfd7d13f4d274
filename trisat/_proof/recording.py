"""A search's proof, held in memory until it is known which lemmas the answer needs."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.packed import PackedClauses
from trisat._proof.steps import Proof
from trisat._proof.table import ABSENT, table_of

UNHINTED: Final = -1


@final
class Recording(Proof):
    def __init__(self, originals: PackedClauses) -> None:
        super().__init__(True)
        self.table: Final = table_of(originals)
        self.originals: Final = originals.count()
        # The number of each lemma as it is added, and the negated one of each clause deleted.
        self.steps: Final = IntVector()
        # For each clause, the literal that was first, and its row of `hints` or UNHINTED.
        self.pivots: Final = filled(self.originals + 1, 0)
        self.rows: Final = filled(self.originals + 1, UNHINTED)
        self.hints: Final = PackedClauses()

    def add(self, clause: IntVector) -> None:
        clause = self._weakened(clause)
        self.steps.push(self.table.add(clause))
        self.pivots.push(clause.get(0) if clause.size > 0 else i64(0))
        self.rows.push(UNHINTED)

    def delete(self, clause: IntVector) -> None:
        number = self.table.remove(self._weakened(clause))
        if number != ABSENT:
            self.steps.push(-number)

    def derive(self, clause: IntVector, hints: IntVector) -> i64:
        self.add(clause)
        self.give_hints(self.table.last(), hints)
        return self.table.last()

    def discard(self, clause: IntVector, number: i64) -> None:
        """Its last use will show in the hints."""

    def number_of(self, clause: IntVector) -> i64:
        return self.table.find(clause)

    def give_hints(self, lemma: i64, hints: IntVector) -> None:
        self.rows.set(lemma, self.hints.count())
        self.hints.add_vector(hints)
