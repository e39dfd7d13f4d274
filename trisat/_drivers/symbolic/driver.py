"""`dp`: elimination with a named choice of variable, or in orders of its own."""

from trisat._drivers.choices import CHOICES
from trisat._drivers.dp import Elimination
from trisat._drivers.job import Answer, Job
from trisat._drivers.symbolic.orders import Orders, batches_of
from trisat._drivers.symbolic.portfolio import Portfolio
from trisat._drivers.symbolic.unlisted import original_trie
from trisat._trie.values import Trie

_FIRST_WORK = 1000
_GROWTH = 1 + 1 / 16


def solve(job: Job) -> Answer:
    problem, options = job.problem, job.options
    subsumes = "subsume" in options.techniques
    if "orders" in options.techniques and options.heuristic is None:
        return _search_for_orders(job, subsumes)
    rules = CHOICES[options.heuristic_name], job.monitor, False, subsumes
    if options.clause_set is Trie and problem.diagram is not None:
        trie = original_trie(problem)
        job.monitor.built(trie.node_count)
        true = Elimination(trie, *rules).run()
        return job.answer(None if true is None else problem.with_helpers(true))
    elimination = Elimination(job.clause_set(problem.conditioned()), *rules)
    true, variables = elimination.run(), range(1, problem.variable_count + 1)
    order = elimination.gone | dict.fromkeys(variables)
    return job.answer(true, Orders(list(variables), batches_of(list(order)), is_one_by_one=True))


def _search_for_orders(job: Job, subsumes: bool) -> Answer:
    kind = job.options.clause_set or Trie
    portfolio = Portfolio(job, job.monitor.budget.memory_limit(), kind=kind, subsumes=subsumes)
    work: float = _FIRST_WORK
    try:
        while (answer := portfolio.advance(work)) is None:
            work *= _GROWTH
    finally:
        portfolio.report(tells_rules=True)
    return answer
