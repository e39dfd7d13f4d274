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
from trisat._core.monitor import Monitor
from trisat._core.packed import PackedClauses
from trisat._core.proof import Proof, negation
from trisat._drivers.cdcl.search import Search
from trisat._drivers.heuristics.vsids import Vsids
from trisat._propagators.watched import Watched

_TECHNIQUES: Final = frozenset(["minimize", "phase-saving", "stable-restarts"])


@final
class Certifier(Proof):
    """Stands between a search and the proof of its monitor. It passes on no deletions."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        super().__init__(True)
        own = Monitor(monitor.budget)
        own.proof = monitor.proof
        propagator = Watched(clauses, variable_count, own)
        heuristic = Vsids(clauses, propagator.assignment, 0)
        self._search: Final = Search(propagator, heuristic, clauses, _TECHNIQUES, 0)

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
