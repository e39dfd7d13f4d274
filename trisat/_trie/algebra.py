"""A store with its operations, on bare node numbers. It has no lock, and collects only if told."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, zeros
from trisat._core.budget import current_budget
from trisat._trie.diagram import END, FIRST_NODE, NIL, Diagram
from trisat._trie.duality import Dual
from trisat._trie.forgetting import Forget
from trisat._trie.memo import UNKNOWN
from trisat._trie.operation import Workspace
from trisat._trie.partition import Partition
from trisat._trie.store import Store
from trisat._trie.structural import Merge, Restrict
from trisat._trie.subsumption import Minimize, Product, Union, Without


@final
class Algebra:
    def __init__(self, resolves: bool = True) -> None:
        store = Store(resolves)
        workspace = Workspace(store)
        merge = Merge(workspace)
        without = Without(workspace)
        union = Union(workspace, without)
        product = Product(workspace, without, union)
        self.store: Final = store
        self.workspace: Final = workspace
        self.merge: Final = merge
        self.restrict: Final = Restrict(workspace, merge)
        self.partition: Final = Partition(workspace)
        self.without: Final = without
        self.union: Final = union
        self.product: Final = product
        self.forget: Final = Forget(workspace, without, union, product)
        self.dual: Final = Dual(workspace, without, product)
        self.minimize: Final = Minimize(workspace, without)

    def resolvents(self, node: i64, v: i64) -> i64:
        """All resolvents on `v` of a subsumption-free trie: its positive part × its negative."""
        parts = self.partition.by(v, node)
        return self.product.run(parts[0], parts[1])

    def eliminate(self, node: i64, v: i64) -> i64:
        """Davis–Putnam resolution on a subsumption-free trie: the resolvents ⊔ the rest."""
        positive, negative, others = self.partition.by(v, node)
        return self.union.run(self.product.run(positive, negative), others)

    def units(self, node: i64) -> list[int]:
        store = self.store
        budget = current_budget()
        found: list[int] = []
        while node > END:
            budget.visit(1)
            if store.p(node) == END:
                found.append(store.v(node))
            if store.n(node) == END:
                found.append(-store.v(node))
            node = store.r(node)
        return found

    def load(self, diagram: Diagram) -> i64:
        return i64(self.load_nodes(diagram)[diagram.root])

    def load_nodes(self, diagram: Diagram) -> vec[i32]:
        """What each node of the diagram is here."""
        budget = current_budget()
        self.store.reserve(diagram.size())
        made = zeros(diagram.size())
        made[END] = END
        for node in range(FIRST_NODE, diagram.size()):
            budget.tick(1)
            p, n, r = made[diagram.p(node)], made[diagram.n(node)], made[diagram.r(node)]
            made[node] = i32(self.store.make(diagram.v(node), i64(p), i64(n), i64(r)))
        return made

    def diagram(self, root: i64, only_positive: bool = False) -> Diagram:
        """The nodes that `root` reaches. Equal tries give equal diagrams, from any store.

        With `only_positive` no N edge is followed, and the result need not be normal.
        """
        budget = current_budget()
        store = self.store
        numbers = self.workspace.memo
        numbers.begin()
        numbers.put(NIL, NIL)
        numbers.put(END, END)
        diagram = Diagram()
        path = IntVector()
        if root > END:
            path.push(root)
        while path.size > 0:
            node = path.last()
            r = numbers.get(store.r(node))
            if r == UNKNOWN:
                path.push(store.r(node))
                continue
            p = numbers.get(store.p(node))
            n = i64(NIL) if only_positive else numbers.get(store.n(node))
            if n == UNKNOWN:
                path.push(store.n(node))
            elif p == UNKNOWN:
                path.push(store.p(node))
            else:
                budget.visit(1)
                numbers.put(path.pop(), diagram.append(store.v(node), p, n, r))
        diagram.root = numbers.get(root)
        return diagram

    def collect(self, roots: IntVector) -> vec[i32]:
        """As `Store.collect`."""
        self.workspace.cache.clear()
        self.workspace.memo.clear()
        self.workspace.lengths.clear()
        self.partition.clear()
        self.forget.begin([])
        return self.store.collect(roots)
