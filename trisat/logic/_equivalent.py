"""Equivalent CNF and DNF, multiplied out on tries, where clauses share their parts."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial, reduce

from trisat._core.budget import UNLIMITED, current_budget, within_visits
from trisat._core.errors import SizeLimitError, UsageError
from trisat._core.literals import describe, encode
from trisat._trie.algebra import Algebra
from trisat._trie.diagram import END, NIL, Diagram
from trisat.logic._circuit import ALWAYS, Circuit
from trisat.logic._encoding import Encoding, new_encoding, two_levels
from trisat.logic._formula import And, Formula, Or
from trisat.logic._parser import as_formula
from trisat.logic._schedule import Meanings, as_written, by_shared_atoms

DEFAULT_LIMIT = 1_000_000
# The tries on the way can explode too, so the nodes visited are bounded by output and input.
_VISITS_PER_LITERAL = 2
_VISITS_PER_GATE = 50
_ADVICE = "raise the limit, or use a definitional CNF"


def to_cnf(formula: Formula | str, *, limit: int = DEFAULT_LIMIT) -> Formula:
    """An equivalent conjunction of clauses, none a tautology or subsumed by another.

    It can be exponentially large. `SizeLimitError` is raised if it has more than `limit` literals,
    or takes more work than that many are worth. Subsumed clauses are dropped after each step, and
    operands that share atoms are multiplied first. Atoms that do not matter may vanish.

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


def _clauses(circuit: Circuit, literal: int, limit: int, form: str) -> list[list[int]]:
    if type(limit) is not int or limit < 0:
        raise UsageError(f"limit must be a number of literals, zero or more, not {describe(limit)}")
    gates = len(circuit.conjunctions) + len(circuit.parities)
    visits = _VISITS_PER_LITERAL * max(limit, DEFAULT_LIMIT) + _VISITS_PER_GATE * gates
    meanings = _meanings(circuit, literal)
    # The first way ignores the order of the text. That order may still know better, so it is next.
    for schedule, fold in ((by_shared_atoms, reduce), (as_written, _balanced)):
        steps, order = schedule(circuit, meanings, literal)
        trie = within_visits(min(visits, UNLIMITED), partial(_trie, steps, literal, order, fold))
        if trie is not None:
            break
    else:
        raise SizeLimitError(
            f"the equivalent {form} takes more work than the limit of {limit:,} literals allows; "
            f"{_ADVICE}"
        )
    if trie.literal_count() > limit:
        raise SizeLimitError(
            f"the equivalent {form} has more than the limit of {limit:,} literals; {_ADVICE}"
        )
    return _listed(trie, order)


def _meanings(circuit: Circuit, root: int) -> Meanings:
    """Each gate literal that `root` depends on, outer first, as clauses over its inputs."""
    meanings: Meanings = {}
    pending = [root]
    while pending:
        literal = pending.pop()
        if literal not in meanings and abs(literal) != ALWAYS and circuit.is_gate(literal):
            meanings[literal] = circuit.meaning(literal, opens=circuit.is_unshared)
            pending += [used for clause in meanings[literal] for used in clause][::-1]
    return meanings


def _trie(meanings: Meanings, root: int, order: list[int], fold: Callable[..., int]) -> Diagram:
    """The clauses that say `root`, in which variable `i` is the atom `order[i - 1]`."""
    # In a store of its own, the work does not depend on what was computed before.
    algebra = Algebra()
    budget = current_budget()
    tries = {ALWAYS: NIL, -ALWAYS: END}
    for v, atom in enumerate(order, 1):
        budget.tick(10)
        tries[atom] = algebra.store.make(v, END, NIL, NIL)
        tries[-atom] = algebra.store.make(v, NIL, END, NIL)
    for gate in sorted(meanings, key=abs):
        clauses = [[tries[literal] for literal in clause] for clause in meanings[gate]]
        disjunctions = [fold(algebra.product.run, clause) for clause in clauses]
        tries[gate] = _balanced(algebra.union.run, disjunctions)
    return algebra.diagram(tries[root])


def _balanced(combine: Callable[[int, int], int], tries: list[int]) -> int:
    """Combine neighbours, round after round. One by one, each would walk all that went before."""
    while len(tries) > 1:
        unpaired = tries[-1:] if len(tries) % 2 else []
        tries = [*map(combine, tries[::2], tries[1::2]), *unpaired]
    return tries[0]


def _listed(trie: Diagram, order: list[int]) -> list[list[int]]:
    """The clauses over the circuit's own numbers, in the order of the atoms."""
    budget = current_budget()
    clauses = []
    for clause in trie.clauses():
        budget.tick(5 * len(clause))
        clauses.append(sorted((order[v - 1] if v > 0 else -order[-v - 1] for v in clause), key=abs))
    return sorted(clauses, key=lambda clause: [*map(encode, clause)])
