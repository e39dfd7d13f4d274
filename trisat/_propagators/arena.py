"""The clauses of a propagator, end to end in one array, each known by its place."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, resized, zeros
from trisat._core.errors import MemoryLimitError
from trisat._propagators.assignment import Assignment

# A clause is three words and then its literals.
LENGTH: Final = 0
# For the propagator's own use: where the last search for a watch ended, or a count.
SCRATCH: Final = 1
_STATUS: Final = 2
HEADER: Final = 3

EMPTY_CLAUSE: Final = 1
FIRST_CLAUSE: Final = EMPTY_CLAUSE + HEADER
# The glue of a clause that was not learnt.
IRREDUNDANT: Final = 0

# The status word is `glue << 8 | lease << 2 | vivified << 1 | garbage`.
_GARBAGE: Final = 1
_VIVIFIED: Final = 2
_LEASE: Final = 0xFC
_MAX_GLUE: Final = 1 << 20
_MAX_WORDS: Final = 2**31 - 1


@final
class Arena:
    def __init__(self, capacity: i64) -> None:
        self.words = zeros(FIRST_CLAUSE + capacity)
        self.size: i64 = FIRST_CLAUSE

    def count(self) -> i64:
        count: i64 = 0
        clause: i64 = FIRST_CLAUSE
        while clause < self.size:
            count += 1
            clause = self.after(clause)
        return count

    def length(self, clause: i64) -> i64:
        return i64(self.words[clause + LENGTH])

    def literal(self, clause: i64, index: i64) -> i64:
        return i64(self.words[clause + HEADER + index])

    def after(self, clause: i64) -> i64:
        """The next clause, or `size` after the last."""
        return clause + HEADER + self.length(clause)

    def read(self, clause: i64, literals: IntVector) -> None:
        literals.size = 0
        for index in range(self.length(clause)):
            literals.push(self.literal(clause, index))

    def glue(self, clause: i64) -> i64:
        """The number of levels that a learnt clause spans, less one but at least one."""
        return i64(self.words[clause + _STATUS]) >> 8

    def lease(self, clause: i64) -> i64:
        """The number of reductions, under 64, that the clause may yet sit through unused."""
        return (i64(self.words[clause + _STATUS]) & _LEASE) >> 2

    def set_lease(self, clause: i64, lease: i64) -> None:
        self._set_status(clause, _LEASE, lease << 2)

    def is_vivified(self, clause: i64) -> bool:
        return self.words[clause + _STATUS] & _VIVIFIED != 0

    def set_vivified(self, clause: i64) -> None:
        self._set_status(clause, _VIVIFIED, _VIVIFIED)

    def is_garbage(self, clause: i64) -> bool:
        return self.words[clause + _STATUS] & _GARBAGE != 0

    def discard(self, clause: i64) -> None:
        """Leave the clause out of the next compaction. Until then it still propagates."""
        self._set_status(clause, _GARBAGE, _GARBAGE)

    def _set_status(self, clause: i64, mask: i64, bits: i64) -> None:
        self.words[clause + _STATUS] = i32(i64(self.words[clause + _STATUS]) & ~mask | bits)

    def add(self, literals: IntVector, glue: i64) -> i64:
        clause = self.size
        end = clause + HEADER + literals.size
        if end > len(self.words):
            if end > _MAX_WORDS:
                raise MemoryLimitError(f"a propagator holds at most {_MAX_WORDS} words")
            self.words = resized(self.words, end + (end >> 2))
        words = self.words
        words[clause + LENGTH] = i32(literals.size)
        words[clause + SCRATCH] = 0
        words[clause + _STATUS] = i32(min(glue, _MAX_GLUE) << 8)
        for index in range(literals.size):
            words[clause + HEADER + index] = i32(literals.get(index))
        self.size = end
        return clause

    def is_satisfied(self, clause: i64, assignment: Assignment) -> bool:
        for index in range(self.length(clause)):
            if assignment.is_true(self.literal(clause, index)):
                return True
        return False

    def compact(self, facts: Assignment) -> None:
        """Drop garbage and satisfied clauses, and strike false literals. Every clause moves.

        A learnt clause keeps its false literals, so that a proof can name it when it is deleted.
        """
        words = self.words
        clause: i64 = FIRST_CLAUSE
        size: i64 = FIRST_CLAUSE
        while clause < self.size:
            following = self.after(clause)
            if not (self.is_garbage(clause) or self.is_satisfied(clause, facts)):
                learnt = self.glue(clause) != IRREDUNDANT
                words[size + _STATUS] = words[clause + _STATUS]
                end = size + HEADER
                for place in range(clause + HEADER, following):
                    if learnt or not facts.is_false(i64(words[place])):
                        words[end] = words[place]
                        end += 1
                words[size + LENGTH] = i32(end - size - HEADER)
                words[size + SCRATCH] = 0
                size = end
            clause = following
        self.size = size
