"""A trie with too many clauses to list, as a few clauses for each node."""
# Compiled by mypyc.

from __future__ import annotations

from trisat._core.budget import current_budget
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses
from trisat._trie.diagram import END, NIL, Diagram


def definitions(diagram: Diagram, numbering: Numbering) -> PackedClauses:
    """Clauses that make a fresh variable the truth of each node, and the root true.

    The old variables determine the new ones, so the number of models stays the same.
    """
    clauses = PackedClauses()
    define_nodes(diagram, numbering, clauses, clauses)
    return clauses


def define_nodes(
    diagram: Diagram, numbering: Numbering, clauses: PackedClauses, assertions: PackedClauses
) -> None:
    """As `definitions`, but the unit for the root goes to `assertions`.

    A checkpoint knows such a trie by these clauses, so neither they nor their order may change.
    """
    budget = current_budget()
    first = numbering.fresh(diagram.size())
    clauses.add([first + NIL])
    clauses.add([-(first + END)])
    assertions.add([first + diagram.root])
    for node in range(END + 1, diagram.size()):
        budget.tick(16)
        x, v = first + node, diagram.v(node)
        p, n, r = first + diagram.p(node), first + diagram.n(node), first + diagram.r(node)
        clauses.add([-x, v, p])
        clauses.add([-x, -v, n])
        clauses.add([-x, r])
        clauses.add([x, v, -p, -r])
        clauses.add([x, -v, -n, -r])
