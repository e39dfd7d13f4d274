"""Each constraint enters a search by itself, since their merge can be far larger than they are."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable

from trisat._core.budget import current_budget
from trisat._core.constraint import Constraint, Linear, Parity
from trisat._core.errors import SizeLimitError
from trisat._core.numbering import Numbering
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._encodings.adders import encode_adders
from trisat._encodings.counters import encode_counter, is_short
from trisat._encodings.encoder import Encoder
from trisat._trie.constraints import diagrams_of
from trisat._trie.definitions import define_nodes
from trisat._trie.thresholds import Sum


def encoded(constraints: Iterable[Constraint], numbering: Numbering) -> PackedClauses:
    """As `encode_constraints`, into one list of sorted clauses."""
    encoder = Encoder(numbering, PackedClauses())
    encode_constraints(constraints, encoder)
    return normalised(encoder.definitions)


def encode_constraints(constraints: Iterable[Constraint], encoder: Encoder) -> None:
    """The constraints are in the user's variables, each of which must have its inner number."""
    budget, numbering = current_budget(), encoder.numbering
    sums: dict[tuple[int, ...], Sum] = {}
    for constraint in constraints:
        budget.tick(100)
        if isinstance(constraint, Linear):
            _take_in(Sum(constraint), sums)
        elif isinstance(constraint, Parity):
            variables, is_odd = constraint.row()
            encoder.parity(numbering.inner_literals(variables), is_odd)
        else:
            _encode_clause_set(constraint, encoder)
    for terms in sums.values():
        budget.tick(100)
        terms.literals = numbering.inner_literals(terms.literals)
        _encode_sum(terms, encoder)


def parity_rows(constraints: Iterable[Constraint], numbering: Numbering) -> PackedClauses:
    """The XORs among them, each as inner literals of which an odd number is true."""
    rows = PackedClauses()
    for constraint in constraints:
        if isinstance(constraint, Parity):
            variables, is_odd = constraint.row()
            if variables and not is_odd:
                variables[0] = -variables[0]
            if variables or is_odd:
                rows.add(numbering.inner_literals(variables))
    return rows


def _take_in(terms: Sum, sums: dict[tuple[int, ...], Sum]) -> None:
    """Bounds on one sum become one constraint, and so share its helpers."""
    if terms.literals and terms.literals[0] < 0:
        terms.negate()
    known = sums.setdefault(tuple(terms.literals + terms.weights), terms)
    known.least, known.most = max(known.least, terms.least), min(known.most, terms.most)


def _encode_sum(terms: Sum, encoder: Encoder) -> None:
    if terms.least > terms.most:
        encoder.assertions.close()
        return
    try:
        encode_counter(terms, encoder)
    except SizeLimitError:
        encode_adders(terms, encoder)


def _encode_clause_set(clauses: Constraint, encoder: Encoder) -> None:
    for diagram in diagrams_of(clauses):
        # The new numbers may be out of order, which neither listing nor defining minds.
        diagram.rename(encoder.numbering.numbers)
        if is_short(diagram):
            encoder.assertions.extend(diagram.packed())
        else:
            define_nodes(diagram, encoder.numbering, encoder.definitions, encoder.assertions)
