"""Unit propagation to the fixed point by heads and tails, in time linear in the nodes.

A node is a *head* when some path from the root to it has only false literals, and a *tail* when
some path from it to END has. So the literal on an edge from a head to a tail is forced, and a node
that is both is a conflict. An R edge has no literal and counts as false.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, zeros
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._trie.diagram import END, FIRST_NODE, NIL, Diagram

_HEAD: Final = 1
_TAIL: Final = 2
# An edge is numbered as the word of the diagram that holds its child: 4 × node + side.
_P: Final = 1
_N: Final = 2
_R: Final = 3


def forced_literals(diagram: Diagram) -> tuple[list[int], bool]:
    """What the unit rule forces, in order; and False if it ends in a conflict."""
    return _Propagation(diagram).run()


@final
class _Propagation:
    def __init__(self, diagram: Diagram) -> None:
        size = diagram.size()
        self.diagram: Final = diagram
        self.budget: Final = current_budget()
        self.forced: Final = IntVector()
        self.edges_to_examine: Final = IntVector()
        self.marks: Final = zeros(size)
        # The side of each node whose literal is false, or 0 while its variable has no value.
        self.false_side: Final = zeros(size)
        # Linked lists: the edges into each node, and the nodes of each variable.
        self.first_edge_into: Final = zeros(size)
        self.next_edge_into: Final = zeros(4 * size)
        self.first_node_of: Final = IntMap()
        self.next_node_of: Final = zeros(size)

    def run(self) -> tuple[list[int], bool]:
        self._link()
        self.marks[END] = _TAIL
        consistent = self._mark(self.diagram.root, _HEAD)
        while consistent and self.edges_to_examine.size > 0:
            self.budget.visit(1)
            consistent = self._examine(self.edges_to_examine.pop())
        return self.forced.to_list(), consistent

    def _link(self) -> None:
        words = self.diagram.words.items
        for node in range(FIRST_NODE, self.diagram.size()):
            self.budget.tick(1)
            v = self.diagram.v(node)
            self.next_node_of[node] = i32(self.first_node_of.swap(v, node))
            for edge in range(4 * node + _P, 4 * node + _R + 1):
                child = i64(words[edge])
                self.next_edge_into[edge] = self.first_edge_into[child]
                self.first_edge_into[child] = i32(edge)

    def _examine(self, edge: i64) -> bool:
        """Draw the conclusions of one edge. False on a conflict."""
        node, side, child = edge >> 2, edge & 3, self.diagram.words.get(edge)
        from_head = self.marks[node] == _HEAD
        to_tail = self.marks[child] == _TAIL
        if side == _R or side == i64(self.false_side[node]):
            if from_head:
                return self._mark(child, _HEAD)
            if to_tail:
                return self._mark(node, _TAIL)
        elif from_head and to_tail and self.false_side[node] == 0:
            self._force(self.diagram.v(node), side)
        return True

    def _mark(self, node: i64, mark: i64) -> bool:
        if node == NIL or self.marks[node] != 0:
            return node == NIL or i64(self.marks[node]) == mark
        self.marks[node] = i32(mark)
        if mark == _HEAD:
            for edge in range(4 * node + _R, 4 * node, -1):
                if self.diagram.words.get(edge) != NIL:
                    self.edges_to_examine.push(edge)
        else:
            edge = i64(self.first_edge_into[node])
            while edge != 0:
                self.edges_to_examine.push(edge)
                edge = i64(self.next_edge_into[edge])
        return True

    def _force(self, v: i64, true_side: i64) -> None:
        self.forced.push(v if true_side == _P else -v)
        false_side = _P + _N - true_side
        node = self.first_node_of.get(v)
        while node != NIL:
            self.false_side[node] = i32(false_side)
            if self.diagram.words.get(4 * node + false_side) != NIL:
                self.edges_to_examine.push(4 * node + false_side)
            node = i64(self.next_node_of[node])
