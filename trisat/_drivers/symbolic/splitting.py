"""Splitting a trie on its top variable, level by level, with equal tries taken only once.

On constraints few tries arise, however many clauses and models there are. So this is tried first
wherever a trie is far smaller than its clauses.
"""

from __future__ import annotations

from heapq import heappop, heappush

import attrs

from trisat._core.arrays import int_vector
from trisat._core.budget import current_budget, within_visits
from trisat._core.errors import SizeLimitError
from trisat._drivers.job import Job
from trisat._drivers.problem import Problem
from trisat._trie.algebra import Algebra
from trisat._trie.building import prefix_tree
from trisat._trie.conjuncts import conjuncts
from trisat._trie.constraints import diagrams_of
from trisat._trie.diagram import END, NIL, NO_VARIABLE, Diagram

# Tries that are kept apart, since merging them anew at each level would cost a walk down both.
Conjunction = tuple[int, ...]
# A formula, a literal, and the formula that this leaves.
Step = tuple[int, int, int]
# The numbers of the formula with no clause, and of a place before the first formula.
SOLVED, START = 0, 1

_VISITS_PER_TRIE = 20
# More constraints than this seldom lead to few formulas.
_MOST_CONSTRAINTS = 32


@attrs.frozen
class Splits:
    """The formulas that arose, by number, and the `steps` between them, from the top down.

    A variable that is neither projected nor assumed is forgotten, in a single step.
    """

    steps: list[Step]
    # For each formula, its top variable and the first step that led there.
    tops: list[int]
    origins: list[Step | None]

    def literals(self) -> list[int] | None:
        """If no variable was forgotten, these and the assumptions make a model."""
        literals, step = [], self.origins[SOLVED]
        while step is not None and step[0] != START:
            literals.append(step[1])
            step = self.origins[step[0]]
        return None if step is None else literals


def by_splitting(job: Job, effort: int) -> Splits | None:
    """None if it does not apply, or takes over `effort` visits for each literal of the clauses."""
    problem, options, monitor = job.problem, job.options, job.monitor
    is_default = options.may_eliminate and monitor.observer is None and options.proof is None
    if not is_default or not problem.shares_much or len(problem.constraints) > _MOST_CONSTRAINTS:
        return None
    try:
        splits = within_visits(
            effort * problem.clauses.literals.size,
            lambda: _split(_tries(problem), problem.projected, set(problem.assumptions)),
        )
    except SizeLimitError:
        return None
    if splits is not None:
        monitor.algorithm, monitor.structure = "splitting", "trie"
    return splits


def _tries(problem: Problem) -> list[Diagram]:
    """In inner variables, which have the user's order unless an `order` is given."""
    if problem.diagram is not None:
        return [problem.diagram]
    assert problem.original is not None
    tries = [diagram for each in problem.constraints for diagram in diagrams_of(each)]
    tries.append(prefix_tree(problem.original))
    for diagram in tries:
        diagram.rename(problem.numbering.numbers)
    return tries


def _split(tries: list[Diagram], projected: list[int], assumed: set[int]) -> Splits:
    splits = Splits([], [NO_VARIABLE, 0], [None, None])
    if any(-literal in assumed for literal in assumed):
        return splits
    algebra, budget = Algebra(), current_budget()
    split_on = set(projected).union(map(abs, assumed))
    # By top variable, the number of each formula.
    levels: dict[int, dict[Conjunction, int]] = {NO_VARIABLE: {(): SOLVED}}
    tops = [NO_VARIABLE]

    def reach(nodes: list[int], parent: int, literal: int) -> None:
        if END not in nodes:
            formula = tuple(sorted(set(nodes) - {NIL}))
            top = min(map(algebra.store.v, formula), default=NO_VARIABLE)
            if top not in levels:
                heappush(tops, top)
            child = levels.setdefault(top, {}).setdefault(formula, len(splits.tops))
            if child == len(splits.tops):
                splits.tops.append(top)
                splits.origins.append(None)
            splits.steps.append(step := (parent, literal, child))
            splits.origins[child] = splits.origins[child] or step

    reach([root for diagram in tries for root in _loaded(algebra, diagram)], START, 0)
    while (v := heappop(tops)) != NO_VARIABLE:
        for formula, number in levels.pop(v).items():
            budget.visit(_VISITS_PER_TRIE * len(formula))
            if v in split_on:
                for x in (x for x in (-v, v) if -x not in assumed):
                    reach([_under(algebra, node, x) for node in formula], number, x)
            else:
                reach(_forgotten(algebra, formula, v), number, v)
    return splits


def _loaded(algebra: Algebra, diagram: Diagram) -> list[int]:
    roots, nodes = conjuncts(diagram), algebra.load_nodes(diagram)
    return [nodes[root] for root in roots]


def _under(algebra: Algebra, node: int, literal: int) -> int:
    """The trie when `literal`, whose variable is not below its top, is true."""
    p, n, rest = algebra.store.parts(node, abs(literal))
    side = n if literal > 0 else p
    return algebra.merge.run(side, algebra.without.run(rest, side))


def _forgotten(algebra: Algebra, formula: Conjunction, v: int) -> list[int]:
    mentioning = [node for node in formula if algebra.store.v(node) == v]
    merged = algebra.merge.all(int_vector(mentioning))
    others = [node for node in formula if node not in mentioning]
    return [*others, algebra.product.run(_under(algebra, merged, v), _under(algebra, merged, -v))]
