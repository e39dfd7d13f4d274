"""`solve`, split."""

from __future__ import annotations

from trisat._drivers.job import Answer, Job
from trisat._parallel.ledger import Ledger
from trisat._parallel.messages import formula_of
from trisat._parallel.spread import Spread


def solve(job: Job, spread: Spread) -> Answer:
    """The core is the union of those of the cubes, which together cover every valuation."""
    named = list(range(1, job.problem.numbering.count() + 1))
    ledger = Ledger(job, spread, "solve", named)
    with ledger.kept(), spread.hired() as crew:
        ledger.finish(crew, formula_of(job, "model", named))
    model = ledger.progress.model
    core = list(ledger.progress.core) if model is None else None
    return Answer(model, core, ledger.algorithm, ledger.structure)
