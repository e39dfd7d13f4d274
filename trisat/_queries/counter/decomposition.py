"""A tree decomposition of the graph that links the variables of each clause, by least fill-in."""
# Compiled by mypyc.

from __future__ import annotations

import math
from heapq import heappop, heappush
from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, wide_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.lists import Lists, occurrence_lists
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses
from trisat._core.random import Random

# Bags wider than this are of no use to a search, so what is left by then becomes one bag.
_MAX_WIDTH: Final = 100
# Above this degree, or after this much work, all pairs of neighbours are taken to be fill.
_MAX_EXACT_DEGREE: Final = 50
_MAX_EXACT_WORK: Final = 100_000_000
_MAX_WORK: Final = 1_000_000_000
_VARIABLE_BITS: Final = 31
_TIE_BITS: Final = 10
# A better decomposition is not sought beyond this width.
_HOPELESS_WIDTH: Final = 50
_TRIES_PER_EFFORT: Final = 40.0
_WORK_PER_EFFORT: Final = 15_000_000.0
# Later tries blur each rating by up to three eighths, in turn by more and by less.
_BLURS: Final = 4


def best_decomposition(
    clauses: PackedClauses, variable_count: i64, seed: int, effort: float = 1.0
) -> Decomposition:
    """Try again, while that is cheap beside the count that it may speed up."""
    random = Random(seed)
    best = Decomposition(clauses, variable_count, random, 0)
    tries: i64 = 1
    while best.width <= _HOPELESS_WIDTH and float(tries) < effort * _TRIES_PER_EFFORT:
        work = float((tries + 1) * (best.work + clauses.count() + variable_count))
        if work > effort * min(effort * best.valuations, _WORK_PER_EFFORT):
            break
        tree = Decomposition(clauses, variable_count, random, tries % _BLURS << _TIE_BITS - 3)
        best, tries = tree if tree.valuations < best.valuations else best, tries + 1
    return best


