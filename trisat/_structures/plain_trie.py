"""The trie without sharing, as Zhang and Stickel describe it."""

from __future__ import annotations

from typing import Self

import attrs

from trisat._core import pickles
from trisat._core.budget import current_budget
from trisat._core.clause_set import ClauseSet, check_clause_set
from trisat._core.int_map import IntMap
from trisat._structures import plain_nodes
from trisat._structures.plain_nodes import END, NIL, Branch, Node
from trisat._trie.diagram import Diagram
from trisat._trie.diagram_set import DiagramSet


@attrs.frozen(repr=False, eq=False, getstate_setstate=False)
class PlainTrie(DiagramSet):
    """A clause set as a tree. It holds the same clauses as a `Trie`, but shares only prefixes.

    Equality and hashing cost O(nodes), and `eliminate` resolves one pair of clauses at a time.

    >>> PlainTrie.from_clauses([[1, 3], [2, 3]]).node_count
    4
    """

    _root: Node

    @property
    def is_empty(self) -> bool:
        return self._root is NIL

    @property
    def has_empty_clause(self) -> bool:
        return self._root is END

    def units(self) -> list[int]:
        return plain_nodes.units(self._root)

    def first_literal(self) -> int:
        root = self._root
        return 0 if not isinstance(root, Branch) else -root.v if root.p is NIL else root.v

    def merge(self, other: ClauseSet) -> Self:
        if not isinstance(other, PlainTrie):
            other = self.from_clauses(check_clause_set(other).to_cnf())
        return type(self)(plain_nodes.merge(self._root, other._root, current_budget()))

    def minimize(self) -> Self:
        return type(self)(plain_nodes.minimize(self._root))

    def __eq__(self, other: object) -> bool:
        return self._state() == other._state() if isinstance(other, PlainTrie) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._state())

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.PlainTrie", 1, self._state())

    @classmethod
    def _from_diagram(cls, diagram: Diagram) -> Self:
        return cls(plain_nodes.load(diagram))

    def _diagram(self, only_positive: bool = False) -> Diagram:
        return plain_nodes.to_diagram(self._root, only_positive)

    def _restrict(self, status: IntMap) -> Self:
        return type(self)(plain_nodes.restrict(self._root, status))
