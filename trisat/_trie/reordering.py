"""A trie under another order of its variables, without listing its clauses."""

from __future__ import annotations

from trisat._core.int_map import IntMap
from trisat._trie.algebra import Algebra
from trisat._trie.diagram import END, FIRST_NODE, NIL, Diagram


def reordered(diagram: Diagram, new_name: IntMap) -> Diagram:
    """Each node is made again as `(v ∨ P) ∧ (¬v ∨ N) ∧ R`. The result may be far larger."""
    algebra = Algebra()
    make, product, union = algebra.store.make, algebra.product.run, algebra.union.run
    made = [NIL, END]
    for node in range(FIRST_NODE, diagram.size()):
        v = new_name.get(diagram.v(node))
        positive = product(make(v, END, NIL, NIL), made[diagram.p(node)])
        negative = product(make(v, NIL, END, NIL), made[diagram.n(node)])
        made.append(union(union(positive, negative), made[diagram.r(node)]))
    return algebra.diagram(made[diagram.root])
