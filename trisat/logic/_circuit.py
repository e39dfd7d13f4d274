"""A formula as numbered AND and XOR gates, from which both kinds of CNF are read."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable

from trisat._core.budget import current_budget
from trisat._core.constraint import Linear, linear
from trisat.logic._counter import Connectives, counted
from trisat.logic._formula import (
    And,
    Atom,
    Cardinality,
    Constant,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
)
from trisat.logic._walk import fold

# The literal that always holds. It is above every variable, and no gate has it as an input.
ALWAYS = 1 << 40
_RELATIONS: dict[str | bool, str] = {"AtMost": "<=", "AtLeast": ">=", "Exactly": "="}


class Circuit:
    """Atoms are 1 to n, in the order that they occur. Gates follow, each after its inputs.

    A negative literal is a negation, so `p | q` is the negative of a conjunction. Constants are
    folded away, and subformulas that are equal, or differ only in that way, are one gate.

    With `has_constraints`, an outer conjunct that bounds literals goes to `constraints` instead.
    """

    def __init__(self, formula: Formula, has_constraints: bool = False) -> None:
        self.constraints: list[Linear] = []
        self._asserted = _outer_conjuncts(formula) if has_constraints else set()
        self.atoms = formula.atoms()
        # The inputs of each gate, under whichever of its two literals is their conjunction or XOR.
        self.conjunctions: dict[int, tuple[int, int]] = {}
        self.parities: dict[int, tuple[int, int]] = {}
        self._variable_of = {name: i for i, name in enumerate(self.atoms, 1)}
        self._conjunction_of: dict[tuple[int, int], int] = {}
        self._parity_of: dict[tuple[int, int], int] = {}
        self._last = len(self.atoms)
        self.output = fold(formula, self._literal)
        self._uses = self._count_uses()

    def is_gate(self, literal: int) -> bool:
        return abs(literal) > len(self.atoms)

    def is_unshared(self, literal: int) -> bool:
        return self._uses[abs(literal)] == 1

    def conjuncts(self, literal: int, opens: Callable[[int], bool]) -> list[int]:
        """The distinct inputs of a conjunction, looking into each inner one that `opens` allows."""
        found = []
        seen = set()
        stack = list(self.conjunctions[literal][::-1])
        budget = current_budget()
        while stack:
            budget.tick(10)
            literal = stack.pop()
            if literal not in seen:
                seen.add(literal)
                if literal in self.conjunctions and opens(literal):
                    stack += self.conjunctions[literal][::-1]
                else:
                    found.append(literal)
        return found

    def meaning(self, literal: int, opens: Callable[[int], bool]) -> list[list[int]]:
        """Clauses over the inputs of a gate that say `literal`. `opens` is as for `conjuncts`."""
        if literal in self.conjunctions:
            return [[conjunct] for conjunct in self.conjuncts(literal, opens)]
        if -literal in self.conjunctions:
            return [[-conjunct for conjunct in self.conjuncts(-literal, opens)]]
        current_budget().tick(20)
        if literal in self.parities:
            a, b = self.parities[literal]
            return [[a, b], [-a, -b]]
        a, b = self.parities[-literal]
        return [[a, -b], [-a, b]]

    def _literal(self, node: Formula, inputs: list[int]) -> int:
        match node:
            case Atom():
                return self._variable_of[node.name]
            case Not():
                return -inputs[0]
            case And():
                return self._conjoin(inputs[0], inputs[1])
            case Or():
                return self._disjoin(inputs[0], inputs[1])
            case Cardinality() if id(node) in self._asserted and not any(map(self.is_gate, inputs)):
                relation = _RELATIONS[node._label]
                self.constraints.append(linear(inputs, [1] * len(inputs), relation, node.bound))
                return ALWAYS
            case Cardinality():
                gates = Connectives(ALWAYS, operator.neg, self._conjoin, self._disjoin)
                return counted(node._label, node.bound, inputs, gates)
            case Implies():
                return -self._conjoin(inputs[0], -inputs[1], sign=-1)
            case Xor():
                return self._add(inputs[0], inputs[1], sign=1)
            case Iff():
                return -self._add(inputs[0], inputs[1], sign=-1)
        assert isinstance(node, Constant)
        return ALWAYS if node.value else -ALWAYS

    def _conjoin(self, a: int, b: int, sign: int = 1) -> int:
        """The literal of `a ∧ b`. A new gate takes `sign`, so that `p | q` is positive too."""
        if a == -b or -ALWAYS in (a, b):
            return -ALWAYS
        if a == b or ALWAYS in (a, b):
            return min(a, b)
        key = (a, b) if a < b else (b, a)
        if key not in self._conjunction_of:
            self._last += 1
            self._conjunction_of[key] = sign * self._last
            self.conjunctions[sign * self._last] = a, b
        return self._conjunction_of[key]

    def _disjoin(self, a: int, b: int) -> int:
        return -self._conjoin(-a, -b, sign=-1)

    def _add(self, a: int, b: int, sign: int) -> int:
        """The literal of `a ⊕ b`, with `sign` as for `_conjoin`."""
        flip = 1 if (a > 0) == (b > 0) else -1
        low, high = key = (abs(a), abs(b)) if abs(a) < abs(b) else (abs(b), abs(a))
        if low == high:
            return -flip * ALWAYS
        if high == ALWAYS:
            return -flip * low
        if key not in self._parity_of:
            self._last += 1
            self._parity_of[key] = flip * sign * self._last
            self.parities[sign * self._last] = a, b
        return flip * self._parity_of[key]

    def _count_uses(self) -> Counter[int]:
        """How many gates read each variable, leaving out those that folding has cut off."""
        budget = current_budget()
        uses = Counter([abs(self.output)])
        inputs = {abs(gate): pair for gate, pair in (self.conjunctions | self.parities).items()}
        for gate in range(self._last, len(self.atoms), -1):
            budget.tick(10)
            if gate in uses:
                a, b = inputs[gate]
                uses[abs(a)] += 1
                uses[abs(b)] += 1
        return uses


def _outer_conjuncts(formula: Formula) -> set[int]:
    """By their `id`."""
    found, waiting, budget = set(), [formula], current_budget()
    while waiting:
        budget.tick(10)
        if id(node := waiting.pop()) not in found:
            found.add(id(node))
            waiting += node.operands if isinstance(node, And) else ()
    return found