@final
class Decomposition:
    """A forest on the variables in `order`, linked by `edges`. The bag of each is its list."""

    def __init__(
        self, clauses: PackedClauses, variable_count: i64, random: Random, blur: i64
    ) -> None:
        slots = variable_count + 1
        self.order: Final = IntVector()
        self.edges: Final = Lists(slots)
        # The neighbours of each variable. On elimination they freeze, and it joins them.
        self.bags: Final = Lists(slots)
        self.width: i64 = 0
        # The valuations of all the bags, which bound the cost of counting; and the cost of this.
        self.valuations = 0.0
        self.work: i64 = 0
        self._budget: Final = current_budget()
        self._stamps: Final = wide_zeros(slots)
        self._stamp: i64 = 0
        self._random: Final = random
        self._blur: Final = blur
        # The place of each variable in `order`, from 1; and until it has one, its entry in `_heap`.
        self.turns: Final = zeros(slots)
        self._entries: Final = wide_zeros(slots)
        self._heap: Final[list[int]] = []
        variables = self._link(clauses, variable_count)
        self._eliminate_all(variables)
        self._connect()

    def _link(self, clauses: PackedClauses, variable_count: i64) -> IntVector:
        """Build the graph, and give its vertices."""
        occurrences = occurrence_lists(clauses, variable_count)
        variables = IntVector()
        for v in range(1, variable_count + 1):
            self._stamp_neighbours(v)
            for code in range(2 * v, 2 * v + 2):
                for place in range(occurrences.start(code), occurrences.end(code)):
                    clause = occurrences.pool[place]
                    self._budget.tick(clauses.length(clause))
                    for position in range(clauses.start(clause), clauses.end(clause)):
                        other = magnitude(clauses.literal(position))
                        if self._stamps[other] != self._stamp:
                            self._stamps[other] = self._stamp
                            self.bags.push(v, other)
            if self.bags.length(v) > 0:
                variables.push(v)
        return variables

    def _eliminate_all(self, variables: IntVector) -> None:
        for i in range(variables.size):
            self._rate(variables.get(i))
        while self._heap:
            entry: i64 = heappop(self._heap)
            v = entry & (1 << _VARIABLE_BITS) - 1
            if self.turns[v] == 0 and self._entries[v] == entry:
                if self.bags.length(v) > _MAX_WIDTH or self.work > _MAX_WORK:
                    self._lump(variables, v)
                    return
                self._eliminate(v)

    def _eliminate(self, v: i64) -> None:
        """Take `v` out of the graph, and make its neighbours a clique."""
        bags = self.bags
        start, end = bags.start(v), bags.end(v)
        for place in range(start, end):
            neighbour = bags.pool[place]
            self._unlink(neighbour, v)
            if end - start > 1:
                self._stamp_neighbours(neighbour)
                for other in range(start, end):
                    if self._stamps[bags.pool[other]] != self._stamp:
                        bags.push(neighbour, bags.pool[other])
        for place in range(start, end):
            self._rate(bags.pool[place])
        self._finish(v)

    def _lump(self, variables: IntVector, root: i64) -> None:
        """Put all that is left of the graph in the bag of `root`."""
        bags = self.bags
        bags.cut(root, bags.start(root))
        for i in range(variables.size):
            v = variables.get(i)
            if self.turns[v] == 0 and v != root:
                bags.cut(v, bags.start(v))
                bags.push(v, root)
                bags.push(root, v)
                self._finish(v)
        self._finish(root)

    def _finish(self, v: i64) -> None:
        self.width = max(self.width, self.bags.length(v))
        self.valuations += math.pow(2.0, float(min(self.bags.length(v), _MAX_WIDTH)))
        self.bags.push(v, v)
        self.order.push(v)
        self.turns[v] = i32(self.order.size)

    def _connect(self) -> None:
        """The parent of a variable is the next one of its bag to be eliminated."""
        bags, turns = self.bags, self.turns
        for i in range(self.order.size):
            v = self.order.get(i)
            self._budget.tick(bags.length(v))
            parent: i64 = 0
            for place in range(bags.start(v), bags.end(v)):
                other = bags.pool[place]
                if turns[other] > turns[v] and (parent == 0 or turns[other] < turns[parent]):
                    parent = other
            if parent != 0:
                self.edges.push(v, parent)
                self.edges.push(parent, v)

    def _rate(self, v: i64) -> None:
        """Queue `v` by its degree plus the edges that eliminating it adds. Ties are random."""
        bags, stamps = self.bags, self._stamps
        degree = min(bags.length(v), _MAX_WIDTH + 1)
        missing = degree * (degree - 1)
        if 1 < degree <= _MAX_EXACT_DEGREE and self.work < _MAX_EXACT_WORK:
            self._stamp_neighbours(v)
            pool, stamp = bags.pool, self._stamp
            for place in range(bags.start(v), bags.end(v)):
                self._spend(bags.length(pool[place]))
                for other in range(bags.start(pool[place]), bags.end(pool[place])):
                    missing -= 1 if stamps[pool[other]] == stamp else 0
            # Each neighbour has met `v` itself.
            missing += degree
        scale = (1 << _TIE_BITS) + self._random.below(self._blur)
        rating = (missing + degree) * scale + self._random.below(1 << _TIE_BITS)
        self._entries[v] = rating << _VARIABLE_BITS | v
        self._spend(32)
        heappush(self._heap, self._entries[v])

    def _unlink(self, v: i64, neighbour: i64) -> None:
        bags = self.bags
        pool, last = bags.pool, bags.end(v) - 1
        place = last
        while pool[place] != neighbour:
            place -= 1
        pool[place] = pool[last]
        bags.cut(v, last)
        self._spend(last - place)

    def _stamp_neighbours(self, v: i64) -> None:
        """Give a fresh stamp to `v` and its neighbours."""
        self._stamp += 1
        stamps, pool, stamp = self._stamps, self.bags.pool, self._stamp
        stamps[v] = stamp
        for place in range(self.bags.start(v), self.bags.end(v)):
            stamps[pool[place]] = stamp
        self._spend(self.bags.length(v))

    def _spend(self, work: i64) -> None:
        self.work += work
        self._budget.tick(work)
