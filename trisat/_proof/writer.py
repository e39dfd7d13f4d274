"""What the two formats of proof have in common: lists of numbers, as text or in binary."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64, u8

from trisat._core.arrays import IntVector
from trisat._core.literals import MAX_VARIABLE, encode, magnitude
from trisat._core.numbering import Numbering
from trisat._proof.steps import FIRST_EXTENSION, Proof

_ZERO: Final = 48
_MINUS: Final = 45
_SPACE: Final = 32
_FLUSH_AT: Final = 1 << 16


class Writer(Proof):
    """Gives `write` whole lines. A variable with no name gets a number that no name has."""

    def __init__(self, write: Callable[[bytes], object], binary: bool, names: Numbering) -> None:
        super().__init__(True)
        self._write: Final = write
        self._binary: Final = binary
        self._names: Final = names
        self._buffer: Final = BytesWriter()
        self._added_names: Final = IntVector()
        self._extension_names: Final = IntVector()
        self._last_name: i64 = 0

    def __enter__(self) -> Writer:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.flush()

    def flush(self) -> None:
        data = self._buffer.getvalue()
        self._buffer.truncate(0)
        self._write(data)

    @final
    def _literals(self, clause: IntVector) -> None:
        for i in range(clause.size):
            name = self._name_of(clause.get(i) >> 1)
            self._number(-name if clause.get(i) & 1 else name)

    @final
    def _number(self, number: i64) -> None:
        if self._binary:
            self._seven_bits_a_byte(encode(number))
            return
        if number < 0:
            self._buffer.append(_MINUS)
        self._digits(magnitude(number))
        self._buffer.append(_SPACE)

    @final
    def _end_line(self) -> None:
        self._buffer.write(b"\0" if self._binary else b"0\n")
        if len(self._buffer) >= _FLUSH_AT:
            self.flush()

    @final
    def _name_of(self, variable: i64) -> i64:
        if variable >= FIRST_EXTENSION:
            return self._new_name(self._extension_names, variable - FIRST_EXTENSION)
        if variable <= self._names.count() and self._names.outer(variable) != 0:
            return self._names.outer(variable)
        return self._new_name(self._added_names, variable)

    @final
    def _new_name(self, known: IntVector, index: i64) -> i64:
        """Above all the names. If they leave no room there, in the gaps between them."""
        known.pad(index + 1, 0)
        if known.get(index) == 0:
            if self._names.largest_name < MAX_VARIABLE // 2:
                self._last_name = max(self._last_name, self._names.largest_name)
            self._last_name += 1
            while self._last_name <= self._names.largest_name and self._names.inner(
                self._last_name
            ):
                self._last_name += 1
            known.set(index, self._last_name)
        return known.get(index)

    @final
    def _seven_bits_a_byte(self, number: i64) -> None:
        while number > 0x7F:
            self._buffer.append(u8(number & 0x7F | 0x80))
            number >>= 7
        self._buffer.append(u8(number))

    @final
    def _digits(self, number: i64) -> None:
        if number > 9:
            self._digits(number // 10)
        self._buffer.append(u8(_ZERO + number % 10))
