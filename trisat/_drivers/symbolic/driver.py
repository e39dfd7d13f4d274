"""`dp`: elimination with a named choice of variable, or on shared tries in orders of its own."""

from trisat._drivers.choices import CHOICES
from trisat._drivers.dp import Elimination
from trisat._drivers.job import Answer, Job
from trisat._drivers.symbolic.portfolio import Portfolio
from trisat._drivers.symbolic.unlisted import original_trie, with_definitions
from trisat._trie.values import Trie

_FIRST_WORK = 1000
_GROWTH = 1 + 1 / 16


def solve(job: Job) -> Answer:
    if job.options.clause_set is Trie and job.options.heuristic is None:
        return _search_for_orders(job)
    problem, choose = job.problem, CHOICES[job.options.heuristic_name]
    if job.options.clause_set is Trie and problem.diagram is not None:
        trie = original_trie(problem)
        job.monitor.built(trie.node_count)
        true = Elimination(trie, choose, job.monitor).run()
        return job.answer(None if true is None else with_definitions(problem, true))
    return job.answer(Elimination(job.clause_set(job.conditioned()), choose, job.monitor).run())


def _search_for_orders(job: Job) -> Answer:
    portfolio = Portfolio(job, job.monitor.budget.memory_limit())
    work: float = _FIRST_WORK
    try:
        while (answer := portfolio.advance(work)) is None:
            work *= _GROWTH
    finally:
        portfolio.report(tells_rules=True)
    return answer
