"""The schedule of simplification: each variable whose clauses have changed, the cheapest first."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, sort, wide_zeros
from trisat._core.budget import UNLIMITED
from trisat._core.extension import Extension
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses
from trisat._engine.monitor import Monitor
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.elimination import eliminate, remove_variable
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.subsumption import subsume_and_strengthen

# Before a search, a variable in more clauses than this is left alone,
_MAX_OCCURRENCES: Final = 64
# and the work stops after this many visits for each literal of the input.
_EFFORT: Final = 40
_VARIABLE_BITS: Final = 31


@final
class Simplifier:
    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        self.extension: Final = Extension()
        self._occurrences: Final = Occurrences(clauses, variable_count, monitor)
        self._buckets: Final = Buckets(self._occurrences)
        self._frozen: Final = byte_zeros(variable_count + 1)
        self._max_occurrences: i64 = _MAX_OCCURRENCES

    def run(self, keep: list[int], eliminates: bool, thorough: bool) -> PackedClauses:
        """Clauses that have the same models as the input, on the variables of `keep`."""
        occurrences, budget = self._occurrences, self._occurrences.monitor.budget
        for literal in keep:
            self._frozen[magnitude(literal)] = 1
        limit = budget.visits + _EFFORT * occurrences.original_literals
        if thorough:
            self._max_occurrences = limit = UNLIMITED
        occurrences.apply_facts()
        while occurrences.touched.size > 0 and not occurrences.refuted and budget.visits < limit:
            variables = self._cheapest_first()
            for i in range(variables.size):
                if not occurrences.refuted and budget.visits < limit:
                    v = variables.get(i)
                    self._simplify_around(v, eliminates and self._frozen[v] == 0)
                    occurrences.apply_facts()
        return self._result()

    def _cheapest_first(self) -> IntVector:
        occurrences = self._occurrences
        keys = wide_zeros(occurrences.touched.size)
        for i in range(len(keys)):
            v = occurrences.take_touched()
            pairs = occurrences.count(2 * v) * occurrences.count(2 * v + 1)
            keys[i] = min(pairs, 1 << 30) << _VARIABLE_BITS | v
        sort(keys, 0, len(keys), occurrences.monitor.budget)
        variables = IntVector(len(keys))
        for key in keys:
            variables.push(key & (1 << _VARIABLE_BITS) - 1)
        return variables

    def _simplify_around(self, v: i64, may_go: bool) -> None:
        positives, negatives = self._occurrences.count(2 * v), self._occurrences.count(2 * v + 1)
        if positives + negatives == 0:
            return
        if may_go and (positives == 0 or negatives == 0):
            remove_variable(self._occurrences, v, self.extension)
        elif positives + negatives <= self._max_occurrences and self._buckets.begin(v):
            # After a change, `v` comes round again.
            changed = subsume_and_strengthen(self._buckets, v)
            if may_go and not changed:
                eliminate(self._buckets, v, self.extension)

    def _result(self) -> PackedClauses:
        result = PackedClauses()
        if self._occurrences.refuted:
            result.close()
            return result
        for fact in self._occurrences.assignment.literals():
            (result if self._frozen[magnitude(fact)] != 0 else self.extension.removed).add([fact])
        return self._occurrences.write_originals(result)
