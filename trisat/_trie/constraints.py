"""The trie of a constraint."""

from __future__ import annotations

from trisat._core.budget import within_visits
from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.constraint import Constraint, Linear, Parity
from trisat._trie.algebra import Algebra
from trisat._trie.building import prefix_tree
from trisat._trie.diagram import END, NIL, Diagram
from trisat._trie.thresholds import Sum, thresholds

_MOST_NODES = 30_000_000
# With weights, the minimal clauses may need many times the nodes. Past this, the others stay too.
_VISITS_TO_MINIMIZE = 2_000_000


def diagrams_of(constraint: Constraint) -> list[Diagram]:
    """Tries whose merge is the constraint."""
    if isinstance(constraint, Parity):
        return [_parity(*constraint.row())]
    if isinstance(constraint, Linear):
        terms = Sum(constraint)
        if terms.least > terms.most:
            return [_parity([], True)]
        most_nodes = _MOST_NODES // (2 if 0 < terms.least <= terms.most < terms.total else 1)
        upper = _at_most(terms, most_nodes)
        terms.negate()
        return [upper, _at_most(terms, most_nodes)]
    assert isinstance(constraint, ClauseSet)
    if hasattr(constraint, "_diagram"):
        return [constraint._diagram()]
    return [prefix_tree(packed_from(constraint))]


def _parity(variables: list[int], is_odd: bool) -> Diagram:
    """The clauses of P apply where the variable is false, and so leave the parity as it is."""
    diagram, odd, even = Diagram(2 * len(variables)), END, NIL
    for v in reversed(variables):
        odd, even = diagram.append(v, odd, even, NIL), diagram.append(v, even, odd, NIL)
    diagram.root = odd if is_odd else even
    return diagram


def _at_most(terms: Sum, most_nodes: int) -> Diagram:
    diagram = thresholds(terms, [terms.most], most_nodes)[0]
    if terms.total == len(terms.weights) or diagram.size() > _VISITS_TO_MINIMIZE:
        return diagram
    algebra = Algebra()
    root = algebra.load(diagram)
    minimal = within_visits(_VISITS_TO_MINIMIZE, lambda: algebra.minimize.over(root))
    return algebra.diagram(root if minimal is None else minimal)
