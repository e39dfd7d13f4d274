"""The rules of Eén and Biere's SatELite, each as one equation on two small tries.

For a variable v, let P be the clauses that hold v and N those that hold ¬v, without that literal.

    subsumption     P and N are minimised
    strengthening   a clause of P that N subsumes does not need v, so P ∖ N is all that keeps it
    elimination     P × N replaces both, if it has no more clauses

Each rule keeps the models, or quantifies one variable away. Counting relies on that.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, sort, wide_zeros
from trisat._core.budget import UNLIMITED
from trisat._core.literals import magnitude
from trisat._core.monitor import Monitor
from trisat._core.packed import PackedClauses
from trisat._drivers.simplify.buckets import Buckets
from trisat._drivers.simplify.database import Database
from trisat._drivers.simplify.extension import Extension
from trisat._drivers.simplify.signatures import Signatures
from trisat._trie.diagram import NIL
from trisat._trie.memo import UNKNOWN

# A variable is left alone if it is in more clauses than this, or in a longer one.
_MAX_OCCURRENCES: Final = 64
_MAX_LENGTH: Final = 100
_MAX_PAIRS: Final = 1024
_MAX_RESOLVENT: Final = 20
# Before a search, it stops after this many visits for each literal of the input.
_EFFORT: Final = 40
_VARIABLE_BITS: Final = 31


@final
class Simplifier:
    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        self.extension: Final = Extension(variable_count)
        self._monitor: Final = monitor
        self._database: Final = Database(clauses, variable_count, monitor)
        self._buckets: Final = Buckets()
        self._signatures: Final = Signatures(self._database.clauses)
        self._frozen: Final = byte_zeros(variable_count + 1)
        self._max_occurrences: i64 = _MAX_OCCURRENCES
        self._eliminates = True
        self._positive: Final = IntVector()
        self._negative: Final = IntVector()
        self._new: Final = PackedClauses()

    def run(self, keep: list[int], eliminates: bool, thorough: bool) -> PackedClauses:
        """Clauses that have the same models as the input, on the variables of `keep`."""
        database, budget = self._database, self._monitor.budget
        for literal in keep:
            self._frozen[magnitude(literal)] = 1
        self._eliminates = eliminates
        limit = budget.visits + _EFFORT * database.clauses.literals.size
        if thorough:
            self._max_occurrences = limit = UNLIMITED
        database.propagate()
        while database.touched.size > 0 and not database.refuted and budget.visits < limit:
            variables = self._cheapest_first()
            for i in range(variables.size):
                if not database.refuted and budget.visits < limit:
                    self._simplify_around(variables.get(i))
                    database.propagate()
        return self._result()

    def _cheapest_first(self) -> IntVector:
        database = self._database
        keys = wide_zeros(database.touched.size)
        for i in range(len(keys)):
            v = database.take_touched()
            pairs = database.count(v) * database.count(-v)
            keys[i] = min(pairs, 1 << 30) << _VARIABLE_BITS | v
        sort(keys, 0, len(keys), self._monitor.budget)
        variables = IntVector(len(keys))
        for key in keys:
            variables.push(key & (1 << _VARIABLE_BITS) - 1)
        return variables

    def _simplify_around(self, v: i64) -> None:
        positives, negatives = self._database.count(v), self._database.count(-v)
        may_go = self._eliminates and self._frozen[v] == 0
        if positives + negatives == 0:
            return
        if may_go and (positives == 0 or negatives == 0):
            self._remove_variable(v)
        elif positives + negatives <= self._max_occurrences:
            self._signatures.clear()
            if not (self._sign(v) and self._sign(-v)):
                return
            self._buckets.begin()
            # After a change, `v` comes round again.
            changed = self._signatures.may_nest(v) and self._subsume_and_strengthen(v)
            if may_go and not changed and positives * negatives <= _MAX_PAIRS:
                self._eliminate(v)

    def _subsume_and_strengthen(self, v: i64) -> bool:
        """Whether any clause changed."""
        algebra = self._buckets.algebra
        p = algebra.minimize.over(self._load(v, self._positive))
        n = algebra.minimize.over(self._load(-v, self._negative))
        needs_v, needs_not_v = algebra.without.run(p, n), algebra.without.run(n, p)
        if needs_v != p or needs_not_v != n:
            freed = algebra.without.run(p, needs_v), algebra.without.run(n, needs_not_v)
            self._add(algebra.union.run(freed[0], freed[1]), UNLIMITED, _MAX_LENGTH)
        removed = self._keep_only(needs_v, v, self._positive)
        return removed + self._keep_only(needs_not_v, -v, self._negative) > 0

    def _eliminate(self, v: i64) -> None:
        """No clause around `v` may subsume another."""
        positives, negatives = self._database.count(v), self._database.count(-v)
        bound = positives + negatives
        # Subsumption among the resolvents seldom removes enough of them to matter.
        if self._signatures.sure_resolvents(positives) <= bound:
            p, n = self._load(v, self._positive), self._load(-v, self._negative)
            if self._add(self._buckets.algebra.product.run(p, n), bound, _MAX_RESOLVENT):
                self._remove_variable(v)

    def _sign(self, literal: i64) -> bool:
        """Take the signatures of the clauses that hold `literal`. False if one is too long."""
        database = self._database
        for i in range(database.count(literal)):
            clause = database.holding(literal, i)
            if database.clauses.length(clause) > _MAX_LENGTH:
                return False
            self._monitor.budget.visit(1)
            self._signatures.push(clause, literal)
        return True

    def _load(self, literal: i64, singles: IntVector) -> i64:
        """The trie of the clauses that hold `literal`, without it; and in `singles`, one each."""
        database = self._database
        singles.size = 0
        for i in range(database.count(literal)):
            clause = database.holding(literal, i)
            self._monitor.budget.visit(database.clauses.length(clause))
            singles.push(self._buckets.single(database.clauses, clause, literal))
        return self._buckets.merged(singles)

    def _keep_only(self, wanted: i64, literal: i64, singles: IntVector) -> i64:
        """Remove the loaded clauses that `wanted` lacks, and repeats, and count them."""
        removed: i64 = 0
        self._buckets.algebra.workspace.memo.begin()
        for i in range(singles.size):
            single = singles.get(i)
            if not (self._buckets.contains(wanted, single) and self._is_first(single)):
                self._database.remove(self._database.holding(literal, i))
                removed += 1
        return removed

    def _is_first(self, single: i64) -> bool:
        seen = self._buckets.algebra.workspace.memo
        first = seen.get(single) == UNKNOWN
        seen.put(single, single)
        return first

    def _add(self, trie: i64, max_count: i64, max_length: i64) -> bool:
        """Add all the clauses of `trie`, or none if they pass a bound."""
        self._new.clear()
        if trie != NIL and not self._buckets.write(trie, self._new, max_count, max_length):
            return False
        for clause in range(self._new.count()):
            self._database.add(self._new, clause)
        return True

    def _remove_variable(self, v: i64) -> None:
        """In a model, `v` takes the side that has more clauses, unless the other side needs it."""
        database = self._database
        rarer = v if database.count(v) < database.count(-v) else -v
        for i in range(database.count(rarer)):
            self.extension.push(rarer, database.clauses, database.holding(rarer, i))
        self.extension.push_unit(-rarer)
        self._monitor.eliminated += 1
        if self._monitor.observer is not None:
            is_pure = database.count(rarer) == 0
            self._monitor.tell("pure" if is_pure else "resolve", [-rarer if is_pure else v])
        for literal in (v, -v):
            for i in range(database.count(literal)):
                database.remove(database.holding(literal, i))

    def _result(self) -> PackedClauses:
        database = self._database
        result = PackedClauses()
        if database.refuted:
            result.close()
            return result
        for i in range(database.units.size):
            unit = database.units.get(i)
            if self._frozen[magnitude(unit)] != 0:
                result.add([unit])
            else:
                self.extension.push_unit(unit)
        for clause in range(database.clauses.count()):
            self._monitor.budget.tick(1)
            if database.is_live(clause):
                result.add_from(database.clauses, clause)
        return result
