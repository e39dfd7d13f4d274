"""The one clause store: clauses end to end in an array, each known by its place."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, resized, zeros
from trisat._core.errors import MemoryLimitError
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment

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

# The status word is `glue << 8 | used << 3 | auxiliary << 2 | vivified << 1 | garbage`.
_GARBAGE: Final = 1
_VIVIFIED: Final = 2
_AUXILIARY: Final = 4
_USED: Final = 0xF8
_MAX_GLUE: Final = 1 << 20
_MAX_WORDS: Final = 2**31 - 1


@final
class Arena:
    """A clause is *original*, *learnt*, or *auxiliary*: a structure's own, and in no proof.

    Only the clauses from `first_attached` on are in the propagator's index. Any before it are
    original clauses for which auxiliary ones stand in.
    """

    def __init__(self, capacity: i64) -> None:
        self.words = zeros(FIRST_CLAUSE + capacity)
        self.size: i64 = FIRST_CLAUSE
        self.first_attached: i64 = FIRST_CLAUSE

    def length(self, clause: i64) -> i64:
        return i64(self.words[clause + LENGTH])

    def literal(self, clause: i64, index: i64) -> i64:
        return i64(self.words[clause + HEADER + index])

    def other(self, binary: i64, literal: i64) -> i64:
        """The literal of a binary clause that is not `literal`."""
        return self.literal(binary, 0) ^ self.literal(binary, 1) ^ literal

    def add_reason(self, literals: IntVector) -> i64:
        """A clause that only explains: it is never watched, and the next collection frees it."""
        clause = self.add(literals, IRREDUNDANT)
        self.set_auxiliary(clause)
        self.discard(clause)
        return clause

    def holds(self, clause: i64, literal: i64) -> bool:
        for index in range(self.length(clause)):
            if self.literal(clause, index) == literal:
                return True
        return False

    def after(self, clause: i64) -> i64:
        """The next clause, or `size` after the last."""
        return clause + HEADER + self.length(clause)

    def read(self, clause: i64, literals: IntVector) -> IntVector:
        """Fill `literals` from the clause, and give it back."""
        literals.size = 0
        for index in range(self.length(clause)):
            literals.push(self.literal(clause, index))
        return literals

    def glue(self, clause: i64) -> i64:
        """The number of levels that a learnt clause spans, less one but at least one."""
        return i64(self.words[clause + _STATUS]) >> 8

    def used(self, clause: i64) -> i64:
        """The number of reductions, under 32, that the clause may yet sit through unused."""
        return (i64(self.words[clause + _STATUS]) & _USED) >> 3

    def set_used(self, clause: i64, used: i64) -> None:
        self._set_status(clause, _USED, used << 3)

    def is_vivified(self, clause: i64) -> bool:
        return self.words[clause + _STATUS] & _VIVIFIED != 0

    def set_vivified(self, clause: i64) -> None:
        self._set_status(clause, _VIVIFIED, _VIVIFIED)

    def is_auxiliary(self, clause: i64) -> bool:
        return self.words[clause + _STATUS] & _AUXILIARY != 0

    def set_auxiliary(self, clause: i64) -> None:
        self._set_status(clause, _AUXILIARY, _AUXILIARY)

    def is_garbage(self, clause: i64) -> bool:
        return self.words[clause + _STATUS] & _GARBAGE != 0

    def discard(self, clause: i64) -> None:
        """Leave the clause out of the next compaction. Until then it may still propagate."""
        self._set_status(clause, _GARBAGE, _GARBAGE)

    def _set_status(self, clause: i64, mask: i64, bits: i64) -> None:
        self.words[clause + _STATUS] = i32(i64(self.words[clause + _STATUS]) & ~mask | bits)

    def add(self, literals: IntVector, glue: i64) -> i64:
        clause = self._allocate(literals.size, glue)
        words = self.words
        for index in range(literals.size):
            words[clause + HEADER + index] = i32(literals.get(index))
        return clause

    def load(self, clauses: PackedClauses, number: i64) -> i64:
        """As `add`, for an original clause in signed literals."""
        start, length = clauses.start(number), clauses.length(number)
        clause = self._allocate(length, IRREDUNDANT)
        words, literals = self.words, clauses.literals.items
        for index in range(length):
            words[clause + HEADER + index] = i32(encode(i64(literals[start + index])))
        return clause

    def _allocate(self, length: i64, glue: i64) -> i64:
        clause = self.size
        self.size = clause + HEADER + length
        if self.size > len(self.words):
            if self.size > _MAX_WORDS:
                raise MemoryLimitError(f"a propagator holds at most {_MAX_WORDS} words")
            self.words = resized(self.words, self.size + (self.size >> 2))
        words = self.words
        words[clause + LENGTH] = i32(length)
        words[clause + SCRATCH] = 0
        words[clause + _STATUS] = i32(min(glue, _MAX_GLUE) << 8)
        return clause

    def is_dead(self, clause: i64, assignment: Assignment) -> bool:
        """Whether the clause is garbage or satisfied."""
        if self.is_garbage(clause):
            return True
        for index in range(self.length(clause)):
            if assignment.is_true(self.literal(clause, index)):
                return True
        return False

    def write_open(self, clause: i64, assignment: Assignment, into: PackedClauses) -> None:
        """Add to `into` the open literals of the clause, unless it is dead."""
        if not self.is_dead(clause, assignment):
            for index in range(self.length(clause)):
                if assignment.is_open(self.literal(clause, index)):
                    into.push(decode(self.literal(clause, index)))
            into.close()

    def compact(self, facts: Assignment, start: i64, end: i64, size: i64) -> i64:
        """Move the live clauses from `start` to `end` down to `size`, and give their new end.

        False literals are struck out, except from learnt clauses, whose life is too short for that.
        """
        words, clause = self.words, start
        while clause < end:
            following = self.after(clause)
            if not self.is_dead(clause, facts):
                learnt = self.glue(clause) != IRREDUNDANT
                words[size + _STATUS] = words[clause + _STATUS]
                free = size + HEADER
                for place in range(clause + HEADER, following):
                    if learnt or not facts.is_false(i64(words[place])):
                        words[free] = words[place]
                        free += 1
                words[size + LENGTH] = i32(free - size - HEADER)
                words[size + SCRATCH] = 0
                size = free
            clause = following
        return size
