"""Where a search reports the clauses that it derives and discards."""
# Compiled by mypyc.

from __future__ import annotations

from trisat._core.arrays import IntVector
from trisat._core.literals import encode


class Proof:
    """The proof that nobody asked for. Clauses are vectors of literal codes."""

    def __init__(self, wanted: bool = False) -> None:
        self.wanted = wanted

    def add(self, clause: IntVector) -> None:
        """`clause` follows from the clauses before it."""

    def delete(self, clause: IntVector) -> None:
        """`clause` will not be used again."""

    def assume(self, literals: list[int]) -> None:
        """The search takes these signed literals as units, so each lemma holds only under them."""

    def refute(self, decisions: list[int]) -> None:
        """These signed literals, decided in this order by a depth-first search, cannot all hold."""
        self.add(negation(decisions))


def negation(literals: list[int]) -> IntVector:
    clause = IntVector(len(literals))
    for literal in literals:
        clause.push(encode(-literal))
    return clause
