"""The trie of the textbook: one object a node, nothing shared and nothing remembered.

The recursions keep their own stacks, because a path may be longer than the machine's stack.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import Budget, current_budget
from trisat._core.conditioning import DROP, STRIKE
from trisat._core.int_map import IntMap
from trisat._trie import diagram as numbered
from trisat._trie.diagram import FIRST_NODE, NO_VARIABLE, Diagram
from trisat._trie.structural import last_variable


class Node:
    def __init__(self, v: i64) -> None:
        self.v: Final = v


@final
class Branch(Node):
    def __init__(self, v: i64, p: Node, n: Node, r: Node) -> None:
        super().__init__(v)
        self.p: Final = p
        self.n: Final = n
        self.r: Final = r


NIL: Final = Node(NO_VARIABLE)
END: Final = Node(NO_VARIABLE)
# On a stack of work, this says that the three parts of the branch beneath it are done.
_JOIN: Final = Node(NO_VARIABLE)
# As an operand, this stands for the last result.
_LAST: Final = Node(NO_VARIABLE)


def make(v: i64, p: Node, n: Node, r: Node) -> Node:
    if r is END or (p is END and n is END):
        return END
    return r if p is NIL and n is NIL else Branch(v, p, n, r)


def merge(first: Node, second: Node, budget: Budget) -> Node:
    if first is NIL or second is END:
        return second
    work = [first, second]
    done: list[Node] = []
    while work:
        b, a = work.pop(), work.pop()
        if b is _JOIN:
            budget.visit(1)
            r, n, p = done.pop(), done.pop(), done.pop()
            done.append(make(a.v, p, n, r))
        elif not isinstance(a, Branch):
            done.append(b if a is NIL else END)
        elif not isinstance(b, Branch):
            done.append(a if b is NIL else END)
        elif a.v == b.v:
            work += (a, _JOIN, a.r, b.r, a.n, b.n, a.p, b.p)
        else:
            top, other = (a, b) if a.v < b.v else (b, a)
            done += (top.p, top.n)
            work += (top, _JOIN, top.r, other)
    return done[0]


def restrict(root: Node, status: IntMap) -> Node:
    """A satisfied side becomes NIL, and a falsified side is merged into R."""
    budget = current_budget()
    last = last_variable(status)
    work = [root]
    done: list[Node] = []
    while work:
        node = work.pop()
        if node is _JOIN:
            budget.visit(1)
            old, r, n, p = work.pop(), done.pop(), done.pop(), done.pop()
            assert isinstance(old, Branch)
            if p is not NIL and status.get(old.v) == STRIKE:
                p, r = NIL, merge(p, r, budget)
            if n is not NIL and status.get(-old.v) == STRIKE:
                n, r = NIL, merge(n, r, budget)
            done.append(old if p is old.p and n is old.n and r is old.r else make(old.v, p, n, r))
        elif isinstance(node, Branch) and node.v <= last:
            p = NIL if status.get(node.v) == DROP else node.p
            n = NIL if status.get(-node.v) == DROP else node.n
            work += (node, _JOIN, node.r, n, p)
        else:
            done.append(node)
    return done[0]


def minimize(root: Node) -> Node:
    """Only R can subsume a clause of P or N from outside."""
    budget = current_budget()
    work = [root]
    done: list[Node] = []
    while work:
        node = work.pop()
        if node is _JOIN:
            budget.visit(1)
            r, n, p = done.pop(), done.pop(), done.pop()
            done.append(make(work.pop().v, _without(p, r, budget), _without(n, r, budget), r))
        elif isinstance(node, Branch):
            work += (node, _JOIN, node.r, node.n, node.p)
        else:
            done.append(node)
    return done[0]


def _without(first: Node, second: Node, budget: Budget) -> Node:
    """The clauses of `first` that none of `second` subsumes."""
    if first is NIL or second is NIL:
        return first
    work = [first, second]
    done: list[Node] = []
    while work:
        b, a = work.pop(), work.pop()
        budget.visit(1)
        if b is _JOIN:
            assert isinstance(a, Branch)
            r, n, p = done.pop(), done.pop(), done.pop()
            done.append(a if p is a.p and n is a.n and r is a.r else make(a.v, p, n, r))
            continue
        a = done.pop() if a is _LAST else a
        while isinstance(a, Branch) and isinstance(b, Branch) and b.v < a.v:
            b = b.r
        if not isinstance(a, Branch) or not isinstance(b, Branch):
            done.append(NIL if b is END else a)
        elif a.v == b.v:
            work += (a, _JOIN, a.r, b.r, _LAST, b.r, a.n, b.n, _LAST, b.r, a.p, b.p)
        else:
            work += (a, _JOIN, a.r, b, a.n, b, a.p, b)
    return done[0]


def units(node: Node) -> list[int]:
    budget = current_budget()
    found: list[int] = []
    while isinstance(node, Branch):
        budget.visit(1)
        if node.p is END or node.n is END:
            found.append(node.v if node.p is END else -node.v)
        node = node.r
    return found


def load(diagram: Diagram) -> Node:
    budget = current_budget()
    made = [NIL, END]
    for i in range(FIRST_NODE, diagram.size()):
        budget.tick(4)
        made.append(make(diagram.v(i), made[diagram.p(i)], made[diagram.n(i)], made[diagram.r(i)]))
    return made[diagram.root]


def to_diagram(root: Node, only_positive: bool) -> Diagram:
    budget = current_budget()
    diagram = Diagram()
    work = [root]
    done = IntVector()
    while work:
        node = work.pop()
        if node is _JOIN:
            budget.visit(1)
            r, n, p = done.pop(), done.pop(), done.pop()
            done.push(diagram.append(work.pop().v, p, n, r))
        elif isinstance(node, Branch):
            work += (node, _JOIN, node.r, NIL if only_positive else node.n, node.p)
        else:
            done.push(numbered.END if node is END else numbered.NIL)
    diagram.root = done.pop()
    return diagram
