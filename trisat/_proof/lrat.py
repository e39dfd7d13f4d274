"""LRAT proofs, after Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp.

Clauses have numbers, the input's from 1. A lemma's *hints* are the clauses that become units, and
at last false, once the lemma is false. So a checker never has to search.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.errors import SizeLimitError
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses
from trisat._proof.table import ClauseTable, table_of
from trisat._proof.writer import Writer

_MAX_CLAUSES: Final = 2**31 - 1
_DELETIONS_PER_LINE: Final = 1000


@final
class Lrat(Writer):
    """It takes only lemmas with hints. `originals` are the input's clauses, in inner literals."""

    def __init__(
        self,
        write: Callable[[bytes], object],
        binary: bool,
        names: Numbering,
        originals: PackedClauses,
    ) -> None:
        super().__init__(write, binary, names)
        self._originals: Final = originals
        self._table: ClauseTable | None = None
        self._count = originals.count()
        self._discarded: Final = IntVector()

    def add(self, clause: IntVector) -> None:
        raise AssertionError("LRAT needs hints")

    def derive(self, clause: IntVector, hints: IntVector) -> i64:
        if self._count == _MAX_CLAUSES:
            raise SizeLimitError(f"an LRAT proof may hold at most {_MAX_CLAUSES} clauses")
        self._write_deletions()
        self._count += 1
        if self._binary:
            self._buffer.write(b"a")
        self._number(self._count)
        self._literals(clause)
        self._number(0)
        self._numbers(hints)
        return self._count

    def discard(self, clause: IntVector, number: i64) -> None:
        self._discarded.push(number)
        if self._discarded.size == _DELETIONS_PER_LINE:
            self._write_deletions()

    def number_of(self, clause: IntVector) -> i64:
        if self._table is None:
            self._table = table_of(self._originals)
        return self._table.find(clause)

    def _write_deletions(self) -> None:
        if self._discarded.size > 0:
            if not self._binary:
                self._number(self._count)
            self._buffer.write(b"d" if self._binary else b"d ")
            self._numbers(self._discarded)
            self._discarded.size = 0

    def _numbers(self, numbers: IntVector) -> None:
        for i in range(numbers.size):
            self._number(numbers.get(i))
        self._end_line()
