"""A linear constraint as its trie: listed if that is short, or else with a helper for each node.

With unit weights the latter is Sinz's sequential counter. One counter serves both bounds, and unit
propagation finds all that follows from either.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.budget import current_budget
from trisat._core.packed import PackedClauses
from trisat._encodings.encoder import Encoder
from trisat._trie.diagram import END, NIL, Diagram
from trisat._trie.thresholds import Sum, thresholds

_MOST_NODES: Final = 4_000_000
_MOST_WEIGHTED_NODES: Final = 200_000
# About what the helper of a node takes.
_LITERALS_PER_NODE: Final = 10


def encode_counter(terms: Sum, encoder: Encoder) -> None:
    """If a trie is too large it raises `SizeLimitError`, and `terms` say what is left to do."""
    most_nodes = _MOST_NODES if terms.total == len(terms.weights) else _MOST_WEIGHTED_NODES
    terms.heaviest_first()
    for _ in range(2):
        clauses = _few_clauses(terms, most_nodes, encoder) if terms.most < terms.total else None
        if clauses is not None:
            _write_on(terms.literals, clauses, encoder.assertions)
            terms.most = terms.total
        terms.negate()
    if terms.least > 0 or terms.most < terms.total:
        diagram, (upper, lower) = thresholds(terms, [terms.most, terms.least - 1], most_nodes)
        helpers = _define(diagram, [upper, lower], encoder)
        if upper != NIL:
            encoder.assertions.add([helpers.get(upper)])
        if lower != END:
            encoder.assertions.add([-helpers.get(lower)])


def _few_clauses(terms: Sum, most_nodes: int, encoder: Encoder) -> PackedClauses | None:
    """Those of the upper bound, on the variables 1 to n. A file has few kinds, many times over."""
    kind = (terms.most, *terms.weights)
    if kind not in encoder.listed:
        literals, terms.literals = terms.literals, list(range(1, len(terms.literals) + 1))
        try:
            diagram = thresholds(terms, [terms.most], most_nodes)[0]
        finally:
            terms.literals = literals
        encoder.listed[kind] = diagram.packed() if is_short(diagram) else None
    return encoder.listed[kind]


def _write_on(literals: list[int], clauses: PackedClauses, into: PackedClauses) -> None:
    """The clauses are negative, and their variable i stands for the i-th literal."""
    current_budget().tick(clauses.literals.size)
    for clause in range(clauses.count()):
        for position in range(clauses.start(clause), clauses.end(clause)):
            into.push(-literals[-clauses.literal(position) - 1])
        into.close()


def is_short(diagram: Diagram) -> bool:
    """Whether the clauses take no more literals than helpers would."""
    return diagram.literal_count() <= float(_LITERALS_PER_NODE * diagram.size())


def _define(diagram: Diagram, roots: list[int], encoder: Encoder) -> IntVector:
    """Gives a helper for each node that `roots` reach. Its tight part implies its loose one."""
    budget, into, helpers = current_budget(), encoder.definitions, filled(diagram.size(), 0)

    def helper(node: i64) -> i64:
        if node > END and helpers.get(node) == 0:
            helpers.set(node, encoder.numbering.fresh())
        return helpers.get(node)

    for root in roots:
        helper(root)
    for node in range(diagram.size() - 1, END, -1):
        budget.tick(_LITERALS_PER_NODE)
        if (x := helpers.get(node)) != 0:
            literal = diagram.v(node) if diagram.p(node) == NIL else -diagram.v(node)
            # The tight part is never NIL, and the loose one never END. So 0 is a false literal.
            tight, loose = helper(diagram.p(node) + diagram.n(node)), helper(diagram.r(node))
            if loose != 0:
                _add(into, -x, loose, 0)
            if tight != 0:
                _add(into, x, -tight, 0)
            _add(into, -x, -literal, tight)
            _add(into, x, literal, -loose)
    return helpers


def _add(clauses: PackedClauses, a: i64, b: i64, c: i64) -> None:
    clauses.push(a)
    clauses.push(b)
    if c != 0:
        clauses.push(c)
    clauses.close()
