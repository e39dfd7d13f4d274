"""DRAT proofs, in the text and binary forms of Wetzler, Heule and Hunt's drat-trim."""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from trisat._core.arrays import IntVector
from trisat._proof.writer import Writer


@final
class Drat(Writer):
    def add(self, clause: IntVector) -> None:
        if self._binary:
            self._buffer.write(b"a")
        self._literals(self._weakened(clause))
        self._end_line()

    def delete(self, clause: IntVector) -> None:
        self._buffer.write(b"d" if self._binary else b"d ")
        self._literals(self._weakened(clause))
        self._end_line()
