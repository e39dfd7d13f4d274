"""Symbolic elimination under every strategy by turns, since no one order suits all formulas."""

from __future__ import annotations

from functools import cached_property

from trisat._core.budget import MEGABYTE, UNLIMITED, Budget
from trisat._core.errors import MemoryLimitError
from trisat._core.int_map import IntMap
from trisat._core.packed import PackedClauses
from trisat._drivers.dp.attempt import Attempt
from trisat._drivers.dp.choices import first, in_order
from trisat._drivers.dp.given import given_trie, with_definitions
from trisat._drivers.dp.hypergraph import Hypergraph, scopes_of
from trisat._drivers.dp.orders import STRATEGIES, Orders
from trisat._drivers.job import Answer, Job
from trisat._trie.values import Trie

_PLANNING_SHARE = 1 / 24
# What must be saved up before a strategy is run, since it cannot stop halfway.
_PRICE_PER_LITERAL = 2
_PRICE_PER_VARIABLE = 32
# Strategies work on Python's sets and dicts, which are slower than the trie.
_PRICE_PER_PLANNING_VISIT = 3


class Portfolio:
    """Attempts, each planned when that can be paid for. Their `visits` are not the job's.

    An attempt is given up when the process outgrows `memory_bytes` in its turn, or when it has
    lost all trust and its steps cost over `dearest_step` visits.
    """

    def __init__(self, job: Job, memory_bytes: int, dearest_step: int = UNLIMITED) -> None:
        self._job = job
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
        if problem.diagram is not None:
            names = list(range(1, problem.numbering.count() + 1))
            size = problem.clauses.literals.size
            self._attempts.append(Attempt(given_trie(problem), names, first, size, is_greedy=False))

    def advance(self, work: float) -> Answer | None:
        """Share out `work`. Raises `MemoryLimitError` when the last attempt runs out of memory."""
        self._credit += work * _PLANNING_SHARE
        while self._untried and self._credit >= self._price:
            self._plan()
        for attempt in self._attempts.copy():
            self._give_turn(attempt, work)
            if attempt.is_decided:
                return self._answer(attempt)
        return None

    def report_progress(self) -> None:
        """For a run that is cut short: report the attempt that came furthest."""
        if self._attempts:
            leader = max(self._attempts, key=lambda attempt: attempt.monitor.eliminated)
            leader.report_to(self._job.monitor)

    @cached_property
    def _clauses(self) -> PackedClauses:
        return self._job.conditioned()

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
        level = IntMap(len(orders.trie))
        for i, variable in enumerate(orders.trie, 1):
            level.set(variable, i)
        trie = Trie._for_search(self._clauses.renamed(level))
        choose = in_order([level.get(variable) for variable in orders.elimination])
        # A trie is small while it is no larger than the formula as a list.
        return Attempt(trie, orders.trie, choose, self._clauses.literals.size, orders.is_greedy)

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
        winner.report_to(job.monitor)
        if valuation is not None and job.problem.diagram is not None:
            valuation = with_definitions(job.problem, valuation)
        return Answer(valuation, job.answer(valuation).core, "dp", "trie")
