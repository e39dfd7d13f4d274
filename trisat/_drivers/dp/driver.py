"""`dp`: elimination with a named choice of variable, or on shared tries in orders of its own."""

from trisat._core.errors import LimitError
from trisat._drivers.dp.choices import CHOICES
from trisat._drivers.dp.elimination import Elimination
from trisat._drivers.dp.given import given_trie, with_definitions
from trisat._drivers.dp.portfolio import Portfolio
from trisat._drivers.job import Answer, Job
from trisat._trie.values import Trie

_FIRST_WORK = 1000
_GROWTH = 1 + 1 / 16


def solve(job: Job) -> Answer:
    if job.plan.clause_set is Trie and job.plan.heuristic is None:
        return _search_for_orders(job)
    problem, choose = job.problem, CHOICES[job.plan.heuristic_name]
    if job.plan.clause_set is Trie and problem.diagram is not None:
        trie = given_trie(problem)
        job.monitor.built(trie.node_count)
        true = Elimination(trie, choose, job.monitor).run()
        return job.answer(None if true is None else with_definitions(problem, true))
    return job.answer(Elimination(job.clause_set(job.conditioned()), choose, job.monitor).run())


def _search_for_orders(job: Job) -> Answer:
    budget = job.monitor.budget
    portfolio = Portfolio(job, budget.memory_bytes)
    work: float = _FIRST_WORK
    earlier = budget.visits
    try:
        while (answer := portfolio.advance(work)) is None:
            budget.visits = earlier + portfolio.visits
            work *= _GROWTH
    except LimitError:
        portfolio.report_progress()
        raise
    finally:
        budget.visits = earlier + portfolio.visits
    return answer
