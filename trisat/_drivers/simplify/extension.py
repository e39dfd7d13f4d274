"""From a model of the simplified clauses back to a model of the original ones."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import byte_zeros
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses


@final
class Extension:
    """Removed clauses, each led by its witness: a literal that may be made true to satisfy it."""

    def __init__(self, variable_count: i64) -> None:
        self.removed: Final = PackedClauses()
        self.variable_count: Final = variable_count

    def push(self, witness: i64, clauses: PackedClauses, clause: i64) -> None:
        self.removed.push(witness)
        for position in range(clauses.start(clause), clauses.end(clause)):
            if clauses.literal(position) != witness:
                self.removed.push(clauses.literal(position))
        self.removed.close()

    def push_unit(self, witness: i64) -> None:
        self.removed.push(witness)
        self.removed.close()

    def extend(self, literals: list[int]) -> list[int]:
        """A literal for every variable. Those that `literals` leaves out start false."""
        removed = self.removed
        true = byte_zeros(self.variable_count + 1)
        for literal in literals:
            true[magnitude(literal)] = 1 if literal > 0 else 0
        for clause in range(removed.count() - 1, -1, -1):
            for position in range(removed.start(clause), removed.end(clause)):
                other = removed.literal(position)
                if (true[magnitude(other)] != 0) == (other > 0):
                    break
            else:
                witness = removed.literal(removed.start(clause))
                true[magnitude(witness)] = 1 if witness > 0 else 0
        return [v if true[v] != 0 else -v for v in range(1, self.variable_count + 1)]
