"""Building a trie from many clauses at once: sort them, then make each node exactly once."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.ordering import common_prefix, normalised, path_order, roughly_sorted
from trisat._core.packed import PackedClauses
from trisat._trie.diagram import END, NIL, Diagram


def prefix_tree(clauses: PackedClauses) -> Diagram:
    """The clauses as an unshared tree. Whoever loads it makes it normal, node by node."""
    return _Builder(roughly_sorted(normalised(clauses))).build()


@final
class _Builder:
    """Takes the clauses last to first, so that a node's N and R are finished before its P."""

    def __init__(self, clauses: PackedClauses) -> None:
        self.clauses: Final = clauses
        self.tree: Final = Diagram(clauses.literals.size)
        # The finished N and R parts of the unfinished node at each depth of the current clause.
        self.negative: Final = IntVector()
        self.rest: Final = IntVector()

    def build(self) -> Diagram:
        budget = current_budget()
        order = path_order(self.clauses)
        while order.size > 0:
            clause = order.pop()
            budget.tick(self.clauses.length(clause))
            self.negative.pad(self.clauses.length(clause), NIL)
            self.rest.pad(self.clauses.length(clause), NIL)
            if order.size > 0:
                self._turn(clause, order.last())
            else:
                self.tree.root = self._finish_from(clause, 0)
        return self.tree

    def _turn(self, clause: i64, following: i64) -> None:
        """Finish the nodes of `clause` that `following` does not pass through."""
        depth = common_prefix(self.clauses, clause, following)
        if self._literal(following, depth) == -self._literal(clause, depth):
            self.negative.set(depth, self._finish_from(clause, depth + 1))
        else:
            finished = self._finish_from(clause, depth)
            self.rest.push(finished)

    def _finish_from(self, clause: i64, depth: i64) -> i64:
        """Make the nodes of `clause` from its end up to `depth`, and give the last one made."""
        node: i64 = END
        while self.rest.size > depth:
            n, r = self.negative.pop(), self.rest.pop()
            literal = self._literal(clause, self.rest.size)
            if literal > 0:
                node = self.tree.append(literal, node, n, r)
            else:
                node = self.tree.append(-literal, NIL, node, r)
        return node

    def _literal(self, clause: i64, depth: i64) -> i64:
        return self.clauses.literal(self.clauses.start(clause) + depth)
