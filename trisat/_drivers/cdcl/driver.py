"""`cdcl`: simplify, search, and give the model back over the original variables."""

from trisat._core.budget import UNLIMITED
from trisat._drivers.cdcl.search import Search
from trisat._drivers.job import Answer, Job
from trisat._drivers.simplify.extension import Extension
from trisat._drivers.simplify.simplifier import Simplifier


class Cdcl:
    """One job, which may be run a slice at a time."""

    def __init__(self, job: Job) -> None:
        self._job = job
        problem, plan = job.problem, job.plan
        clauses, self._extension = problem.clauses, Extension(problem.variable_count)
        if "simplify" in plan.techniques:
            simplifier = Simplifier(clauses, problem.variable_count, job.monitor)
            clauses = simplifier.run(problem.assumptions, "eliminate" in plan.techniques, False)
            self._extension = simplifier.extension
        self.search = Search(*job.cursor(clauses), clauses, plan.techniques, plan.seed)
        self.search.assume(problem.assumptions)

    def run(self, visits: int = UNLIMITED) -> Answer | None:
        """Search on for about so many visits. None if that was not enough."""
        self.search.visit_limit = self._job.monitor.budget.visits + visits
        satisfiable = self.search.run()
        if satisfiable is None:
            return None
        if satisfiable:
            return self._job.answer(self._extension.extend(self.search.assignment.literals()))
        return self._job.answer(None, self.search.core)


def solve(job: Job) -> Answer:
    answer = Cdcl(job).run()
    assert answer is not None
    return answer
