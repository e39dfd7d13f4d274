"""Which variables to split on first: those near the centre of a tree decomposition.

The idea is Korhonen and Järvisalo's. The narrower the decomposition, the more it is trusted.
"""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.budget import current_budget
from trisat._queries.counter.decomposition import Decomposition

_TRUST: Final = 1000.0
_MAX_EXPONENT: Final = 25.0
# A tree is halved again while it has this many bags for each valuation of the widest.
_BAGS_PER_VALUATION: Final = 8


def priorities(tree: Decomposition) -> vec[float]:
    """For each variable, a score on the scale of its number of occurrences."""
    ranking = _Ranking(tree, len(tree.turns))
    size = float(max(1, tree.order.size))
    trust = _TRUST * math.exp(min(size / float(tree.width + 1), _MAX_EXPONENT)) / size
    last = float(ranking.last)
    return vec[float]([trust * (1.0 - float(i64(rank)) / last) for rank in ranking.ranks])


@final
class _Ranking:
    """A variable's rank grows with the distance from the centre to the nearest bag that has it.

    Walking out from one centre gives the fewest different components, but on a long thin tree each
    is large. Such a tree is cut at its centre, and each piece gets a centre of its own.
    """

    def __init__(self, tree: Decomposition, slots: i64) -> None:
        self.ranks: Final = zeros(slots)
        self.last: i64 = 1
        self._tree: Final = tree
        self._budget: Final = current_budget()
        self._done: Final = byte_zeros(slots)
        # The piece in hand, breadth first, and for each of its bags the one before.
        self._piece: Final = IntVector()
        self._before: Final = zeros(slots)
        self._sizes: Final = zeros(slots)
        # The rank that the variables of a bag get, unless they have one.
        self._depths: Final = zeros(slots)
        for i in range(tree.order.size):
            if self._done[tree.order.get(i)] == 0:
                self._rank_piece(tree.order.get(i), 1)

    def _rank_piece(self, bag: i64, rank: i64) -> None:
        """Recurses on pieces of at most half the size."""
        edges, piece = self._tree.edges, self._piece
        centre = self._centre(bag)
        if piece.size >> min(self._tree.width, 32) > _BAGS_PER_VALUATION:
            rank = self._rank_bag(centre, rank)
            for place in range(edges.start(centre), edges.end(centre)):
                if self._done[edges.pool[place]] == 0:
                    self._rank_piece(edges.pool[place], rank)
            return
        self._walk(centre)
        self._depths[0] = i32(rank)
        for i in range(piece.size):
            rank = i64(self._depths[i64(self._before[piece.get(i)])])
            self._depths[piece.get(i)] = i32(self._rank_bag(piece.get(i), rank))

    def _rank_bag(self, bag: i64, rank: i64) -> i64:
        """Give `rank` to the variables that have none, and say which rank comes next."""
        bags, following = self._tree.bags, rank
        self._done[bag] = 1
        for place in range(bags.start(bag), bags.end(bag)):
            if self.ranks[bags.pool[place]] == 0:
                self.ranks[bags.pool[place]] = i32(rank)
                following = rank + 1
        self.last = max(self.last, following)
        return following

    def _centre(self, bag: i64) -> i64:
        """The bag that leaves no part with more than half of the piece around `bag`."""
        piece, sizes = self._piece, self._sizes
        self._walk(bag)
        for i in range(piece.size - 1, 0, -1):
            if 2 * i64(sizes[piece.get(i)]) > piece.size:
                return piece.get(i)
            sizes[i64(self._before[piece.get(i)])] += sizes[piece.get(i)]
        return bag

    def _walk(self, start: i64) -> None:
        edges, piece = self._tree.edges, self._piece
        piece.size = 0
        piece.push(start)
        self._before[start] = 0
        reached: i64 = 0
        while reached < piece.size:
            bag = piece.get(reached)
            reached += 1
            self._sizes[bag] = 1
            self._budget.tick(1 + edges.length(bag))
            for place in range(edges.start(bag), edges.end(bag)):
                other = edges.pool[place]
                if self._done[other] == 0 and other != i64(self._before[bag]):
                    self._before[other] = i32(bag)
                    piece.push(other)
