"""Simplification that keeps the count, after Lagniez, Lonca and Marquis."""

from __future__ import annotations

import attrs

from trisat._core.extension import Extension
from trisat._core.packed import PackedClauses, pack
from trisat._drivers.job import Job
from trisat._drivers.problem import Problem
from trisat._inprocess.simplifier import simplified
from trisat._queries.counter.cache import Cache, cache_bytes
from trisat._queries.counter.definability import Definability
from trisat._queries.counter.long_clauses import shortened
from trisat._queries.counter.search import Counter
from trisat._queries.fixed_literals import fixed_literals
from trisat._queries.witness import Witness

# Each step that searches may make this many visits for each literal, up to a limit.
_EFFORT = 1000
_MAX_VISITS = 20_000_000
_CONFLICTS_PER_VARIABLE = 300


@attrs.frozen
class Prepared:
    """A problem with a full `model`, which has the count of the original on `counted`."""

    problem: Problem
    model: list[int]
    counted: list[int]

    def counter(self, job: Job) -> Counter:
        cache = Cache(cache_bytes(job.monitor.budget))
        return Counter(job.about(self.problem), self.model, self.counted, cache)


def prepared(job: Job, model: list[int]) -> Prepared:
    problem, monitor = job.problem, job.monitor
    count, projected = problem.variable_count, problem.projected

    def simpler(clauses: PackedClauses, keep: list[int]) -> PackedClauses:
        return simplified(clauses, count, monitor, keep, Extension(), False)

    def limit(clauses: PackedClauses) -> int:
        return monitor.budget.visits + min(_EFFORT * clauses.literals.size, _MAX_VISITS)

    clauses = simpler(job.conditioned(), projected)
    witness, every = Witness(job, clauses, count, model), list(range(1, count + 1))
    units = fixed_literals(witness, every, limit(clauses), _CONFLICTS_PER_VARIABLE)
    clauses = simpler(clauses.joined(pack([unit] for unit in units)), projected)

    twins = Definability(clauses, problem.numbering.copy())
    witness = Witness(job, twins.clauses(), twins.variable_count, twins.doubled(model))
    support, defined = twins.divide(witness, projected, limit(clauses))
    # This relies on the simplifier doing nothing but quantify variables away. Then a defined
    # variable that is left is still defined: counting it changes nothing, but allows splits on it.
    clauses = simpler(clauses, support)
    left = clauses.variables()
    return unsimplified(problem, clauses, model, support + [v for v in defined if left.get(v)])


def unsimplified(
    problem: Problem, clauses: PackedClauses, model: list[int], counted: list[int]
) -> Prepared:
    """`clauses`, which take the place of the problem and its assumptions, ready for the counter."""
    numbering = problem.numbering.copy()
    clauses, model, counted = shortened(clauses, numbering, model, counted)
    projection = sorted(set(problem.projected).intersection(counted))
    return Prepared(Problem(clauses, numbering, projection=projection), model, counted)
