"""From a model of simplified clauses back to a full model of the original ones."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, u8

from trisat._core.arrays import byte_zeros
from trisat._core.budget import current_budget
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses
from trisat._core.random import Random

_MANY: Final = 100_000
_BYTES_PER_LITERAL: Final = 48


@final
class Extension:
    """Removed clauses, each led by its witness: a literal that may be made true to satisfy it."""

    def __init__(self, removed: PackedClauses | None = None) -> None:
        self.removed: Final = PackedClauses() if removed is None else removed

    def extend(self, literals: list[int], variable_count: i64, seed: int = 0) -> list[int]:
        """A literal for each variable from 1 on, in order.

        Those that `literals` leaves out start false, or at random with a seed other than 0.
        """
        if variable_count > _MANY:
            current_budget().reserve(_BYTES_PER_LITERAL * variable_count)
        removed, true = self.removed, byte_zeros(variable_count + 1)
        if seed != 0:
            random = Random(seed)
            for variable in range(len(true)):
                true[variable] = u8(random.below(2))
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
        return [v if true[v] != 0 else -v for v in range(1, variable_count + 1)]


def completed(literals: list[int], variable_count: i64, seed: int = 0) -> list[int]:
    """The extension of `literals` where no clause was removed."""
    return Extension().extend(literals, variable_count, seed)
