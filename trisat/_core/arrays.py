"""Packed arrays of integers: allocation under the memory limit, a growing vector, sorting."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from trisat._core.budget import Budget, current_budget

_LARGE_BYTES: Final = 1 << 22
_SMALL_ITEMS: Final = 1 << 15
_INSERTION_SORT_BELOW: Final = 16


def zeros(size: i64) -> vec[i32]:
    _reserve(4 * size)
    return vec[i32]([0] * size)


def wide_zeros(size: i64) -> vec[i64]:
    _reserve(8 * size)
    return vec[i64]([0] * size)


def byte_zeros(size: i64) -> vec[u8]:
    _reserve(size)
    return vec[u8]([0] * size)


def _reserve(size: i64) -> None:
    if size >= _LARGE_BYTES:
        current_budget().reserve(size)


def resized(items: vec[i32], size: i64) -> vec[i32]:
    """A copy of `items`, cut or padded with zeros to `size`."""
    copy = zeros(size)
    for i in range(min(len(copy), len(items))):
        copy[i] = items[i]
    return copy


def wide_resized(items: vec[i64], size: i64) -> vec[i64]:
    copy = wide_zeros(size)
    for i in range(min(len(copy), len(items))):
        copy[i] = items[i]
    return copy


def power_of_two(at_least: i64) -> i64:
    power: i64 = 1
    while power < at_least:
        power *= 2
    return power


@final
class IntVector:
    """A stack of 32-bit integers, read and written as `i64`. Lower `size` to truncate it."""

    def __init__(self, capacity: i64 = 8) -> None:
        self.items = zeros(capacity)
        self.size: i64 = 0

    def get(self, index: i64) -> i64:
        return i64(self.items[index])

    def set(self, index: i64, value: i64) -> None:
        self.items[index] = i32(value)

    def push(self, value: i64) -> None:
        if self.size == len(self.items):
            self.reserve(1)
        self.items[self.size] = i32(value)
        self.size += 1

    def extend(self, other: IntVector) -> None:
        for index in range(other.size):
            self.push(other.get(index))

    def pop(self) -> i64:
        self.size -= 1
        return i64(self.items[self.size])

    def last(self) -> i64:
        return i64(self.items[self.size - 1])

    def has(self, value: i64) -> bool:
        for index in range(self.size):
            if self.get(index) == value:
                return True
        return False

    def reserve(self, more: i64) -> None:
        """Make room for `more` further items."""
        if self.size + more > len(self.items):
            self.items = resized(self.items, max(self.size + more, _grown(self.size)))

    def pad(self, size: i64, value: i64) -> None:
        """Push `value` until there are `size` items."""
        self.reserve(size - self.size)
        while self.size < size:
            self.push(value)

    def copy(self) -> IntVector:
        copy = IntVector(0)
        copy.items, copy.size = resized(self.items, self.size), self.size
        return copy

    def to_list(self) -> list[int]:
        return [self.get(i) for i in range(self.size)]


def _grown(size: i64) -> i64:
    """Small vectors grow fast to save time, and large ones slowly to save memory."""
    return 4 * size + 8 if size < _SMALL_ITEMS else size + (size >> 1)


def int_vector(values: list[int]) -> IntVector:
    vector = IntVector(len(values))
    for value in values:
        vector.push(value)
    return vector


def filled(size: i64, value: i64) -> IntVector:
    vector = IntVector(size)
    vector.pad(size, value)
    return vector


def sort(keys: vec[i64], start: i64, end: i64, budget: Budget) -> None:
    """Sort `keys[start:end]` in place. To sort records, put their index in the low bits."""
    while end - start >= _INSERTION_SORT_BELOW:
        budget.tick(end - start)
        middle = _partition(keys, start, end)
        # Recursing on the smaller part keeps the depth logarithmic.
        if middle - start < end - middle:
            sort(keys, start, middle, budget)
            start = middle
        else:
            sort(keys, middle, end, budget)
            end = middle
    for i in range(start + 1, end):
        key = keys[i]
        j = i
        while j > start and keys[j - 1] > key:
            keys[j] = keys[j - 1]
            j -= 1
        keys[j] = key


def _partition(keys: vec[i64], start: i64, end: i64) -> i64:
    """Hoare's partition, on a pivot from a scrambled place so that no common order is slow."""
    scrambled = ((start * 40503 + end) & 0x3FFFFFFF) * 2654435761 >> 16
    chosen = start + scrambled % (end - start)
    pivot = keys[chosen]
    keys[chosen] = keys[start]
    keys[start] = pivot
    low = start - 1
    high = end
    while True:
        low += 1
        while keys[low] < pivot:
            low += 1
        high -= 1
        while keys[high] > pivot:
            high -= 1
        if low >= high:
            return high + 1
        keys[low], keys[high] = keys[high], keys[low]
