"""Users' variables, which may be huge and far apart, as 1 to n in the same order."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses

_MANY: Final = 100_000
_BYTES_PER_LITERAL: Final = 48


@final
class Numbering:
    """Inner variables above `count` are auxiliary: they have no name, and users never see them."""

    def __init__(self) -> None:
        self.numbers: Final = IntMap()
        self.names: Final[IntVector] = self.numbers.keys

    def count(self) -> i64:
        return self.names.size

    def include(self, name: i64) -> i64:
        """The number of the variable `name`, which is the next free one if it had none."""
        number = self.numbers.get(name)
        if number == 0:
            number = self.count() + 1
            self.numbers.set(name, number)
        return number

    def inner(self, literal: i64) -> i64:
        """0 if the variable has no number."""
        return self.numbers.get(literal) if literal > 0 else -self.numbers.get(-literal)

    def outer(self, literal: i64) -> i64:
        return self.names.get(literal - 1) if literal > 0 else -self.names.get(-literal - 1)

    def outer_literals(self, literals: list[int]) -> list[int]:
        return [self.outer(literal) for literal in literals if magnitude(literal) <= self.count()]

    def inner_clauses(self, clauses: PackedClauses) -> PackedClauses:
        """The result may be `clauses` itself."""
        for i in range(self.count()):
            if self.names.get(i) != i + 1:
                return clauses.renamed(self.numbers)
        return clauses


def in_order(variables: IntMap) -> Numbering:
    numbering = Numbering()
    names = variables.sorted_keys()
    for i in range(names.size):
        numbering.include(names.get(i))
    return numbering


def completed(literals: list[int], variable_count: i64) -> list[int]:
    """A literal for each variable from 1 on, in order. Those that `literals` lacks are false."""
    if variable_count > _MANY:
        current_budget().reserve(_BYTES_PER_LITERAL * variable_count)
    true = byte_zeros(variable_count + 1)
    for literal in literals:
        if literal > 0:
            true[literal] = 1
    return [v if true[v] != 0 else -v for v in range(1, variable_count + 1)]
