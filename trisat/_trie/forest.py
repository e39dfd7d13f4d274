"""The tries that live in one store: their roots, a lock, and garbage collection.

This is compiled so that Ctrl-C cannot fall between taking the lock and guarding it, nor in the
middle of renumbering the roots.
"""
# Compiled by mypyc.

from __future__ import annotations

import weakref
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from trisat._core.arrays import IntVector, int_vector
from trisat._core.budget import without_limits
from trisat._core.conditioning import strikes
from trisat._core.errors import MemoryLimitError
from trisat._core.int_map import IntMap
from trisat._core.literals import magnitude
from trisat._core.lock import Lock
from trisat._trie.algebra import Algebra
from trisat._trie.batches import Resolution
from trisat._trie.diagram import END, Diagram

_MIN_PRESSURE: Final = 1 << 16
# Operations that make no nodes must bring on a collection too, or a dropped trie would linger.
_PRESSURE_PER_OPERATION: Final = 32


@final
@mypyc_attr(weakrefs=True)
class Root:
    """Keeps a node alive, and follows it when it moves. A node has at most one root."""

    def __init__(self, forest: Forest, node: i64) -> None:
        self.forest: Final = forest
        self.node = node
        self.subsumption_free = False


@final
class Forest:
    """Operations from roots to roots. `with forest:` takes the lock, and collects if it is time."""

    def __init__(self) -> None:
        self.algebra: Final = Algebra()
        self._lock: Final = Lock()
        # The references have no callbacks, because Python discards a Ctrl-C raised in one.
        self._roots: dict[int, weakref.ref[Root]] = {}
        self._collect_at: i64 = _MIN_PRESSURE

    def __enter__(self) -> Algebra:
        self._lock.acquire()
        self._collect_at -= _PRESSURE_PER_OPERATION
        if self.algebra.store.size > self._collect_at:
            try:
                self._collect()
            except BaseException as error:
                self.__exit__(None, error, None)
                raise
        return self.algebra

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        try:
            if error is not None and isinstance(error, (MemoryLimitError, MemoryError)):
                without_limits(self._collect)
        finally:
            self._lock.release()

    def collect(self) -> None:
        with self:
            self._collect()

    def _collect(self) -> None:
        candidates = [reference() for reference in self._roots.values()]
        roots = [root for root in candidates if root is not None]
        nodes = int_vector([root.node for root in roots])
        self.algebra.collect(nodes)
        for i, root in enumerate(roots):
            root.node = nodes.get(i)
        self._roots = {root.node: weakref.ref(root) for root in roots}
        self._collect_at = 2 * self.algebra.store.size + _MIN_PRESSURE

    def _root(self, node: i64, subsumption_free: bool = False) -> Root:
        reference = self._roots.get(node)
        root = None if reference is None else reference()
        if root is None:
            root = Root(self, node)
            self._roots[node] = weakref.ref(root)
        if subsumption_free:
            root.subsumption_free = True
        return root

    def _minimal(self, root: Root) -> i64:
        return root.node if root.subsumption_free else self.algebra.minimize.over(root.node)

    def adopt(self, root: Root) -> Root:
        """The same trie in this forest."""
        return root if root.forest is self else self.load(root.forest.diagram(root))

    def load(self, diagram: Diagram) -> Root:
        with self as algebra:
            return self._root(algebra.load(diagram))

    def diagram(self, root: Root, only_positive: bool = False) -> Diagram:
        with self as algebra:
            return algebra.diagram(root.node, only_positive)

    def make(self, v: i64, p: Root, n: Root, r: Root) -> Root:
        with self as algebra:
            return self._root(algebra.store.make(v, p.node, n.node, r.node))

    def first_literal(self, root: Root) -> int:
        """The top variable, negated if it occurs only negatively; 0 for NIL and END."""
        with self as algebra:
            v = algebra.store.v(root.node)
            return 0 if root.node <= END else v if algebra.store.p(root.node) else -v

    def parts(self, root: Root) -> tuple[Root, Root, Root]:
        with self as algebra:
            p, n, r = algebra.store.parts(root.node, algebra.store.v(root.node))
            return self._root(p), self._root(n), self._root(r)

    def units(self, root: Root) -> list[int]:
        with self as algebra:
            return algebra.units(root.node)

    def merge(self, a: Root, b: Root) -> Root:
        with self as algebra:
            return self._root(algebra.merge.run(a.node, b.node))

    def restrict(self, root: Root, status: IntMap) -> Root:
        with self as algebra:
            node = algebra.restrict.by(status, root.node)
            return self._root(node, root.subsumption_free and not strikes(status))

    def bucket_of(self, root: Root, literal: i64) -> Root:
        with self as algebra:
            parts = algebra.partition.by(magnitude(literal), root.node)
            return self._root(parts[0] if literal > 0 else parts[1])

    def minimize(self, root: Root) -> Root:
        with self:
            return self._root(self._minimal(root), True)

    def product(self, a: Root, b: Root) -> Root:
        with self as algebra:
            return self._root(algebra.product.run(self._minimal(a), self._minimal(b)), True)

    def eliminate(self, root: Root, v: i64) -> Root:
        with self as algebra:
            return self._root(algebra.eliminate(self._minimal(root), v), True)

    def eliminate_from_top(
        self, root: Root, last: i64, visits: i64, keeps_positives: bool
    ) -> tuple[Root, dict[int, Root | None]]:
        """As in `Resolution`."""
        with self as algebra:
            pairs = IntVector()
            rest = Resolution(algebra).eliminate_from_top(self._minimal(root), last, visits, pairs)
            positives: dict[int, Root | None] = {}
            for i in range(0, pairs.size, 2):
                positives[pairs.get(i)] = self._root(pairs.get(i + 1)) if keeps_positives else None
            return self._root(rest, True), positives

    def eliminate_together(self, root: Root, variables: list[int]) -> Root:
        with self as algebra:
            rest = Resolution(algebra).eliminate_together(self._minimal(root), variables)
            return self._root(rest, True)

    def saturate(self, root: Root, v: i64) -> Root:
        """As `eliminate`, but the clauses that mention `v` stay, unless they are subsumed."""
        with self as algebra:
            node = self._minimal(root)
            return self._root(algebra.union.run(algebra.resolvents(node, v), node), True)

    def without(self, a: Root, b: Root) -> Root:
        with self as algebra:
            return self._root(algebra.without.run(a.node, b.node), a.subsumption_free)
