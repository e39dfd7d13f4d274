"""The one map between users' variables, which may be huge and far apart, and ours: 1 to n."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, int_vector
from trisat._core.int_map import IntMap
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses

_FRESH: Final = 0


@final
class Numbering:
    """A user's variable is a *name*. A *fresh* variable has none, and users never see it."""

    def __init__(self) -> None:
        self.numbers: Final = IntMap()
        self.largest_name: i64 = 0
        self._names: Final = filled(1, _FRESH)

    def count(self) -> i64:
        """All inner variables, fresh ones included."""
        return self._names.size - 1

    def names(self) -> list[int]:
        return self.numbers.keys.to_list()

    def names_by_number(self) -> list[int]:
        """With a 0 for each fresh variable, as `include_all` takes them."""
        return self._names.to_list()[1:]

    def named_count(self) -> i64:
        return self.numbers.keys.size

    def include(self, name: i64) -> None:
        """Give the next number to `name`, unless it has one."""
        if self.numbers.get(name) == 0:
            self.numbers.set(name, self._names.size)
            self._names.push(name)
            self.largest_name = max(self.largest_name, name)

    def include_all(self, names: IntVector) -> None:
        for i in range(names.size):
            if names.get(i) == _FRESH:
                self.fresh()
            else:
                self.include(names.get(i))

    def fresh(self, count: i64 = 1) -> i64:
        """The first of `count` new variables in a row."""
        first = self._names.size
        self._names.pad(first + count, _FRESH)
        return first

    def copy(self) -> Numbering:
        return numbered(int_vector(self.names_by_number()))

    def inner(self, literal: i64) -> i64:
        """0 if the variable has no number."""
        return self.numbers.get(literal) if literal > 0 else -self.numbers.get(-literal)

    def outer(self, literal: i64) -> i64:
        """0 if the variable is fresh."""
        return self._names.get(literal) if literal > 0 else -self._names.get(-literal)

    def inner_literals(self, literals: list[int]) -> list[int]:
        return [self.inner(literal) for literal in literals]

    def outer_literals(self, literals: list[int]) -> list[int]:
        """Without those that have no name."""
        count = self.count()
        return [self.outer(x) for x in literals if magnitude(x) <= count and self.outer(x) != 0]

    def is_identity(self) -> bool:
        for number in range(1, self._names.size):
            if self._names.get(number) != number:
                return False
        return True

    def inner_clauses(self, clauses: PackedClauses) -> PackedClauses:
        """The result may be `clauses` itself."""
        return clauses if self.is_identity() else clauses.renamed(self.numbers)

    def outer_clauses(self, clauses: PackedClauses) -> PackedClauses:
        """The clauses must have no fresh variable."""
        names = IntMap(self.count())
        for number in range(1, self._names.size):
            names.set(number, self._names.get(number))
        return clauses.renamed(names)


def numbered(names: IntVector) -> Numbering:
    """The numbering that takes `names` in their order."""
    numbering = Numbering()
    numbering.include_all(names)
    return numbering
