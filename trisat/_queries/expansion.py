"""From inner cubes to the user's models, each for the price of copying a list."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.budget import Budget
from trisat._core.literals import magnitude
from trisat._core.numbering import Numbering

_STEPS_PER_MODEL: Final = 16
_STEPS_PER_POLL: Final = 20_000


@final
class Expansion:
    """Models over `names`, which ascend and include every variable of a cube."""

    def __init__(self, names: list[int], numbering: Numbering, budget: Budget) -> None:
        self._unpolled: i64 = 0
        self._true: Final = names
        self._false: Final = [-name for name in names]
        self._model: Final = names.copy()
        self._budget: Final = budget
        # The place in a model of each inner variable.
        self._places: Final = zeros(numbering.count() + 1)
        for place in range(i64(len(names))):
            self._places[numbering.inner(names[place])] = i32(place)
        self._fixed: Final = byte_zeros(len(names))
        # The places that the cube leaves open, last first, and how many models have been given.
        self._free: Final = IntVector()
        self._given: i64 = 0

    def models(self, cubes: Iterator[list[int]]) -> Iterator[list[int]]:
        for cube in cubes:
            self._begin(cube)
            yield self._model.copy()
            while self._advance():
                yield self._model.copy()

    def _begin(self, cube: list[int]) -> None:
        model, fixed = self._model, self._fixed
        for literal in cube:
            place = i64(self._places[magnitude(literal)])
            model[place] = self._true[place] if literal > 0 else self._false[place]
            fixed[place] = 1
        self._free.size = 0
        self._given = 1
        for place in range(i64(len(fixed)) - 1, -1, -1):
            if fixed[place] == 0:
                model[place] = self._false[place]
                self._free.push(place)
            fixed[place] = 0
        self._budget.tick(_STEPS_PER_MODEL + len(fixed))

    def _advance(self) -> bool:
        """Add one to the free places, read as a binary number. False after the last model."""
        self._unpolled += _STEPS_PER_MODEL + len(self._model)
        if self._unpolled > _STEPS_PER_POLL:
            self._unpolled = 0
            with self._budget:
                self._budget.poll()
        for bit in range(self._free.size):
            place = self._free.get(bit)
            if self._given >> bit & 1:
                self._model[place] = self._true[place]
                self._given += 1
                return True
            self._model[place] = self._false[place]
        return False
