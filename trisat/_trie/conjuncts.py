"""A trie as the merge of tries that share no literal, such as the two bounds of an equation."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.literals import encode
from trisat._core.union_find import find, link
from trisat._trie.diagram import END, NIL, Diagram

_MOST_CONJUNCTS: Final = 4


def conjuncts(diagram: Diagram) -> list[int]:
    """Their roots, for which `diagram` gains nodes; or just its own, if they would be many.

    Memory follows the largest variable.
    """
    chain, node = IntVector(), diagram.root
    while node > END:
        chain.push(node)
        node = diagram.r(node)
    size = diagram.size()
    parents = _linked(diagram, chain)
    roots: dict[int, int] = {}
    while chain.size > 0:
        node = chain.pop()
        v, p, n = diagram.v(node), diagram.p(node), diagram.n(node)
        positive, negative = find(parents, size + 2 * v), find(parents, size + 2 * v + 1)
        if positive != negative and n != NIL:
            roots[negative], n = diagram.append(v, NIL, n, roots.get(negative, NIL)), NIL
        if p != NIL or n != NIL:
            roots[positive] = diagram.append(v, p, n, roots.get(positive, NIL))
    return list(roots.values()) if 0 < len(roots) <= _MOST_CONJUNCTS else [diagram.root]


def _linked(diagram: Diagram, chain: IntVector) -> vec[i32]:
    """A union–find over the nodes and then the codes, in which a clause links its literals."""
    budget, size = current_budget(), diagram.size()
    last: i64 = max([diagram.v(node) for node in range(END + 1, size)], default=0)
    parents = zeros(size + 2 * last + 2)
    for item in range(len(parents)):
        parents[item] = i32(item)
    # Whether a node lies under a literal. Those of the root's R chain need not.
    is_inner, in_chain = byte_zeros(size), byte_zeros(size)
    for i in range(chain.size):
        in_chain[chain.get(i)] = 1
    for node in range(size - 1, END, -1):
        budget.tick(4)
        for side in range(i64(3) if is_inner[node] else i64(2) * i64(in_chain[node])):
            child = diagram.words.get(4 * node + 1 + side)
            literal = node if side == 2 else size + encode(diagram.v(node)) + side
            if child > END:
                is_inner[child] = 1
                link(parents, child, literal)
            if child != NIL and is_inner[node]:
                link(parents, node, literal)
    return parents
