"""A hash map for variables and literals, whose numbers may be huge and far apart."""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, power_of_two, sort, wide_zeros, zeros
from trisat._core.budget import current_budget


@final
class IntMap:
    """Maps non-zero 32-bit keys to 32-bit values. A missing key reads as 0."""

    def __init__(self, expected: i64 = 0) -> None:
        self._mask: i64 = power_of_two(4 * expected + 16) - 1
        self._pairs = zeros(2 * (self._mask + 1))
        # In order of insertion.
        self.keys = IntVector(expected)

    def get(self, key: i64) -> i64:
        return i64(self._pairs[self._find(key) + 1])

    def set(self, key: i64, value: i64) -> None:
        self.swap(key, value)

    def swap(self, key: i64, value: i64) -> i64:
        """Set the value, and give the old one."""
        place = self._find(key)
        if self._pairs[place] == 0:
            if 3 * self.keys.size > self._mask:
                self._grow()
                place = self._find(key)
            self.keys.push(key)
            self._pairs[place] = i32(key)
        old = self._pairs[place + 1]
        self._pairs[place + 1] = i32(value)
        return i64(old)

    def sorted_keys(self) -> IntVector:
        size = self.keys.size
        keys = wide_zeros(size)
        for i in range(size):
            keys[i] = self.keys.get(i)
        sort(keys, 0, size, current_budget())
        result = IntVector(size)
        for key in keys:
            result.push(key)
        return result

    def _find(self, key: i64) -> i64:
        slot = (key * 2654435761 >> 20) & self._mask
        while True:
            found = i64(self._pairs[2 * slot])
            if found == key or found == 0:
                return 2 * slot
            slot = (slot + 1) & self._mask

    def _grow(self) -> None:
        old = self._pairs
        self._pairs = zeros(2 * len(old))
        self._mask = len(old) - 1
        for i in range(0, len(old), 2):
            if old[i] != 0:
                place = self._find(i64(old[i]))
                self._pairs[place] = old[i]
                self._pairs[place + 1] = old[i + 1]


def int_set(keys: list[int]) -> IntMap:
    """A map from each of `keys` to 1."""
    members = IntMap(len(keys))
    for key in keys:
        members.set(key, 1)
    return members
