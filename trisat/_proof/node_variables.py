"""Extended resolution on tries: each node gets a variable that is true when its clauses are.

    u = (v, p, n, r)    is defined by    u ↔ (v ∨ p) ∧ (¬v ∨ n) ∧ r

Sinz and Biere, and Bryant and Heule, prove operations on decision diagrams in this way.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, filled, int_vector
from trisat._core.literals import decode, encode
from trisat._core.numbering import Numbering
from trisat._proof.hinting import Hinting
from trisat._proof.steps import Proof
from trisat._proof.table import ABSENT, ClauseTable
from trisat._trie.diagram import END, FIRST_NODE, NIL
from trisat._trie.store import Store


@final
class NodeVariables:
    """The clauses that have gone to `proof`, in literals and numbers of its own.

    Its variables are those of the store, which `levels` maps back to the proof's, and then one for
    each node. A lemma follows from the `candidates` that were pushed since the last one.
    """

    def __init__(self, proof: Proof, store: Store, levels: Numbering) -> None:
        self.candidates: Final = IntVector()
        self._proof: Final = proof
        self._store: Final = store
        self._levels: Final = levels
        self._first_node: Final = levels.count() + 1
        self._table = ClauseTable()
        self._hinting: Final = Hinting()
        # What the proof calls each clause and each node, or 0.
        self._numbers = filled(1, 0)
        self._variables = filled(FIRST_NODE, 0)
        # The clauses that define node u are those from entry 2u up to entry 2u + 1.
        self._definitions = filled(2 * FIRST_NODE, ABSENT)
        self._clause: Final = IntVector()
        self._outer: Final = IntVector()
        self._hints: Final = IntVector()
        self._path: Final = IntVector()

    def literal(self, node: i64) -> i64:
        return 2 * (self._first_node + node)

    def implication(self, a: i64, b: i64, c: i64) -> IntVector:
        """The clause for a ∧ b → c, in a vector that the next call reuses."""
        clause = self._clause
        clause.size = 0
        if c != END:
            clause.push(self.literal(c))
        if a != NIL:
            clause.push(self.literal(a) ^ 1)
        if b != NIL and b != a:
            clause.push(self.literal(b) ^ 1)
        return clause

    def use(self, clause: IntVector) -> bool:
        """Make `clause` a candidate, if it has been derived."""
        number = self._table.find(clause)
        if number != ABSENT:
            self.candidates.push(number)
        return number != ABSENT

    def use_given(self, clause: IntVector) -> None:
        """As `use`, for a clause that the proof has from elsewhere."""
        self._numbers.push(self._proof.number_of(self._to_outer(clause)))
        self.candidates.push(self._table.add(clause))

    def use_definition(self, node: i64) -> None:
        if not self._is_defined(node):
            self._define_with_descendants(node)
        for number in range(self._definitions.get(2 * node), self._definitions.get(2 * node + 1)):
            self.candidates.push(number)

    def derive(self, clause: IntVector, v: i64) -> None:
        """`clause` must follow by unit propagation, at least for each value of the variable `v`."""
        if not self._try_to_derive(clause):
            clause.push(2 * v)
            has_case = self._try_to_derive(clause)
            clause.pop()
            self.candidates.push(self._table.last())
            has_both = has_case and self._try_to_derive(clause)
            assert has_both, "a step of the proof does not follow"
        self.candidates.size = 0

    def _try_to_derive(self, clause: IntVector) -> bool:
        hinting = self._hinting
        hinting.reserve(self.literal(self._store.size))
        if not hinting.find(clause, self.candidates, self._table.clauses):
            return False
        self._hints.size = 0
        for i in range(hinting.hints.size):
            self._hints.push(self._numbers.get(hinting.hints.get(i)))
        self._write(clause)
        return True

    def _write(self, clause: IntVector) -> None:
        self._numbers.push(self._proof.derive(self._to_outer(clause), self._hints))
        self._table.add(clause)

    def _to_outer(self, clause: IntVector) -> IntVector:
        self._outer.size = 0
        for i in range(clause.size):
            code = clause.get(i)
            if code >> 1 < self._first_node:
                self._outer.push(encode(self._levels.outer(decode(code))))
            else:
                self._outer.push(2 * self._variables.get((code >> 1) - self._first_node) | code & 1)
        return self._outer

    def _is_defined(self, node: i64) -> bool:
        return node <= END or (node < self._variables.size and self._variables.get(node) != 0)

    def _define_with_descendants(self, root: i64) -> None:
        store, path = self._store, self._path
        self._variables.pad(store.size, 0)
        self._definitions.pad(2 * store.size, ABSENT)
        path.push(root)
        while path.size > 0:
            p, n, r = store.parts(path.last(), store.v(path.last()))
            if not self._is_defined(p):
                path.push(p)
            elif not self._is_defined(n):
                path.push(n)
            elif not self._is_defined(r):
                path.push(r)
            else:
                self._define(path.pop(), p, n, r)

    def _define(self, node: i64, p: i64, n: i64, r: i64) -> None:
        """The clauses with ¬u need no hints, since u is new. Those with u list the former, negated:
        each resolvent is a tautology."""
        first, v = self._table.last() + 1, 2 * self._store.v(node)
        self._variables.set(node, self._proof.new_variable())
        self._hints.size = 0
        self._write_part(node, r, 0)
        self._write_part(node, p, v)
        self._write_part(node, n, v ^ 1)
        for number in range(first, self._table.last() + 1):
            self._hints.push(-self._numbers.get(number))
        # The shorter first, since it is the first to become a unit.
        self._write_whole(node, p if p == NIL else n, r, v ^ i64(p != NIL))
        self._write_whole(node, n if p == NIL else p, r, v ^ i64(p == NIL))
        self._definitions.set(2 * node, first)
        self._definitions.set(2 * node + 1, self._table.last() + 1)

    def _write_part(self, node: i64, part: i64, literal: i64) -> None:
        """u → part ∨ literal"""
        if part != NIL:
            clause = self.implication(node, NIL, END)
            if part != END:
                clause.push(self.literal(part))
            if literal != 0:
                clause.push(literal)
            self._write(clause)

    def _write_whole(self, node: i64, side: i64, r: i64, literal: i64) -> None:
        """side ∧ r → u ∨ literal"""
        if side != END:
            clause = self.implication(side, r, node)
            clause.push(literal)
            self._write(clause)

    def follow(self, moved: vec[i32]) -> None:
        """The store has been collected. Delete each clause that speaks of a node that has gone."""
        old, self._table = self._table, ClauseTable()
        # For each old clause, the number of the next one that stays.
        numbers, following = filled(1, 0), int_vector([ABSENT])
        for number in range(1, old.last() + 1):
            following.push(numbers.size)
            clause = old.read(number, self._clause)
            if clause.size == 0 or clause.last() >> 1 < self._first_node:
                continue
            if self._has_all_nodes(clause, moved):
                self._table.add(self._renamed(clause, moved))
                numbers.push(self._numbers.get(number))
            else:
                self._proof.discard(self._to_outer(clause), self._numbers.get(number))
        following.push(numbers.size)
        variables, definitions = filled(FIRST_NODE, 0), filled(2 * FIRST_NODE, ABSENT)
        for node in range(FIRST_NODE, self._variables.size):
            if moved[node] != NIL:
                variables.push(self._variables.get(node))
                definitions.push(following.get(self._definitions.get(2 * node)))
                definitions.push(following.get(self._definitions.get(2 * node + 1)))
        self._numbers, self._variables, self._definitions = numbers, variables, definitions

    def _has_all_nodes(self, clause: IntVector, moved: vec[i32]) -> bool:
        for i in range(clause.size):
            node = (clause.get(i) >> 1) - self._first_node
            if node >= 0 and moved[node] == NIL:
                return False
        return True

    def _renamed(self, clause: IntVector, moved: vec[i32]) -> IntVector:
        for i in range(clause.size):
            node = (clause.get(i) >> 1) - self._first_node
            if node >= 0:
                clause.set(i, self.literal(i64(moved[node])) | clause.get(i) & 1)
        return clause
