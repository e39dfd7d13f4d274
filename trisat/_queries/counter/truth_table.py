"""Counting over a few variables by brute force, 64 valuations to a machine word."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from trisat._core.arrays import wide_zeros

MAX_VARIABLES: Final = 14
# So many variables vary within a word. The others are the bits of the word's index.
_IN_WORD: Final = 6
_ALL: Final = -1
_ONE: Final[i64] = 1


def _column(index: int) -> int:
    """The valuations of a word in which variable `index` is true, as a signed word."""
    return sum(1 << row for row in range(64) if row >> index & 1) - (1 << 64)


@final
class TruthTable:
    """Call `begin`, then `push` and `close` as for packed clauses, then `count`."""

    def __init__(self) -> None:
        self._columns: Final = vec[i64]([_column(index) for index in range(_IN_WORD)])
        self._words: Final = wide_zeros(1 << MAX_VARIABLES - _IN_WORD)
        self._size: i64 = 0
        self._variables: i64 = 0
        # The open clause: the rows of any word that satisfy it, the bits of an index that it
        # mentions, and the values of those bits that do not satisfy it.
        self._rows: i64 = 0
        self._mentioned: i64 = 0
        self._falsifying: i64 = 0

    def begin(self, variables: i64) -> None:
        self._variables = variables
        self._size = _ONE << max(variables - _IN_WORD, 0)
        words = self._words
        for index in range(self._size):
            words[index] = _ALL

    def push(self, variable: i64, negated: i64) -> None:
        """Variables are numbered from 0, and `negated` is 0 or 1."""
        if variable < _IN_WORD:
            self._rows |= self._columns[variable] ^ -negated
        else:
            self._mentioned |= _ONE << variable - _IN_WORD
            self._falsifying |= negated << variable - _IN_WORD

    def close(self) -> None:
        words, rows, falsifying = self._words, self._rows, self._falsifying
        free = self._size - 1 & ~self._mentioned
        subset = free
        while True:
            words[subset | falsifying] &= rows
            if subset == 0:
                break
            subset = subset - 1 & free
        self._rows = self._mentioned = self._falsifying = 0

    def count(self) -> i64:
        words = self._words
        total: i64 = 0
        for index in range(self._size):
            total += _ones(words[index] & 0xFFFFFFFF) + _ones(words[index] >> 32 & 0xFFFFFFFF)
        return total >> max(0, _IN_WORD - self._variables)


def _ones(bits: i64) -> i64:
    """The population count of 32 bits."""
    bits -= bits >> 1 & 0x55555555
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333)
    return (bits + (bits >> 4) & 0x0F0F0F0F) * 0x01010101 >> 24 & 0xFF
