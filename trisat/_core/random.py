"""Pseudo-random numbers that are the same on every machine, compiled or not."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.integers import times

_MASK: Final = 0xFFFFFFFF


@final
class Random:
    """Marsaglia's 32-bit xorshift."""

    def __init__(self, seed: int) -> None:
        self._state: i64 = (times(seed, 2654435761) + 88675123) % _MASK + 1

    def _next(self) -> i64:
        state = self._state
        state ^= state << 13 & _MASK
        state ^= state >> 17
        state ^= state << 5 & _MASK
        self._state = state
        return state

    def below(self, bound: i64) -> i64:
        """A number from 0 up to `bound`, which is under 2**31."""
        return self._next() * bound >> 32

    def fraction(self) -> float:
        return float(self._next()) / 4294967296.0

    def shuffle(self, items: IntVector) -> None:
        for i in range(1, items.size):
            j = self.below(i + 1)
            item = items.get(i)
            items.set(i, items.get(j))
            items.set(j, item)
