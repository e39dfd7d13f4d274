"""A user's growing formula, and the search that is brought up to date with it on demand."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Any, Final, final

from mypy_extensions import i64

from trisat._api.calls import Calls, InterruptCheck
from trisat._core.arrays import byte_zeros, int_vector
from trisat._core.budget import UNLIMITED, Budget
from trisat._core.cnf import Clauses, Cnf, to_packed
from trisat._core.constraint import Constraint, with_variables_of
from trisat._core.errors import SearchInterruptedError
from trisat._core.int_map import IntMap, int_set
from trisat._core.literals import check_literals, encode, magnitude
from trisat._core.numbering import Numbering
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses, push_plain
from trisat._core.random import Random
from trisat._drivers.cdcl import search_on
from trisat._drivers.options import Options
from trisat._drivers.problem import MAX_UNUSED_IN_MODEL
from trisat._encodings.dispatch import encoded, parity_rows
from trisat._engine.assignment import NO_CLAUSE, TRUE, UNASSIGNED
from trisat._engine.matrix import fits
from trisat._engine.monitor import Monitor, Pause
from trisat._engine.search import Search, with_room
from trisat._engine.snapshot import Snapshot


@final
class Incremental:
    """Takes and gives the user's literals.

    Work is done `with` it, under the caller's limits. An exception costs the learnt clauses.
    """

    def __init__(self, options: Options, monitor: Monitor, calls: Calls) -> None:
        self.numbering: Final = Numbering()
        # Every clause, as the user gave it. The search has the first `_loaded`.
        self.original: Final = PackedClauses()
        self._loaded: i64 = 0
        # Likewise. Those that are loaded have helpers among the fresh variables of `numbering`.
        self.constraints: Final[list[Constraint]] = []
        self._constraints_loaded = 0
        # The XORs, among so many constraints, that the search has in a matrix as well.
        self._rows: Final = PackedClauses()
        self._parities_seen = 0
        self._fresh: Final = PackedClauses()
        self._search: Search | None = None
        # Where the search is to start, if not from nothing.
        self._snapshot: Snapshot | None = None
        self._forced: Final[dict[int, int]] = {}
        self._options: Final = options
        self._monitor: Final = monitor

        self._calls: Final = calls
        # The last answer: a core, or a model's values with the largest name and number so far.
        self._core: list[int] = []
        self._values = byte_zeros(0)
        self._width: i64 = 0
        self._known: i64 = 0
        self._known_names: i64 = 0

    def __enter__(self) -> None:
        budget = Budget()
        budget.visits = self._monitor.budget.visits
        self._monitor.budget = budget.__enter__()

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        budget = self._monitor.budget
        budget.__exit__(kind, error, traceback)
        self._calls.last_seconds = budget.seconds()
        self._calls.all_seconds += self._calls.last_seconds
        if error is not None:
            # The search may have stopped halfway through a change.
            self._search = self._snapshot = None
            self._loaded = self._constraints_loaded = 0

    def size(self) -> int:
        return self.original.count() + len(self.constraints)

    def to_cnf(self, variable_count: int | None = None) -> Cnf:
        return Cnf(self.original.copy(), variable_count, constraints=self.constraints)

    def add(self, clause: object) -> None:
        original, calls = self.original, self._calls
        if not push_plain(original, clause):
            original.discard()
            for literal in check_literals(clause, f"clause {original.count() + 1}"):
                original.push(literal)
        for position in range(original.bounds.last(), original.literals.size):
            variable = magnitude(original.literal(position))
            calls.largest_variable = max(calls.largest_variable, variable)
        original.close()

    def solve(self, literals: list[int], conflicts: i64, propagations: i64) -> bool | None:
        """None when either allowance is spent, or at an interrupt."""
        watcher = InterruptCheck(self._calls)
        try:
            with self:
                # Building can only be given up. A search can pause, and keep what it has learnt.
                budget = self._monitor.budget
                budget.watcher = watcher.check
                search = self.ready(literals)
                budget.watcher, budget.is_paused = None, False
                watcher.check()
                search.assume(self.numbering.inner_literals(literals))
                with Pause(self._monitor, UNLIMITED, conflicts, propagations):
                    status = search.run()
        except SearchInterruptedError:
            return None
        if status:
            self._values, self._width = search.assignment.values[:], self._calls.largest_variable
            self._known, self._known_names = self.numbering.count(), self.numbering.named_count()
        elif status is not None:
            failed = int_set(self.numbering.outer_literals(search.core))
            self._core = [literal for literal in literals if failed.swap(literal, 0) != 0]
        return status

    def core(self) -> list[int]:
        return self._core.copy()

    def model(self) -> list[int]:
        """A variable that the search left open is false, or random with a seed other than 0."""
        numbers, values, seed = self.numbering.numbers, self._values, self._options.seed
        is_sparse = self._width - self._known_names > MAX_UNUSED_IN_MODEL
        names = int_vector(sorted(self.numbering.names()[: self._known_names]) if is_sparse else [])
        random, is_varied = Random(seed), seed != 0
        model: list[int] = []
        for i in range(names.size if is_sparse else self._width):
            name = names.get(i) if is_sparse else i + 1
            code = 2 * numbers.get(name)
            value = i64(values[code]) if code <= 2 * self._known else i64(UNASSIGNED)
            is_true = value == TRUE or (value == UNASSIGNED and is_varied and random.below(2) == 1)
            model.append(name if is_true else -name)
        return model

    def ready(self, literals: list[int]) -> Search:
        """The search, knowing all the clauses and the variables of `literals`.

        It keeps its trail unless it had to be told of any.
        """
        fresh = self._fresh_clauses()
        needs_matrix = self._search is None
        if self._constraints_loaded < len(self.constraints):
            needs_matrix, fresh = True, fresh.joined(self._fresh_constraints())
        for literal in literals:
            self.numbering.include(magnitude(literal))
        search, count = self._search, self.numbering.count()
        if search is None:
            self._search = search = self._new_search(fresh)
        elif fresh.count() > 0 or count > search.assignment.variable_count:
            search.add_clauses(fresh, count)
        if needs_matrix and self.constraints and self._options.may_use_matrix:
            self._update_matrix(search)
        return search

    def has_forced_phases(self) -> bool:
        return len(self._forced) > 0

    def activities(self, variables: list[int]) -> dict[int, float]:
        heuristic, inner = self.ready([]).heuristic, self.numbering.inner_literals(variables)
        return {
            v: heuristic.activity(x) if x else 0.0 for v, x in zip(variables, inner, strict=True)
        }

    def set_activities(self, activities: dict[int, float]) -> None:
        search = self._at_level_0(list(activities))
        search.heuristic.set_activities(
            {self.numbering.inner(v): activities[v] for v in activities}
        )

    def _at_level_0(self, literals: list[int]) -> Search:
        search = self.ready(literals)
        search.backtrack(0)
        return search

    def force_phases(self, literals: list[int]) -> None:
        search = self._at_level_0(literals)
        for literal in self.numbering.inner_literals(literals):
            self._forced[abs(literal)] = literal
            search.force_phase(encode(literal))

    def implied(self, literals: list[int], saves_phases: bool) -> tuple[bool, list[int]]:
        """Decide and propagate each literal. Whether that went without conflict, and the trail."""
        search = self._at_level_0(literals)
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
            "constraints": self.constraints.copy(),
            "constraints loaded": self._constraints_loaded,
            "names": self.numbering.names_by_number(),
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
        self.constraints.extend(state.get("constraints", ()))
        self._constraints_loaded = state.get("constraints loaded", 0)
        self.numbering.include_all(int_vector(state["names"]))
        self._forced.update({abs(literal): literal for literal in state["forced"]})
        if "live" in state:
            live, learnt = to_packed(state["live"]).copy(), to_packed(state["learnt"])
            self._snapshot = Snapshot(live, learnt, state["glues"], state["phases"], [])

    def _fresh_clauses(self) -> PackedClauses:
        original, numbering, fresh = self.original, self.numbering, self._fresh
        fresh.clear()
        if self._loaded == original.count():
            return fresh
        unknown = IntMap()
        for position in range(original.start(self._loaded), original.literals.size):
            if numbering.inner(original.literal(position)) == 0:
                unknown.set(magnitude(original.literal(position)), 1)
        numbering.include_all(unknown.sorted_keys())
        while self._loaded < original.count():
            self._monitor.budget.tick(original.length(self._loaded))
            for position in range(original.start(self._loaded), original.end(self._loaded)):
                fresh.push(numbering.inner(original.literal(position)))
            fresh.close()
            self._loaded += 1
        return normalised(fresh)

    def _fresh_constraints(self) -> PackedClauses:
        fresh = self.constraints[self._constraints_loaded :]
        self._constraints_loaded = len(self.constraints)
        self.numbering.include_all(with_variables_of(fresh, IntMap()).sorted_keys())
        return encoded(fresh, self.numbering)

    def _update_matrix(self, search: Search) -> None:
        """The clauses have the XORs too, so a matrix of only the earlier ones does no harm."""
        parities, self._parities_seen = (
            self.constraints[self._parities_seen :],
            len(self.constraints),
        )
        rows = parity_rows(parities, self.numbering)
        if rows.count() > 0 and fits(self._rows.joined(rows)):
            self._rows.extend(rows)
        if self._rows.count() > search.parities.count():
            search.set_parities(self._rows.copy())

    def _new_search(self, clauses: PackedClauses) -> Search:
        known, self._snapshot = self._snapshot, None
        if known is not None:
            known.originals.extend(clauses)
            clauses = known.originals
        search = search_on(clauses, with_room(self.numbering.count()), self._options, self._monitor)
        if known is not None:
            known.restore(search.propagator, search.phases)
        for literal in self._forced.values():
            search.force_phase(encode(literal))
        return search
