"""Proofs for searches on a `ClauseSet`.

A trie resolves clauses as it is built and conditioned, so it sees conflicts that unit propagation
on the original clauses does not. Its lemmas are true, but a DRAT checker could not follow them. So
a small CDCL search on the flat clauses derives each lemma again, and writes the missing steps.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import Budget
from trisat._core.literals import decode
from trisat._core.packed import PackedClauses
from trisat._engine.monitor import Monitor
from trisat._engine.plain_search import keep_refutation, plain_search
from trisat._proof.steps import Proof


@final
class _AdditionsOnly(Proof):
    """Two searches share the clauses of the proof, so neither may delete one."""

    def __init__(self, proof: Proof) -> None:
        super().__init__(True)
        self._proof: Final = proof

    def add(self, clause: IntVector) -> None:
        self._proof.add(clause)


@final
class Certifier(Proof):
    """Stands between a search and the proof of its monitor."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        super().__init__(True)
        # A budget of its own, so that it neither pauses with the search that asks nor counts as it.
        own = Monitor(Budget())
        own.proof = _AdditionsOnly(monitor.proof)
        self._search: Final = plain_search(clauses, variable_count, own)

    def add(self, clause: IntVector) -> None:
        search = self._search
        with search.monitor.budget:
            search.assume([-decode(clause.get(i)) for i in range(clause.size)])
            if search.run() is not False:
                raise AssertionError("the search derived a wrong lemma: its structure is faulty")
            keep_refutation(search)
