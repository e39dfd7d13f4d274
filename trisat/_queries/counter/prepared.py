"""A simplified formula, and the choice of how to count it."""

from __future__ import annotations

import math
from functools import cached_property

import attrs

from trisat._core.budget import UNLIMITED
from trisat._drivers.job import Job
from trisat._engine.monitor import Pause
from trisat._engine.path import Path
from trisat._queries.counter.cache import Cache, cache_bytes
from trisat._queries.counter.decomposition import Decomposition, best_decomposition
from trisat._queries.counter.search import Counter
from trisat._queries.counter.semiring import Semiring, Weighting
from trisat._queries.counter.tables import VISITS_PER_ROW, BucketElimination

# The cost of tables is known. The search may be far cheaper, so it first gets this share of that.
_SHARE_OF_SEARCH = 0.25


@attrs.frozen
class Prepared:
    """A job with a full `model`, which has the count of the original on `counted`."""

    job: Job
    model: list[int]
    counted: list[int]
    # How hard to look for a narrow decomposition.
    effort: float = 1.0

    @cached_property
    def tree(self) -> Decomposition:
        problem, seed = self.job.problem, self.job.options.seed
        return best_decomposition(problem.clauses, problem.variable_count, seed, self.effort)

    def counter(self, semiring: Semiring | None = None) -> Counter:
        """By default it counts, with the problem's weights."""
        job = self.job
        semiring = semiring or Weighting(job.problem.variable_count, job.problem.weights)
        cache = Cache(cache_bytes(job.monitor.budget))
        return Counter(job, self.model, self.counted, self.tree, cache, semiring)

    def count(self, semiring: Semiring, allowance: int = UNLIMITED) -> int | None:
        """None if it would take more visits than `allowance`."""
        cost, path = self._cost_of_tables(semiring), Path([], [])
        has_tables = cost <= allowance
        with Pause(self.job.monitor, int(_SHARE_OF_SEARCH * cost) if has_tables else allowance):
            value = self.counter(semiring).count(path)
        if path.is_closed:
            return value
        if not has_tables:
            return None
        semiring.clear()
        clauses = self.job.problem.clauses
        return BucketElimination(clauses, self.tree, self.counted, semiring).count()

    def _cost_of_tables(self, semiring: Semiring) -> float:
        occurring, tree = self.job.problem.clauses.variables().keys.to_list(), self.tree
        size = semiring.table_bytes(2.0 ** min(tree.width, 100), tree.valuations)
        fits = size < cache_bytes(self.job.monitor.budget)
        is_all_counted = set(self.counted).issuperset(occurring)
        return VISITS_PER_ROW * tree.valuations if fits and is_all_counted else math.inf
