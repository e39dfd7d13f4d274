"""Splitting a trie on its top variable, level by level, with equal tries taken only once.

On constraints few tries arise, however many clauses and models there are. So this is tried first
wherever a trie is far smaller than its clauses.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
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

_VISITS_PER_TRIE = 20
# More constraints than this seldom lead to few formulas.
_MOST_CONSTRAINTS = 32


@attrs.frozen
class Splits:
    """The `count` on the projected variables. If those are all, `literals` make a model."""

    count: int
    literals: list[int]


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
    if any(-literal in assumed for literal in assumed):
        return Splits(0, [])
    algebra, budget = Algebra(), current_budget()
    counted = set(projected).difference(map(abs, assumed))
    ascending = sorted(counted)
    # By top variable: each formula, and the number of valuations above it that lead there.
    ways: defaultdict[int, Counter[Conjunction]] = defaultdict(Counter)
    tops = [NO_VARIABLE]
    # For each formula, the first formula and literal that led there.
    origins: dict[Conjunction, tuple[Conjunction, int]] = {}

    def reach(nodes: list[int], parent: Conjunction, literal: int, count: int) -> None:
        if END not in nodes:
            formula = tuple(sorted(set(nodes) - {NIL}))
            top = min(map(algebra.store.v, formula), default=NO_VARIABLE)
            if top not in ways and formula:
                heappush(tops, top)
            skipped = bisect_left(ascending, top) - bisect_left(ascending, abs(literal) + 1)
            ways[top][formula] += count << skipped
            origins.setdefault(formula, (parent, literal))

    reach([root for diagram in tries for root in _loaded(algebra, diagram)], (), 0, 1)
    while (v := heappop(tops)) != NO_VARIABLE:
        is_split = v in counted or v in assumed or -v in assumed
        for formula, count in ways.pop(v).items():
            budget.visit(_VISITS_PER_TRIE * len(formula))
            if is_split:
                for x in (x for x in (-v, v) if -x not in assumed):
                    reach([_under(algebra, node, x) for node in formula], formula, x, count)
            else:
                reach(_forgotten(algebra, formula, v), formula, v, count)
    literals, (formula, literal) = list(assumed), origins.get((), ((), 0))
    while literal != 0:
        literals.append(literal)
        formula, literal = origins[formula]
    return Splits(ways[NO_VARIABLE][()], literals)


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
