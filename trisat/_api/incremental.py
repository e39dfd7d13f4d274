"""A user's growing formula, and the search that is brought up to date with it on demand."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Any, Final, final

from mypy_extensions import i64

from trisat._core.arrays import int_vector
from trisat._core.cnf import Clauses, to_packed
from trisat._core.literals import encode, magnitude
from trisat._core.numbering import Numbering
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._drivers.cdcl import search_on
from trisat._drivers.options import Options
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.search import Search, with_room
from trisat._engine.snapshot import Snapshot


@final
class Incremental:
    """Takes and gives the user's literals. After an exception, call `abandon`."""

    def __init__(self, options: Options, monitor: Monitor) -> None:
        self.numbering: Final = Numbering()
        # Every clause, as the user gave it. The search has the first `_loaded`.
        self.original: Final = PackedClauses()
        self._loaded: i64 = 0
        self._search: Search | None = None
        # Where the search is to start, if not from nothing.
        self._snapshot: Snapshot | None = None
        self._forced: Final[dict[int, int]] = {}
        self._options: Final = options
        self._monitor: Final = monitor

    def abandon(self) -> None:
        """Drop the search, which may have stopped halfway through a change."""
        self._search = self._snapshot = None
        self._loaded = 0

    def ready(self, literals: list[int]) -> Search:
        """The search at level 0, knowing all the clauses and the variables of `literals`."""
        fresh = self._fresh_clauses()
        for literal in literals:
            self.numbering.include(magnitude(literal))
        if self._search is None:
            self._search = self._new_search(fresh)
        else:
            self._search.add_clauses(fresh, self.numbering.count())
        return self._search

    def force_phases(self, literals: list[int]) -> None:
        search = self.ready(literals)
        for literal in self.numbering.inner_literals(literals):
            self._forced[abs(literal)] = literal
            search.phases.force(encode(literal))

    def implied(self, literals: list[int], saves_phases: bool) -> tuple[bool, list[int]]:
        """Decide and propagate each literal. Whether that went without conflict, and the trail."""
        search = self.ready(literals)
        consistent = search.propagator.propagate() == NO_CLAUSE
        known = search.assignment.size
        for literal in self.numbering.inner_literals(literals):
            consistent = consistent and search.propagator.assume(encode(literal))
        trail = self.numbering.outer_literals(search.assignment.literals(known))
        if saves_phases:
            search.backtrack(0)
        else:
            search.propagator.backtrack(0)
        return consistent, trail

    def state(self) -> dict[str, Any]:
        """Plain data that shares nothing with this object. Stored pickles hold it."""
        known = self._snapshot if self._search is None else self._search.snapshot()
        state: dict[str, Any] = {
            "clauses": Clauses(self.original.copy()),
            "loaded": self._loaded,
            "names": self.numbering.names(),
            "forced": list(self._forced.values()),
        }
        if known is not None:
            state["live"] = Clauses(known.originals.copy())
            state["learnt"], state["glues"] = Clauses(known.learnt), known.glues
            state["phases"] = known.saved_phases
        return state

    def restore(self, state: dict[str, Any]) -> None:
        self.original.extend(to_packed(state["clauses"]))
        self._loaded = state["loaded"]
        self.numbering.include_all(int_vector(state["names"]))
        self._forced.update({abs(literal): literal for literal in state["forced"]})
        if "live" in state:
            live, learnt = to_packed(state["live"]).copy(), to_packed(state["learnt"])
            self._snapshot = Snapshot(live, learnt, state["glues"], state["phases"], [])

    def _fresh_clauses(self) -> PackedClauses:
        fresh = PackedClauses()
        if self._loaded == self.original.count():
            return fresh
        for clause in range(self._loaded, self.original.count()):
            fresh.add_from(self.original, clause)
        self._loaded = self.original.count()
        self.numbering.include_all(fresh.variables().sorted_keys())
        return normalised(fresh.renamed(self.numbering.numbers))

    def _new_search(self, clauses: PackedClauses) -> Search:
        known, self._snapshot = self._snapshot, None
        if known is not None:
            known.originals.extend(clauses)
            clauses = known.originals
        search = search_on(clauses, with_room(self.numbering.count()), self._options, self._monitor)
        if known is not None:
            known.restore(search.propagator, search.phases)
        for literal in self._forced.values():
            search.phases.force(encode(literal))
        return search
