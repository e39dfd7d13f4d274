"""Linear constraints as tries: a clause forbids each set of literals that weighs too much.

"At most k of these" is "at most k of the others", and without the first literal also "at most k - 1
of the others". With weights, all the bounds in an interval share a node (Abío and others).
"""
# Compiled by mypyc.

from __future__ import annotations

import math
from bisect import bisect_right
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import filled
from trisat._core.budget import current_budget
from trisat._core.constraint import Linear
from trisat._core.errors import SizeLimitError
from trisat._core.literals import magnitude
from trisat._trie.diagram import END, NIL, Diagram

# With weights too large for a table, the size is known only by building, and each node is dear.
_MOST_INTERVALS: Final = 100_000


@final
class Sum:
    """A linear constraint in normal form: distinct variables, ascending, and positive weights.

    The weights have no common factor, and the bounds are cut to the range of the sum.
    """

    def __init__(self, constraint: Linear) -> None:
        coefficients: dict[int, int] = {}
        constant = 0
        for i in range(len(constraint.literals)):
            literal, weight = constraint.literals[i], constraint.weights[i]
            if literal < 0:
                # ¬x is 1 - x.
                constant, literal, weight = constant + weight, -literal, -weight
            coefficients[literal] = coefficients.get(literal, 0) + weight
        self.literals: list[int] = []
        self.weights: list[int] = []
        factor = math.gcd(*coefficients.values()) or 1
        for variable in sorted(coefficients):
            if (weight := coefficients[variable]) != 0:
                self.literals.append(variable if weight > 0 else -variable)
                self.weights.append(abs(weight) // factor)
                constant += min(weight, 0)
        self.total: int = sum(self.weights)
        least, most = constraint.least, constraint.most
        self.least: int = 0 if least is None else max(0, -((constant - least) // factor))
        self.most: int = self.total
        if most is not None:
            self.most = min(self.total, (most - constant) // factor)

    def negate(self) -> None:
        """Say the same of the negated literals."""
        self.literals = [-literal for literal in self.literals]
        self.least, self.most = self.total - self.most, self.total - self.least

    def heaviest_first(self) -> None:
        """In this order the diagram is most often smallest, and its clauses are minimal."""
        if self.total > len(self.weights):
            order = sorted(range(len(self.weights)), key=self.weights.__getitem__, reverse=True)
            self.literals = [self.literals[i] for i in order]
            self.weights = [self.weights[i] for i in order]


def thresholds(terms: Sum, bounds: list[int], most_nodes: int) -> tuple[Diagram, list[int]]:
    """The nodes that say that the sum is at most each of `bounds`. The first is the root.

    The literals are tested in their order, which is a trie's only if they are ascending. With
    weights, there may be nodes that no root reaches.
    """
    if _table_size(terms, bounds) <= most_nodes:
        diagram, roots = _by_table(terms, bounds)
    elif terms.total == len(terms.weights):
        raise SizeLimitError(f"this constraint needs a trie of over {most_nodes:,} nodes")
    else:
        intervals = _Intervals(terms)
        diagram, roots = intervals.diagram, [intervals.at_most(bound) for bound in bounds]
    diagram.root = roots[0]
    return diagram, roots


def _append(diagram: Diagram, literal: i64, if_true: i64, always: i64) -> i64:
    if if_true == always:
        return always
    if literal > 0:
        return diagram.append(literal, NIL, if_true, always)
    return diagram.append(magnitude(literal), if_true, NIL, always)


def _spans(terms: Sum, bounds: list[int]) -> list[tuple[int, int]]:
    """For each literal, the least and the greatest open bound that those before it may leave."""
    open_bounds = [bound for bound in bounds if 0 <= bound < terms.total] or [-1]
    low, high, rest = min(open_bounds), max(open_bounds), terms.total
    spans = []
    for weight in terms.weights:
        spans.append((max(0, low), min(high, rest - 1)))
        low, rest = low - weight, rest - weight
    return spans


def _table_size(terms: Sum, bounds: list[int]) -> int:
    """Without weights, that is the number of nodes."""
    spans = _spans(terms, bounds)
    return max(_greatest(spans), sum([max(0, high - low + 1) for low, high in spans]))


def _greatest(spans: list[tuple[int, int]]) -> int:
    return spans[0][1] if spans else -1


def _by_table(terms: Sum, bounds: list[int]) -> tuple[Diagram, list[int]]:
    """From the last literal up. Item k + 1 of `nodes` says "at most k, from here on"."""
    budget, diagram, spans = current_budget(), Diagram(), _spans(terms, bounds)
    nodes = filled(_greatest(spans) + 2, NIL)
    nodes.set(0, END)
    for i in range(len(spans) - 1, -1, -1):
        # A weight above every bound might not fit in an i64.
        clipped: int = min(terms.weights[i], int(nodes.size))
        literal, weight = i64(terms.literals[i]), i64(clipped)
        if_true, always, node = i64(NIL), i64(NIL), i64(NIL)
        for k in range(i64(spans[i][1]), i64(spans[i][0]) - 1, -1):
            tight, loose = nodes.get(max(0, k + 1 - weight)), nodes.get(k + 1)
            if tight != if_true or loose != always:
                if_true, always, node = tight, loose, _append(diagram, literal, tight, loose)
            nodes.set(k + 1, node)
            budget.tick(1)
    return diagram, [nodes.get(max(0, k + 1)) if k < terms.total else int(NIL) for k in bounds]


@final
class _Intervals:
    """For each place among the literals, disjoint intervals of the bound, and the node of each."""

    def __init__(self, terms: Sum) -> None:
        self.diagram: Final = Diagram()
        self._terms: Final = terms
        self._room = _MOST_INTERVALS
        self._lows: Final[list[list[int]]] = []
        self._highs_and_nodes: Final[list[dict[int, tuple[int, int]]]] = []
        # No bound, less any of the weights, lies beyond this.
        far, rest = 1 + terms.total + terms.total, terms.total
        for weight in [*terms.weights, 0]:
            self._lows.append([-far, rest])
            self._highs_and_nodes.append({-far: (-1, END), rest: (far, NIL)})
            rest -= weight

    def at_most(self, bound: int) -> int:
        budget, terms = current_budget(), self._terms
        bound = max(-1, min(bound, terms.total))
        waiting = [(0, bound)] if self._find(0, bound) is None else []
        while waiting:
            budget.tick(16)
            place, left = waiting[-1]
            weight = terms.weights[place]
            if (always := self._find(place + 1, left)) is None:
                waiting.append((place + 1, left))
            elif (if_true := self._find(place + 1, left - weight)) is None:
                waiting.append((place + 1, left - weight))
            else:
                self._join(waiting.pop()[0], if_true, always)
        return self._highs_and_nodes[0][self._find(0, bound) or 0][1]

    def _find(self, place: int, bound: int) -> int | None:
        """The low end of the interval that holds `bound`, if that is known."""
        lows = self._lows[place]
        low = lows[bisect_right(lows, bound) - 1]
        return low if bound <= self._highs_and_nodes[place][low][0] else None

    def _join(self, place: int, low_if_true: int, low_always: int) -> None:
        weight, below = self._terms.weights[place], self._highs_and_nodes[place + 1]
        (high_if_true, if_true), (high_always, node) = below[low_if_true], below[low_always]
        lows, low = self._lows[place], max(low_if_true + weight, low_always)
        self._room -= 1
        if self._room < 0:
            raise SizeLimitError(
                f"with weights as large as these, a trie may have only {_MOST_INTERVALS:,} nodes"
            )
        node = _append(self.diagram, self._terms.literals[place], if_true, node)
        lows.insert(bisect_right(lows, low), low)
        self._highs_and_nodes[place][low] = min(high_if_true + weight, high_always), node
