"""Where a search reports the clauses that it derives and discards."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.errors import SizeLimitError
from trisat._core.literals import encode

# The variables from here on are *extension* variables, which only the proof knows.
FIRST_EXTENSION: Final = 1 << 29


class Proof:
    """The proof that nobody asked for. Clauses are vectors of literal codes.

    A search knows clauses by their literals, and calls `add` and `delete`. Whoever knows why a
    clause follows knows clauses by number, and calls `derive` and `discard`.
    """

    def __init__(self, wanted: bool = False) -> None:
        self.wanted = wanted
        self._unless = IntVector()
        self._extensions: i64 = 0
        # The lemmas of a depth-first search that no later one has subsumed, the longest on top.
        self._refuted: Final[list[IntVector]] = []

    def add(self, clause: IntVector) -> None:
        """`clause` follows from those before it, or helps to define its first, new variable."""

    def delete(self, clause: IntVector) -> None:
        """`clause` will not be used again."""

    def derive(self, clause: IntVector, hints: IntVector) -> i64:
        """As `add`, with the hints of LRAT. Gives the number of the clause."""
        self.add(clause)
        return 0

    def discard(self, clause: IntVector, number: i64) -> None:
        self.delete(clause)

    def number_of(self, clause: IntVector) -> i64:
        """The clause must be in the proof."""
        return 0

    @final
    def new_variable(self) -> i64:
        if self._extensions == FIRST_EXTENSION:
            raise SizeLimitError(f"a proof may define at most {FIRST_EXTENSION} variables")
        self._extensions += 1
        return FIRST_EXTENSION + self._extensions - 1

    @final
    def assume(self, literals: list[int]) -> None:
        """The search takes these signed literals as units, so each lemma holds only under them."""
        self._unless = negation(literals)

    @final
    def refute(self, decisions: list[int]) -> None:
        """These signed literals, decided in this order by a depth-first search, cannot all hold."""
        lemma = negation(decisions)
        self.add(lemma)
        while lemma.size > 0 and self._refuted and self._refuted[-1].size > lemma.size:
            self.delete(self._refuted.pop())
        self._refuted.append(lemma)

    @final
    def _weakened(self, clause: IntVector) -> IntVector:
        """With the negation of what is assumed."""
        if self._unless.size > 0:
            clause = clause.copy()
            clause.extend(self._unless)
        return clause


def negation(literals: list[int]) -> IntVector:
    clause = IntVector(len(literals))
    for literal in literals:
        clause.push(encode(-literal))
    return clause
