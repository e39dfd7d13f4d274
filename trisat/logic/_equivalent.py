"""Equivalent CNF and DNF, multiplied out on tries, where clauses share their parts."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator

from trisat._core.budget import UNLIMITED, Budget
from trisat._core.cnf import Clause
from trisat._core.errors import SizeLimitError, UsageError, WorkLimitError
from trisat._core.literals import describe
from trisat._trie.values import End, Nil, Trie
from trisat.logic._circuit import ALWAYS, Circuit
from trisat.logic._encoding import Encoding, new_encoding, two_levels
from trisat.logic._formula import And, Formula, Or
from trisat.logic._parser import as_formula

DEFAULT_LIMIT = 1_000_000
# The tries on the way can explode too, so the nodes visited are bounded by output and input.
_VISITS_PER_LITERAL = 2
_VISITS_PER_GATE = 50
_ADVICE = "raise the limit, or use a definitional CNF"


def to_cnf(formula: Formula | str, *, limit: int = DEFAULT_LIMIT) -> Formula:
    """An equivalent conjunction of clauses, none a tautology or subsumed by another.

    It can be exponentially large. `SizeLimitError` is raised if it has more than `limit` literals,
    or takes more work than that many are worth. Atoms that do not matter may vanish.

    >>> to_cnf("p & q | p & r")
    parse('p & (q | r)')
    """
    circuit = Circuit(as_formula(formula))
    return two_levels(And, Or, _clauses(circuit, circuit.output, limit, "CNF"), circuit.atoms)


def to_dnf(formula: Formula | str, *, limit: int = DEFAULT_LIMIT) -> Formula:
    """An equivalent disjunction of conjunctions of literals: the dual of `to_cnf`, at its cost.

    >>> to_dnf("p & (q | r)")
    parse('p & q | p & r')
    """
    circuit = Circuit(as_formula(formula))
    negation = _clauses(circuit, -circuit.output, limit, "DNF")
    return two_levels(Or, And, (map(operator.neg, clause) for clause in negation), circuit.atoms)


def equivalent_encoding(formula: Formula, limit: int) -> Encoding:
    """The clauses of `to_cnf`, numbered, over all the atoms."""
    circuit = Circuit(formula)
    return new_encoding(_clauses(circuit, circuit.output, limit, "CNF"), circuit.atoms, {})


def _clauses(circuit: Circuit, literal: int, limit: int, form: str) -> Iterator[Clause]:
    if type(limit) is not int or limit < 0:
        raise UsageError(f"limit must be a number of literals, zero or more, not {describe(limit)}")
    gates = len(circuit.conjunctions) + len(circuit.parities)
    visits = _VISITS_PER_LITERAL * max(limit, DEFAULT_LIMIT) + _VISITS_PER_GATE * gates
    budget = Budget()
    budget.visit_limit = min(visits, UNLIMITED)
    try:
        with budget:
            trie = _trie(circuit, literal)
    except WorkLimitError:
        if budget.visits <= budget.visit_limit:
            raise
        raise SizeLimitError(
            f"the equivalent {form} takes more work than the limit of {limit:,} literals allows; "
            f"{_ADVICE}"
        ) from None
    if sum(trie._occurrences().values()) > limit:
        raise SizeLimitError(
            f"the equivalent {form} has more than the limit of {limit:,} literals; {_ADVICE}"
        )
    return trie.clauses()


def _trie(circuit: Circuit, root: int) -> Trie:
    """The clauses that say `root`, over the atoms alone."""
    if abs(root) == ALWAYS:
        return Nil() if root == ALWAYS else End()
    if not circuit.is_gate(root):
        return Trie.from_clauses([[root]])
    meanings = _meanings(circuit, root)
    tries: dict[int, Trie] = {}
    for gate in sorted(meanings, key=abs):
        # What is over atoms alone is built in one go, and only the rest is multiplied out.
        flat, products = [], []
        for clause in meanings[gate]:
            atoms = [literal for literal in clause if not circuit.is_gate(literal)]
            factors = [tries[literal] for literal in clause if circuit.is_gate(literal)]
            if factors:
                products.append(_balanced(operator.or_, [Trie.from_clauses([atoms]), *factors]))
            else:
                flat.append(atoms)
        tries[gate] = _balanced(operator.and_, [Trie.from_clauses(flat), *products]).minimize()
    return tries[root]


def _meanings(circuit: Circuit, root: int) -> dict[int, list[list[int]]]:
    """Each gate literal that `root` depends on, as clauses over its inputs."""
    meanings: dict[int, list[list[int]]] = {}
    pending = [root]
    while pending:
        literal = pending.pop()
        if circuit.is_gate(literal) and literal not in meanings:
            meanings[literal] = circuit.meaning(literal, opens=circuit.is_unshared)
            pending += (used for clause in meanings[literal] for used in clause)
    return meanings


def _balanced(combine: Callable[[Trie, Trie], Trie], tries: list[Trie]) -> Trie:
    """Combine neighbours, round after round. One by one, each would walk all that went before."""
    while len(tries) > 1:
        unpaired = tries[-1:] if len(tries) % 2 else []
        tries = [*map(combine, tries[::2], tries[1::2]), *unpaired]
    return tries[0]
