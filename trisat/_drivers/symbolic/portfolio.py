"""Symbolic elimination under every strategy by turns, since no one order suits all formulas."""

from __future__ import annotations

from functools import cached_property

import attrs

from trisat._core.arrays import int_vector
from trisat._core.budget import MEGABYTE, UNLIMITED, Budget
from trisat._core.clause_set import ClauseSet
from trisat._core.errors import MemoryLimitError
from trisat._core.numbering import numbered
from trisat._core.packed import PackedClauses
from trisat._core.result import Stats
from trisat._drivers.job import Answer, Job
from trisat._drivers.symbolic.attempt import MOST_TRUST, Attempt
from trisat._drivers.symbolic.hypergraph import Hypergraph, scopes_of
from trisat._drivers.symbolic.orders import STRATEGIES, Orders, batches_of
from trisat._drivers.symbolic.unlisted import original_trie
from trisat._trie.values import Trie

_PLANNING_SHARE = 1 / 12
# Of the attempts with the most trust, all but the one with the cheapest variables get only this.
_RUNNER_UP_SHARE = 1 / 4
# What must be saved up before a strategy is run, since it cannot stop halfway.
_PRICE_PER_LITERAL = 2
_PRICE_PER_VARIABLE = 32
# Strategies work on Python's sets and dicts, which are slower than the trie.
_PRICE_PER_PLANNING_VISIT = 2
_ALWAYS_SMALL = 30_000


class Portfolio:
    """Attempts, each planned when that can be paid for. Their work is the job's after `report`.

    An attempt is given up when the process outgrows `memory_bytes` in its turn, or when it has
    lost all trust and its steps cost over `dearest_step` visits.
    """

    def __init__(
        self,
        job: Job,
        memory_bytes: int,
        dearest_step: int = UNLIMITED,
        kind: type[ClauseSet] = Trie,
        subsumes: bool = True,
    ) -> None:
        self._job, self._kind, self._subsumes = job, kind, subsumes
        self._memory_bytes = memory_bytes
        self._dearest_step = dearest_step
        problem = job.problem
        self._untried = list(STRATEGIES)
        self._credit = 0.0
        self._price: int = (
            _PRICE_PER_LITERAL * problem.clauses.literals.size
            + _PRICE_PER_VARIABLE * problem.variable_count
        )
        self._attempts: list[Attempt] = []
        self.visits = 0
        if problem.diagram is not None and kind is Trie:
            named = list(range(1, problem.numbering.named_count() + 1))
            levels, size = numbered(int_vector(named)), problem.clauses.literals.size
            trie = original_trie(problem)
            orders = Orders(named, batches_of(named))
            self._attempts.append(Attempt(trie, levels, orders, size, subsumes))

    def advance(self, work: float) -> Answer | None:
        """Share out `work`. Raises `MemoryLimitError` when the last attempt runs out of memory."""
        self._credit += work * _PLANNING_SHARE
        is_going_well = any(attempt.trust == MOST_TRUST for attempt in self._attempts)
        while self._untried and self._credit >= self._price and not is_going_well:
            self._plan()
        ranked = sorted(self._attempts, key=lambda a: (-a.trust, a.visits_per_variable))
        most_trust = ranked[0].trust if ranked else 0
        for attempt in ranked:
            is_runner_up = attempt is not ranked[0] and attempt.trust == most_trust
            self._give_turn(attempt, work * _RUNNER_UP_SHARE if is_runner_up else work)
            if attempt.is_decided:
                return self._answer(attempt)
        return None

    def report(self, tells_rules: bool) -> None:
        """Count all the visits as the job's, and the rules of the attempt that came furthest."""
        monitor, stats = self._job.monitor, Stats()
        if self._attempts:
            leader = max(self._attempts, key=lambda a: (a.is_decided, a.monitor.eliminated))
            stats = leader.monitor.stats()
            if tells_rules:
                leader.tell_rules(monitor)
        monitor.add(attrs.evolve(stats, visits=self.visits))

    @cached_property
    def _clauses(self) -> PackedClauses:
        return self._job.problem.conditioned()

    @cached_property
    def _graph(self) -> Hypergraph:
        return Hypergraph(scopes_of(self._clauses), self._job.problem.variable_count)

    def _plan(self) -> None:
        with Budget(memory=self._memory_bytes / MEGABYTE) as budget:
            plans = self._untried.pop(0)(self._graph)
            self._attempts += map(self._attempt, plans)
        if not self._untried:
            del self._graph
        self.visits += budget.visits
        building = len(plans) * self._clauses.literals.size
        self._credit -= int(_PRICE_PER_PLANNING_VISIT * budget.visits + building)

    def _attempt(self, orders: Orders) -> Attempt:
        levels = numbered(int_vector(orders.trie))
        clauses = self._kind._for_search(levels.inner_clauses(self._clauses))
        # A set is small while it is no larger than the formula as a list, or is cheap in any case.
        size = max(self._clauses.literals.size, 0 if orders.is_greedy else _ALWAYS_SMALL)
        return Attempt(clauses, levels, orders, size, self._subsumes)

    def _give_turn(self, attempt: Attempt, work: float) -> None:
        self.visits -= attempt.visits
        try:
            attempt.advance(work, self._memory_bytes)
        except (MemoryLimitError, MemoryError):
            if self._attempts == [attempt]:
                raise
            self._attempts.remove(attempt)
        else:
            if attempt.trust == 0 and attempt.price > self._dearest_step:
                self._attempts.remove(attempt)
        finally:
            self.visits += attempt.visits

    def _answer(self, winner: Attempt) -> Answer:
        job, valuation = self._job, winner.valuation
        if valuation is not None and job.problem.diagram is not None:
            valuation = job.problem.with_helpers(valuation)
        return job.answer(valuation, winner.orders)
