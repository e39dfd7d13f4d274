"""A small CDCL search with no inprocessing, for the side questions of another search."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import Heuristic
from trisat._engine.heuristics.vmtf import Vmtf
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.propagators.watched import Watched
from trisat._engine.search import Search
from trisat._proof.steps import negation


@final
class _PlainOptions:
    def __init__(self) -> None:
        self.techniques: Final = frozenset(["minimize", "phase-saving", "stable-restarts"])
        self.seed: Final = 0
        self.interval_scale: Final = 1.0

    def new_propagator(self, clauses: PackedClauses, count: int, to: Monitor) -> Propagator:
        return Watched(clauses, count, to)

    def new_heuristic(self, clauses: PackedClauses, assignment: Assignment) -> Heuristic:
        return Vmtf(clauses, assignment, 0)


_OPTIONS: Final = _PlainOptions()


def plain_search(clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> Search:
    propagator = _OPTIONS.new_propagator(clauses, variable_count, monitor)
    return Search(propagator, _OPTIONS.new_heuristic(clauses, propagator.assignment), _OPTIONS)


def keep_refutation(search: Search) -> None:
    """After a run that gave False, add the negation of its core as a clause."""
    search.backtrack(0)
    search.propagator.add(negation(search.core), 1)
