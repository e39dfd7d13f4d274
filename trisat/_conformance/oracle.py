"""Small random formulas, and their truth tables as ints with one bit for each valuation."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from trisat._core.literals import MAX_VARIABLE

# With gaps and the largest of all, since memory must follow the variables that occur.
VARIABLES = (1, 2, 3, 4, 5, 9, 70, MAX_VARIABLE)
_VALUATIONS = range(1 << len(VARIABLES))
_ALL = (1 << len(_VALUATIONS)) - 1
_TRUE_IN = {
    variable: sum(1 << valuation for valuation in _VALUATIONS if valuation >> bit & 1)
    for bit, variable in enumerate(VARIABLES)
}
_CORNERS: tuple[list[list[int]], ...] = (
    [],
    [[]],
    [[1]],
    [[1], [-1]],
    [[1, -1]],
    [[2, 1, 2], [1, 2]],
    [[1, 2], [], [3]],
    [[1, 2], [1, -2], [-1, 2], [-1, -2]],
)


def random_literal(chance: Random, among: int = len(VARIABLES)) -> int:
    return chance.choice(VARIABLES[:among]) * chance.choice((1, -1))


def random_clauses(chance: Random, number: int = len(_CORNERS)) -> list[list[int]]:
    """Case `number`: the corner cases come first. Repeats and tautologies are frequent."""
    if number < len(_CORNERS):
        return _CORNERS[number]
    among = chance.randint(2, len(VARIABLES))
    lengths = chance.choice(((1, 2, 2, 3), (2, 3, 3, 4), (3,), (1, 2, 3, 4, 5, 6)))
    return [
        [random_literal(chance, among) for _ in range(chance.choice(lengths))]
        for _ in range(chance.randint(1, 5 * among))
    ]


def where(literal: int) -> int:
    if abs(literal) not in _TRUE_IN:
        raise AssertionError(f"the literal {literal} is from nowhere")
    return _TRUE_IN[literal] if literal > 0 else _ALL ^ _TRUE_IN[-literal]


def table(clauses: Iterable[Iterable[int]]) -> int:
    models = _ALL
    for clause in clauses:
        satisfying = 0
        for literal in clause:
            satisfying |= where(literal)
        models &= satisfying
    return models


def given(models: int, literals: Iterable[int]) -> int:
    """The table as it reads when `literals` are true, which no longer depends on them."""
    literals = set(literals)
    if any(-literal in literals for literal in literals):
        return 0
    for literal in literals:
        half, distance = models & where(literal), 1 << VARIABLES.index(abs(literal))
        models = half | (half >> distance if literal > 0 else half << distance)
    return models
