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
from trisat._core.literals import decode
from trisat._core.packed import PackedClauses
from trisat._drivers.options import Options
from trisat._engine.monitor import Monitor
from trisat._engine.search import Search
from trisat._proof.steps import Proof, negation

_OPTIONS: Final = Options(
    algorithm="cdcl",
    structure="watched",
    heuristic="vsids",
    techniques=frozenset(["minimize", "phase-saving", "stable-restarts"]),
    seed=0,
)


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
        own = Monitor(monitor.budget)
        own.proof = _AdditionsOnly(monitor.proof)
        propagator = _OPTIONS.new_propagator(clauses, variable_count, own)
        heuristic = _OPTIONS.new_heuristic(clauses, propagator.assignment)
        self._search: Final = Search(propagator, heuristic, _OPTIONS)

    def add(self, clause: IntVector) -> None:
        search = self._search
        # The search that asks must go the same way with a proof as without.
        visits = search.monitor.budget.visits
        search.assume([-decode(clause.get(i)) for i in range(clause.size)])
        if search.run():
            raise AssertionError("the search derived a wrong lemma: its structure is faulty")
        search.backtrack(0)
        search.propagator.add(negation(search.core), 1)
        search.monitor.budget.visits = visits
