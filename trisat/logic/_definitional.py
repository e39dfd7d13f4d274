"""Definitional CNF (Tseitin), with the saving by polarity of Plaisted and Greenbaum."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, islice

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import UsageError
from trisat._core.literals import describe
from trisat.logic._circuit import ALWAYS, Circuit
from trisat.logic._encoding import Encoding, Literals, new_encoding
from trisat.logic._formula import And, Formula, Iff, Or, Xor
from trisat.logic._parser import as_formula

STYLES = ("plain", "optimised", "polarity")
# Outer clauses may each repeat a shared disjunction this long. Without a bound, size is not linear.
_MAX_REPEATED_TERMS = 32


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Conversion makes no cycles, and the search for them makes it worse than linear."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def definitional_cnf(formula: Formula | str, style: str = "optimised") -> Encoding:
    """Clauses that are satisfiable exactly when `formula` is, with fresh names for subformulas.

    Time and size are O(size), and equal subformulas share one name. The styles are:

    - "plain": a name for each binary connective.
    - "optimised": none for the outer conjunctions and disjunctions, and one for a run of either.
    - "polarity": as "optimised", with only the needed direction of each definition.

    The first two keep the number of models. The last keeps it when projected on the atoms, which
    its `cnf.projection` says.

    >>> definitional_cnf("(p | q & ~r) & s").to_formula()
    parse('(p | p_1) & s & (~p_1 | q) & (~p_1 | ~r) & (p_1 | ~q | r)')
    """
    style = "optimised" if style == "optimized" else style
    if style not in STYLES:
        raise UsageError(f"style must be one of {', '.join(STYLES)}, not {describe(style)}")
    encoder = Encoder(as_formula(formula), style)
    atoms = encoder.circuit.atoms
    fresh = _fresh_names(atoms, len(encoder.gates))
    literals = Literals(atoms + fresh)
    definitions = {
        name: encoder.definition(gate, literals)
        for name, gate in zip(fresh, encoder.gates, strict=True)
    }
    projection = range(1, len(atoms) + 1) if style == "polarity" and fresh else None
    return new_encoding(encoder.clauses, atoms + fresh, definitions, projection)


def _fresh_names(atoms: list[str], number: int) -> list[str]:
    taken = set(atoms)
    return list(islice((name for i in count(1) if (name := f"p_{i}") not in taken), number))


class Encoder:
    """`clauses` over the atoms, which are 1 to n, and then a variable for each of `gates`."""

    @_collector_paused()
    def __init__(self, formula: Formula, style: str, has_constraints: bool = False) -> None:
        self.circuit = Circuit(formula, has_constraints)
        self._style = style
        self._terms = _term_counts(self.circuit)
        clauses = self._outer_clauses()
        self.gates = self._define_gates(clauses)
        self.variable_count = len(self.circuit.atoms) + len(self.gates)
        self._renumbered: dict[int, int] = {}
        for variable, gate in enumerate(self.gates, len(self.circuit.atoms) + 1):
            self._renumbered[gate], self._renumbered[-gate] = variable, -variable
        self.clauses = [self._renumber(clause) for clause in clauses]

    def cnf(self, projection: list[int] | None = None) -> Cnf:
        constraints = self.circuit.constraints
        return Cnf(self.clauses, self.variable_count, (), projection, constraints=constraints)

    def definition(self, gate: int, literals: Literals) -> Formula:
        """What the variable of `gate` stands for."""
        circuit = self.circuit
        connective: type[Formula]
        if gate in circuit.conjunctions:
            connective, inputs = And, circuit.conjuncts(gate, self._may_merge)
        elif -gate in circuit.conjunctions:
            connective, inputs = Or, circuit.meaning(gate, self._may_merge)[0]
        elif gate in circuit.parities:
            connective, inputs = Xor, list(circuit.parities[gate])
        else:
            connective, inputs = Iff, list(circuit.parities[-gate])
        return connective(*[literals[literal] for literal in self._renumber(inputs)])

    def _outer_clauses(self) -> list[list[int]]:
        """Clauses that assert the formula, given what the gates in them mean."""
        circuit, output = self.circuit, self.circuit.output
        if abs(output) == ALWAYS:
            return [] if output == ALWAYS else [[]]
        if self._style == "plain":
            return [[output]]
        facts = [output]
        if output in circuit.conjunctions:
            facts = circuit.conjuncts(output, opens=lambda _: True)
        clauses = []
        for fact in facts:
            clauses += (
                circuit.meaning(fact, self._may_repeat) if circuit.is_gate(fact) else [[fact]]
            )
        return clauses

    def _define_gates(self, clauses: list[list[int]]) -> list[int]:
        """Add clauses by which each gate literal in use implies its meaning. Gives the gates."""
        budget = current_budget()
        atom_count = len(self.circuit.atoms)
        defined: set[int] = set()
        pending = [literal for clause in clauses for literal in clause]
        # The loop reaches what it appends.
        for used in pending:
            budget.tick(10)
            if abs(used) <= atom_count or used in defined:
                continue
            for literal in (used,) if self._style == "polarity" else (used, -used):
                defined.add(literal)
                for clause in self.circuit.meaning(literal, self._may_merge):
                    clauses.append([-literal, *clause])
                    pending += clause
        return sorted({abs(literal) for literal in defined})

    def _may_merge(self, conjunction: int) -> bool:
        return self._style != "plain" and self.circuit.is_unshared(conjunction)

    def _may_repeat(self, conjunction: int) -> bool:
        # Clauses that merely start alike share a gate, and should not need a name for that.
        short = self._terms[conjunction] <= _MAX_REPEATED_TERMS
        return short or self.circuit.is_unshared(conjunction)

    def _renumber(self, literals: list[int]) -> list[int]:
        current_budget().tick(10)
        return [self._renumbered.get(literal, literal) for literal in literals]


def _term_counts(circuit: Circuit) -> dict[int, int]:
    """The terms of each conjunction when written out, counted only as far as matters."""
    budget = current_budget()
    terms: dict[int, int] = {}
    for gate, (a, b) in circuit.conjunctions.items():
        budget.tick(10)
        terms[gate] = min(terms.get(a, 1) + terms.get(b, 1), _MAX_REPEATED_TERMS + 1)
    return terms
