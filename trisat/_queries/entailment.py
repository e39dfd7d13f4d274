"""Whether one clause set follows from another."""

from __future__ import annotations

from collections.abc import Iterable

import attrs

from trisat._core.budget import current_budget
from trisat._core.limits import new_budget
from trisat._core.literals import check_literals
from trisat._core.ordering import normalised
from trisat._drivers import dispatch
from trisat._drivers.cdcl import Cdcl
from trisat._drivers.job import Job
from trisat._drivers.options import new_options
from trisat._drivers.problem import Input, Problem, new_problem
from trisat._engine.monitor import Monitor
from trisat._queries.tries import as_trie
from trisat._trie.diagram import END, FIRST_NODE, NIL, Diagram
from trisat._trie.values import Trie

# Up to here, one question about all the clauses is better: `auto` may answer it by elimination.
_FEW_CLAUSES = 16
# Beyond here too: the cost of that question follows the nodes.
_CLAUSES_PER_NODE = 16


def entails(
    x: Input, clause: Iterable[int], *, timeout: float | None = None, memory: float | None = None
) -> bool:
    """Whether `clause` holds in every model of `x`, at the cost of one `solve`.

    After `timeout` seconds, or at `memory` MB, it raises a `LimitError`.

    >>> entails([[-1, 2], [-2, 3]], [-1, 3]), entails([[-1, 2], [-2, 3]], [3])
    (True, False)
    """
    denial = [-literal for literal in check_literals(clause, "the clause")]
    with new_budget(timeout, memory):
        return not _has_model(new_problem(x, assumptions=denial))


def equivalent(
    x: Input, y: Input, *, timeout: float | None = None, memory: float | None = None
) -> bool:
    """Whether `x` and `y` hold under the same valuations of the variables of both.

    Clauses that the other side subsumes cost no search, and a huge trie is never listed. After
    `timeout` seconds, or at `memory` MB, it raises a `LimitError`.

    >>> equivalent([[1, 2], [-1, 2], [2, 3]], [[2]]), equivalent([[1]], [[2]])
    (True, False)
    """
    with new_budget(timeout, memory):
        a, b = as_trie(x), as_trie(y)
        return _entails_all(a, b) and _entails_all(b, a)


def _entails_all(premises: Trie, goals: Trie) -> bool:
    known, wanted = premises._roots_with(goals)
    goals = Trie._of(known.forest.without(wanted, known))
    if goals.is_empty:
        return True
    problem = new_problem(premises, project=goals.variables())
    diagram = goals._diagram()
    diagram.rename(problem.numbering.numbers)
    if _FEW_CLAUSES < diagram.clause_count() < _CLAUSES_PER_NODE * diagram.size():
        return _entails_each(problem, diagram)
    return not _has_model(_with_denial(problem, diagram))


def _entails_each(problem: Problem, goals: Diagram) -> bool:
    """One search serves all the clauses, and keeps what it learns."""
    job = Job(
        problem, new_options("cdcl", techniques={"simplify": False}), Monitor(current_budget())
    )
    search = Cdcl(job).search
    for clause in goals.clauses():
        current_budget().tick(64 + len(clause))
        search.assume([-literal for literal in clause])
        if search.run():
            return False
    return True


def _with_denial(problem: Problem, goals: Diagram) -> Problem:
    """The problem, and that `goals` is false. A fresh variable for each node says that it is."""
    budget = current_budget()
    numbering = problem.numbering.copy()
    fails = numbering.fresh(goals.size())
    clauses = problem.clauses.copy()
    clauses.add([-(fails + NIL)])
    clauses.add([fails + END])
    clauses.add([fails + goals.root])
    for node in range(FIRST_NODE, goals.size()):
        budget.tick(64)
        v, p, n, r = goals.v(node), goals.p(node), goals.n(node), goals.r(node)
        clauses.add([-(fails + node), v, fails + p, fails + r])
        clauses.add([-(fails + node), -v, fails + n, fails + r])
    return attrs.evolve(
        problem, clauses=normalised(clauses), numbering=numbering, diagram=None, shares_much=False
    )


def _has_model(problem: Problem) -> bool:
    job = Job(problem, new_options(), Monitor(current_budget()))
    return dispatch.solve(job).valuation is not None
