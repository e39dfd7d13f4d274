"""A search that outlives its questions: clauses and variables may be added between them."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import encode, magnitude
from trisat._core.monitor import Monitor
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._drivers.cdcl.search import Search
from trisat._drivers.job import new_heuristic, new_propagator
from trisat._drivers.numbering import Numbering
from trisat._drivers.plan import Plan
from trisat._propagators.arena import FIRST_CLAUSE, IRREDUNDANT
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import read_codes

_SPARE_VARIABLES: Final = 16


@final
class Session:
    """Takes and gives the user's literals. After an exception, call `abandon`.

    A propagator has a fixed number of variables. When they run out, a larger one is built, which
    also brings the clauses added meanwhile into the trie, and the learnt clauses move over.
    """

    def __init__(self, plan: Plan, monitor: Monitor) -> None:
        self.monitor: Final = monitor
        self.numbering: Final = Numbering()
        # Every clause, as the user gave it. The first `_loaded` are in `_inner` too.
        self.given: Final = PackedClauses()
        self._loaded: i64 = 0
        self._inner = PackedClauses()
        self._plan: Final = plan
        self._preferred: Final[dict[int, int]] = {}
        self.search: Search | None = None

    def abandon(self) -> None:
        """Drop the search, which may have stopped halfway through a change."""
        self.search = None
        self._loaded = 0
        self._inner = PackedClauses()

    def prefer(self, literals: list[int]) -> None:
        search = self.ready(literals)
        for literal in self.inner(literals):
            self._preferred[abs(literal)] = literal
            search.phases.prefer(encode(literal))

    def inner(self, literals: list[int]) -> list[int]:
        return [self.numbering.inner(literal) for literal in literals]

    def ready(self, literals: list[int]) -> Search:
        """The search at level 0, knowing all the clauses and the variables of `literals`."""
        fresh = self._fresh_clauses()
        for literal in literals:
            self.numbering.include(magnitude(literal))
        self._inner.extend(fresh)
        search = self.search
        if search is None or self.numbering.count() > search.assignment.variable_count:
            search = self.search = self._rebuilt()
        else:
            search.assume([])
            _add_all(search, fresh)
        return search

    def implied(self, literals: list[int], saves_phases: bool) -> tuple[bool, list[int]]:
        """Guess and propagate each literal. Whether that went without conflict, and the trail."""
        search = self.ready(literals)
        assignment = search.assignment
        consistent = search.propagator.propagate() == NO_CLAUSE
        known = assignment.size
        for literal in self.inner(literals):
            if consistent and assignment.is_open(encode(literal)):
                assignment.guess(encode(literal))
                consistent = search.propagator.propagate() == NO_CLAUSE
            consistent = consistent and assignment.is_true(encode(literal))
        trail = self.numbering.outer_literals(assignment.literals(known))
        if saves_phases:
            search.backtrack(0)
        else:
            search.propagator.backtrack(0)
        return consistent, trail

    def _fresh_clauses(self) -> PackedClauses:
        fresh = PackedClauses()
        if self._loaded == self.given.count():
            return fresh
        for clause in range(self._loaded, self.given.count()):
            fresh.add_from(self.given, clause)
        self._loaded = self.given.count()
        names = fresh.variables().sorted_keys()
        for i in range(names.size):
            self.numbering.include(names.get(i))
        return normalised(fresh.renamed(self.numbering.numbers))

    def _rebuilt(self) -> Search:
        plan, count = self._plan, self.numbering.count()
        capacity = count + count // 2 + _SPARE_VARIABLES
        propagator = new_propagator(plan, self._inner, capacity, self.monitor)
        heuristic = new_heuristic(plan, self._inner, propagator)
        search = Search(propagator, heuristic, self._inner, plan.techniques, plan.seed)
        if self.search is not None:
            _inherit(search, self.search)
        for literal in self._preferred.values():
            search.phases.prefer(encode(literal))
        return search


def _add_all(search: Search, clauses: PackedClauses) -> None:
    codes = IntVector()
    for clause in range(clauses.count()):
        search.monitor.budget.tick(clauses.length(clause))
        read_codes(clauses, clause, codes)
        for i in range(codes.size):
            search.heuristic.include(codes.get(i) >> 1)
        search.propagator.add(codes, IRREDUNDANT)


def _inherit(search: Search, old: Search) -> None:
    old.backtrack(0)
    if old.propagator.refuted:
        search.propagator.refuted = True
    codes = IntVector()
    for literal in old.assignment.literals():
        codes.size = 0
        codes.push(encode(literal))
        search.propagator.add(codes, IRREDUNDANT)
    arena = old.propagator.arena
    clause: i64 = FIRST_CLAUSE
    while clause < arena.size:
        if arena.glue(clause) != IRREDUNDANT:
            arena.read(clause, codes)
            search.propagator.add(codes, arena.glue(clause))
        clause = arena.after(clause)
    for variable in range(1, old.assignment.variable_count + 1):
        search.phases.saved.set(variable, old.phases.saved.get(variable))
