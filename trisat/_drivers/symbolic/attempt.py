"""One elimination on a clause set of its own, which spends only the work that it is granted."""

from __future__ import annotations

from trisat._core.budget import MEGABYTE, UNLIMITED, Budget, current_budget
from trisat._core.clause_set import ClauseSet
from trisat._core.errors import WorkLimitError
from trisat._core.numbering import Numbering
from trisat._drivers.choices import in_batches
from trisat._drivers.dp import Elimination
from trisat._drivers.symbolic.batches import FromTop, Together
from trisat._drivers.symbolic.orders import Orders
from trisat._engine.monitor import Monitor
from trisat._trie.values import Trie

# A step is cut short when it has cost this many times the dearest so far.
_PATIENCE = 4
# The first step is expected to read the set this many times.
_FIRST_SCANS = 4
# The share of an attempt is 2**trust times the least. Trust grows by one with each step that keeps
# the trie small, and is halved by any other.
_LEAST_SHARE = 1 / 128
_FIRST_TRUST = 2
MOST_TRUST = 10
_MOST_TRUST_IF_GREEDY = 3


class Attempt:
    """`levels` maps the problem's variables to those of `clauses`.

    The set counts as small up to `small_size` nodes or literals.
    """

    def __init__(
        self,
        clauses: ClauseSet,
        levels: Numbering,
        orders: Orders,
        small_size: int,
        subsumes: bool,
    ) -> None:
        batches = [levels.inner_literals(batch) for batch in orders.batches]
        self._start, self._levels, self._choose = clauses, levels, in_batches(batches)
        kind: type[Elimination] = Elimination
        if subsumes and isinstance(clauses, Trie):
            kind = FromTop if orders.is_from_top() else Together
        self.orders = orders._replace(is_one_by_one=kind is Elimination)
        self._kind = kind
        self._small_size, self._subsumes = small_size, subsumes
        self._most_trust = _MOST_TRUST_IF_GREEDY if orders.is_greedy else MOST_TRUST
        # Attempts take turns, so each keeps its story to itself until it is asked to report.
        self._story: list[tuple[str, list[int]]] = []
        story = self._story
        self.monitor = Monitor(current_budget(), lambda *event: story.append(event))
        self.monitor.stored = clauses.stored_size()
        # Buckets outweigh the live trie by far, and most attempts never need them.
        self._elimination = kind(
            clauses, self._choose, self.monitor, True, subsumes, keeps_buckets=False
        )
        self._credit = 0.0
        self.trust = _FIRST_TRUST
        # What the next step is expected to cost.
        self.price: int = _FIRST_SCANS * self.monitor.stored + 1
        self.visits: int = 0
        self.is_decided = False
        self.valuation: list[int] | None = None

    @property
    def visits_per_variable(self) -> float:
        return self.visits / (self.monitor.eliminated + 1)

    def advance(self, work: float, memory_bytes: int) -> None:
        """Earn a share of `work`, and take the steps that can be paid for."""
        self._credit += work * _LEAST_SHARE * 2**self.trust
        while self._credit >= self.price and not self.is_decided:
            budget = Budget(memory=memory_bytes / MEGABYTE)
            try:
                went_well = self._step(budget)
            finally:
                self.visits += budget.visits
            self._credit -= int(budget.visits)
            self.price = max(self.price, budget.visits)
            if went_well:
                self.trust = min(self.trust + 1, self._most_trust)
            else:
                self.trust //= 2
                self._credit = min(self._credit, 0.0)

    def _step(self, budget: Budget) -> bool:
        """Whether the step was finished, and left the trie small."""
        # A short step would never poll.
        budget.reserve(0)
        budget.visit_limit = _PATIENCE * self.price
        with budget:
            try:
                self._elimination.step()
            except WorkLimitError:
                if budget.visits <= budget.visit_limit:
                    raise
                budget.visit_limit = UNLIMITED
                if isinstance(self._start, Trie):
                    self._start._root.forest.collect()
                return False
            budget.visit_limit = UNLIMITED
            if self._elimination.is_decided:
                self._conclude()
            size = self._elimination.clauses.stored_size()
            # A user's structure may count no visits, and would then never have to stop.
            budget.visits = max(budget.visits, size)
            return size <= self._small_size

    def _conclude(self) -> None:
        if self._elimination.clauses.is_empty:
            monitor = Monitor(current_budget())
            again = self._kind(self._start, self._choose, monitor, True, self._subsumes)
            self.valuation = self._levels.outer_literals(again.run() or [])
        else:
            self.monitor.conflict()
        self.is_decided = True

    def tell_rules(self, monitor: Monitor) -> None:
        for rule, literals in self._story:
            monitor.tell(rule, self._levels.outer_literals(literals))
