"""Small random formulas, and their truth tables as ints with one bit for each valuation."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

import attrs

from trisat._core.literals import MAX_VARIABLE

# With gaps and the largest of all, since memory must follow the variables that occur.
_VARIABLES = (1, 2, 3, 4, 5, 9, 70, MAX_VARIABLE)
VARIABLE_COUNT = len(_VARIABLES)
_VALUATIONS = range(1 << VARIABLE_COUNT)
_ALL = (1 << len(_VALUATIONS)) - 1
_TRUE_IN = [
    sum(1 << valuation for valuation in _VALUATIONS if valuation >> bit & 1)
    for bit in range(VARIABLE_COUNT)
]
CORNERS: tuple[list[list[int]], ...] = (
    [],
    [[]],
    [[1]],
    [[1], [-1]],
    [[1, -1]],
    [[2, 1, 2], [1, 2]],
    [[1, 2], [], [3]],
    [[1, 2], [1, -2], [-1, 2], [-1, -2]],
)


@attrs.frozen
class Oracle:
    """Formulas and tables over `VARIABLE_COUNT` variables, which ascend."""

    variables: tuple[int, ...]

    @classmethod
    def up_to(cls, largest: int) -> Oracle:
        room = range(largest - VARIABLE_COUNT + 1, largest + 1)
        return cls(tuple(map(min, _VARIABLES, room)))

    def random_literal(self, chance: Random, among: int = VARIABLE_COUNT) -> int:
        return chance.choice(self.variables[:among]) * chance.choice((1, -1))

    def random_clauses(self, chance: Random) -> list[list[int]]:
        """Repeats and tautologies are frequent."""
        among = chance.randint(2, VARIABLE_COUNT)
        lengths = chance.choice(((1, 2, 2, 3), (2, 3, 3, 4), (3,), (1, 2, 3, 4, 5, 6)))
        return [
            [self.random_literal(chance, among) for _ in range(chance.choice(lengths))]
            for _ in range(chance.randint(1, 5 * among))
        ]

    def table(self, clauses: Iterable[Iterable[int]]) -> int:
        models = _ALL
        for clause in clauses:
            satisfying = 0
            for literal in clause:
                satisfying |= self._where(literal)
            models &= satisfying
        return models

    def given(self, models: int, literals: Iterable[int]) -> int:
        """The table as it reads when `literals` are true, which no longer depends on them."""
        literals = set(literals)
        if any(-literal in literals for literal in literals):
            return 0
        for literal in literals:
            half, distance = models & self._where(literal), 1 << self.variables.index(abs(literal))
            models = half | (half >> distance if literal > 0 else half << distance)
        return models

    def _where(self, literal: int) -> int:
        if abs(literal) not in self.variables:
            raise AssertionError(f"the literal {literal} is from nowhere")
        true = _TRUE_IN[self.variables.index(abs(literal))]
        return true if literal > 0 else _ALL ^ true
