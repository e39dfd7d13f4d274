"""`count`, split."""

from __future__ import annotations

import attrs

from trisat._core.cnf import Clauses
from trisat._core.int_map import int_set
from trisat._drivers.numbering import completed
from trisat._parallel.ledger import Ledger
from trisat._parallel.messages import Formula, formula_of
from trisat._parallel.progress import Progress
from trisat._parallel.spread import Spread
from trisat._queries.counter.long_clauses import shortened
from trisat._queries.counter.preparation import prepared
from trisat._queries.query import Query


def count(job: Query, spread: Spread) -> int:
    spread.check(job.plan)
    ledger = Ledger(job, spread, "count", job.shown, job.unused_count())
    with job.monitor.budget, ledger.kept(), spread.hired() as crew:
        if job.plan.algorithm != "auto":
            ledger.finish(crew, formula_of(job, "count", job.shown))
            return ledger.progress.count
        ledger.finish(crew, formula_of(job, "model", job.shown))
        job.credit.algorithm, job.credit.structure = ledger.algorithm, ledger.structure
        if ledger.progress.model is not None:
            job.credit.algorithm, job.credit.structure = "components", job.plan.structure_name
        if ledger.progress.paths:
            ledger.finish(crew, _for_components(job, ledger))
    return ledger.progress.count


def _for_components(job: Query, ledger: Ledger) -> Formula:
    """The formula as the counter takes it. It is prepared here, so that all workers have the same.

    Preparation drops shown variables that the others define, and a path on those loses its meaning.
    """
    progress = ledger.progress
    assert progress.model is not None
    first = completed(progress.model, job.problem.variable_count)
    if job.conditioned().first_unsatisfied(int_set(first)) >= 0:
        raise AssertionError("a worker gave a wrong model: its structure or driver is faulty")
    clauses, model, counted = prepared(job, first)
    if not {abs(x) for path in progress.paths for x in path.literals}.issubset(counted):
        if progress.count == 0:
            ledger.progress = Progress(model=progress.model)
        else:
            clauses, model, counted = shortened(job.conditioned(), first, job.shown)
    return attrs.evolve(
        formula_of(job, "count", sorted(set(job.shown).intersection(counted))),
        clauses=Clauses(clauses),
        variable_count=len(model),
        assumptions=[],
        diagram=None,
        counted=counted,
        model=model,
    )
