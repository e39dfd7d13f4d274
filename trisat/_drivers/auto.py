"""`auto`: `cdcl` and symbolic `dp` by turns. Turns are counted in visits, so runs repeat."""

from trisat._core import machine
from trisat._core.errors import MemoryLimitError
from trisat._drivers.cdcl.driver import Cdcl, solve as solve_by_cdcl
from trisat._drivers.job import Answer, Job

# About a quarter of a second, in which most inputs are answered.
_FIRST_TURN = 10_000_000
_TURN = 500_000
# A visit of `dp` hashes and makes nodes, and takes as long as this many of `cdcl`.
_VISITS_PER_SYMBOLIC_VISIT = 10
# A blow-up is given up here, having made some million nodes.
_DEAREST_STEP = 1_000_000


def solve(job: Job) -> Answer:
    if not _may_eliminate(job):
        return solve_by_cdcl(job.using("cdcl"))
    cdcl = Cdcl(job.using("cdcl"))
    answer = cdcl.run(_FIRST_TURN) or _by_turns(job, cdcl) or cdcl.run()
    assert answer is not None
    return answer


def _may_eliminate(job: Job) -> bool:
    """`dp` writes no proof, and whoever names a baseline or a heuristic wants to see that one."""
    plan = job.plan
    on_tries = plan.structure in (None, "trie", "trie-index")
    return on_tries and plan.heuristic is None and not job.monitor.proof.wanted


def _by_turns(job: Job, cdcl: Cdcl) -> Answer | None:
    """The first answer of either. None if `dp` runs out of memory, which frees all that it held."""
    from trisat._drivers.dp.portfolio import Portfolio

    budget = job.monitor.budget
    # Half of the memory that is left is for `cdcl` alone.
    ceiling = (machine.resident_bytes() + budget.memory_bytes) // 2
    portfolio = Portfolio(job, ceiling, _DEAREST_STEP)
    shared = 0
    try:
        while True:
            work, shared = (budget.visits - shared) / _VISITS_PER_SYMBOLIC_VISIT, budget.visits
            try:
                answer = portfolio.advance(work)
            except (MemoryLimitError, MemoryError):
                return None
            if answer := answer or cdcl.run(_TURN):
                return answer
    finally:
        # Only now, because `cdcl` plans by this count, and must run as it would alone.
        budget.visits += portfolio.visits
