"""Heads and tails on the nodes of a prefix trie, so that a shared prefix is visited once.

A node is a *head* when every literal above it is false, and a *tail* when every literal on some
path below it is false. A node that is both is a conflict. So a branching node has a mark with three
states, like a variable: true for a head, false for a tail, or open.

The trie is stored as its *segments*, the unbranched paths between marks. In the segment

    ¬(mark above)  ∨  the literals of the path  ∨  (mark below)

the unit rule is the whole scheme: it moves a head down, moves a tail up, or forces the one open
literal between a head and a tail. Two watches find the moment for each, and only the marks are
undone on backtracking. The segments are auxiliary clauses of the arena, which keeps the original
ones too. Clauses that come later are watched flat, in the same lists.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.ordering import common_prefix, path_order, roughly_sorted
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.watched import Watches

_ROOT: Final = 0


@final
class TrieIndex(Watches):
    """The clauses must be sorted by variable."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        trie = _Segments(roughly_sorted(clauses), variable_count)
        trie.build()
        marks = trie.last_mark - variable_count
        super().__init__(clauses, Assignment(variable_count, marks), monitor, trie.segments)


@final
class _Segments:
    """Walks the trie from the top. A node is a range of the sorted clauses with a common prefix."""

    def __init__(self, clauses: PackedClauses, variable_count: i64) -> None:
        self.clauses: Final = clauses
        self.order: Final = path_order(clauses)
        self.segments: Final = PackedClauses(clauses.count(), clauses.literals.size)
        self.last_mark = variable_count
        self._nodes: Final = IntVector()

    def build(self) -> None:
        budget = current_budget()
        nodes = self._nodes
        if self.order.size > 0:
            self._push(0, self.order.size, _ROOT, 0)
        while nodes.size > 0:
            depth, mark, end, start = nodes.pop(), nodes.pop(), nodes.pop(), nodes.pop()
            budget.tick(end - start)
            self._descend(start, end, mark, depth)

    def _descend(self, start: i64, end: i64, mark: i64, depth: i64) -> None:
        """Follow the path below the `mark` at `depth`, to its end or to where it branches."""
        first = self.order.get(start)
        if end - start == 1:
            self._path(first, mark, depth, self.clauses.length(first))
            self.segments.close()
            return
        fork = common_prefix(self.clauses, first, self.order.get(end - 1))
        # The root is always a head, and for a node just below it the one literal is the mark.
        if fork > 1:
            self._path(first, mark, depth, fork)
            self.last_mark += 1
            mark, depth = self.last_mark, fork
            self.segments.push(mark)
            self.segments.close()
        while end > start:
            branch = end - 1
            while branch > start and self._at(branch - 1, fork) == self._at(branch, fork):
                branch -= 1
            self._push(branch, end, mark, depth)
            end = branch

    def _path(self, clause: i64, mark: i64, top: i64, bottom: i64) -> None:
        if mark != _ROOT:
            self.segments.push(-mark)
        for depth in range(top, bottom):
            self.segments.push(self.clauses.literal(self.clauses.start(clause) + depth))

    def _at(self, rank: i64, depth: i64) -> i64:
        return self.clauses.literal(self.clauses.start(self.order.get(rank)) + depth)

    def _push(self, start: i64, end: i64, mark: i64, depth: i64) -> None:
        self._nodes.push(start)
        self._nodes.push(end)
        self._nodes.push(mark)
        self._nodes.push(depth)
