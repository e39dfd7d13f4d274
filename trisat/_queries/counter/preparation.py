"""Simplification that keeps the count, after Lagniez, Lonca and Marquis."""

from __future__ import annotations

from trisat._core.packed import PackedClauses
from trisat._drivers.job import new_propagator
from trisat._drivers.simplify.simplifier import Simplifier
from trisat._queries.counter.backbone import with_backbone
from trisat._queries.counter.definability import Definability
from trisat._queries.counter.long_clauses import shortened
from trisat._queries.oracle import Oracle
from trisat._queries.query import Query

# Each step that asks an oracle may make this many visits for each literal, up to a limit.
_EFFORT = 1000
_MAX_VISITS = 20_000_000


def prepared(job: Query, model: list[int]) -> tuple[PackedClauses, list[int], list[int]]:
    """Easier clauses, a full model of them, and variables on which they have the job's count."""
    count, monitor = len(model), job.monitor

    def simplified(clauses: PackedClauses, keep: list[int]) -> PackedClauses:
        return Simplifier(clauses, count, monitor).run(keep, True, False)

    def limit(clauses: PackedClauses) -> int:
        return monitor.budget.visits + min(_EFFORT * clauses.literals.size, _MAX_VISITS)

    shown = job.shown
    clauses = simplified(job.conditioned(), shown)
    oracle = Oracle(new_propagator(job.plan, clauses, count, monitor), model)
    clauses = simplified(with_backbone(clauses, oracle, limit(clauses)), shown)

    definability = Definability(clauses, count)
    twin_model = [x + count if x > 0 else x - count for x in model]
    twins = new_propagator(job.plan, definability.twins(), 4 * count, monitor)
    support, defined = definability.divide(Oracle(twins, model + twin_model), shown, limit(clauses))
    # This relies on the simplifier doing nothing but quantify variables away. Then a defined
    # variable that is left is still defined: counting it changes nothing, but allows splits on it.
    clauses = simplified(clauses, support)
    left = clauses.variables()
    return shortened(clauses, model, support + [v for v in defined if left.get(v)])
