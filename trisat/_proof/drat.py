"""DRAT proofs, in the text and binary forms of Wetzler, Heule and Hunt's drat-trim."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64, u8

from trisat._core.arrays import IntVector
from trisat._core.numbering import Numbering
from trisat._proof.steps import Proof, negation

_ZERO: Final = 48
_FLUSH_AT: Final = 1 << 16


@final
class Drat(Proof):
    """Gives `write` whole lines. A fresh variable is written as a number above all the names."""

    def __init__(self, write: Callable[[bytes], object], binary: bool, names: Numbering) -> None:
        super().__init__(True)
        self._write: Final = write
        self._binary: Final = binary
        self._names: Final = names
        self._buffer: Final = BytesWriter()
        self._unless = IntVector()
        # The lemmas of a depth-first search that no later one has subsumed, the longest on top.
        self._refuted: Final[list[IntVector]] = []

    def add(self, clause: IntVector) -> None:
        if self._binary:
            self._buffer.write(b"a")
        self._clause(clause)

    def delete(self, clause: IntVector) -> None:
        self._buffer.write(b"d" if self._binary else b"d ")
        self._clause(clause)

    def assume(self, literals: list[int]) -> None:
        self._unless = negation(literals)

    def refute(self, decisions: list[int]) -> None:
        lemma = negation(decisions)
        self.add(lemma)
        while lemma.size > 0 and self._refuted and self._refuted[-1].size > lemma.size:
            self.delete(self._refuted.pop())
        self._refuted.append(lemma)

    def flush(self) -> None:
        data = self._buffer.getvalue()
        self._buffer.truncate(0)
        self._write(data)

    def _clause(self, clause: IntVector) -> None:
        for i in range(clause.size):
            self._literal(clause.get(i))
        for i in range(self._unless.size):
            self._literal(self._unless.get(i))
        self._buffer.write(b"\0" if self._binary else b"0\n")
        if len(self._buffer) >= _FLUSH_AT:
            self.flush()

    def _literal(self, code: i64) -> None:
        name = self._names.outer(code >> 1) if code >> 1 <= self._names.count() else i64(0)
        name = name or self._names.largest_name + (code >> 1)
        if self._binary:
            self._seven_bits_a_byte(2 * name + (code & 1))
            return
        if code & 1:
            self._buffer.write(b"-")
        self._digits(name)
        self._buffer.write(b" ")

    def _seven_bits_a_byte(self, number: i64) -> None:
        while number > 0x7F:
            self._buffer.append(u8(number & 0x7F | 0x80))
            number >>= 7
        self._buffer.append(u8(number))

    def _digits(self, number: i64) -> None:
        if number > 9:
            self._digits(number // 10)
        self._buffer.append(u8(_ZERO + number % 10))
