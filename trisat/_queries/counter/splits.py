"""Counting on the few formulas that arise from splitting a constraint, from the bottom up."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import lru_cache

from trisat._core.arrays import int_vector
from trisat._core.budget import current_budget
from trisat._core.literals import encode
from trisat._drivers.problem import Problem
from trisat._drivers.symbolic.splitting import SOLVED, START, Splits
from trisat._queries.counter.semiring import Semiring


def value_of(splits: Splits, problem: Problem, semiring: Semiring) -> int:
    projected, budget = set(problem.projected), current_budget()
    counted = projected.difference(map(abs, problem.assumptions))
    ascending = sorted(counted)

    @lru_cache(maxsize=64)
    def term(literal: int, first: int, end: int) -> int:
        """The literal, and the counted variables that its step passes over."""
        budget.tick(end - first)
        codes = [encode(literal)] if abs(literal) in counted else []
        return semiring.term(int_vector(codes), int_vector(ascending[first:end]))

    values: defaultdict[int, int] = defaultdict(int, {SOLVED: 1})
    # Steps to the end pass over more and more variables, so they share one growing value.
    end = len(ascending)
    for step in reversed(splits.steps):
        budget.tick(32)
        parent, literal, child = step
        first = bisect_right(ascending, abs(literal))
        if child == SOLVED and first < end:
            values[SOLVED], end = semiring.times(term(0, first, end), values[SOLVED]), first
        if values[child] != 0:
            last = first if child == SOLVED else bisect_left(ascending, splits.tops[child])
            side = semiring.times(term(literal, first, last), values[child])
            values[parent] = semiring.plus(values[parent], side, abs(literal))
        if step is splits.origins[child]:
            del values[child]
    assumed = int_vector([encode(x) for x in problem.assumptions if abs(x) in projected])
    return semiring.times(semiring.term(assumed, int_vector([])), values[START])
