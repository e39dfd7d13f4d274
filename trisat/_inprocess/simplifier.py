"""Subsumption and elimination around each variable whose clauses have changed, cheapest first."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._core.budget import UNLIMITED
from trisat._core.extension import Extension
from trisat._core.packed import PackedClauses
from trisat._engine.monitor import Monitor
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.elimination import eliminate, remove_variable
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.subsumption import subsume_and_strengthen
from trisat._inprocess.technique import Technique

# At first, a variable in more clauses than this is left alone; and later, in more than this.
_FIRST_OCCURRENCES: Final = 64
_LATER_OCCURRENCES: Final = 200
# Before a search, the work stops after this many visits for each literal of the input.
EFFORT: Final = 40
_MOST_GROWTH: Final = 4
_VARIABLE_BITS: Final = 31


class Simplifier(Technique):
    """Each time that it runs out of variables, an elimination may add more clauses (Nabeshima)."""

    def __init__(self) -> None:
        self.growth: i64 = 0
        self.max_occurrences: i64 = _FIRST_OCCURRENCES
        # For each variable, a hash of its occurrences when it was last tried with this growth.
        self._tried: Final = IntVector()

    def run(self, buckets: Buckets, limit: i64) -> None:
        occurrences = buckets.occurrences
        self._tried.pad(occurrences.used_variables + 1, 0)
        occurrences.touch_every_variable()
        is_first_pass = True
        while occurrences.touched.size > 0 and occurrences.has_work_left(limit):
            variables = self._cheapest_first(occurrences, is_first_pass)
            is_first_pass = False
            for i in range(variables.size):
                if occurrences.has_work_left(limit):
                    self._simplify_around(buckets, variables.get(i))
                    occurrences.apply_facts()
        if occurrences.has_work_left(limit) and self.growth < _MOST_GROWTH:
            self.growth, self._tried.size = max(1, 2 * self.growth), 0
            self.max_occurrences = _LATER_OCCURRENCES

    def _cheapest_first(self, occurrences: Occurrences, skips_tried: bool) -> IntVector:
        keys, size = wide_zeros(occurrences.touched.size), i64(0)
        while occurrences.touched.size > 0:
            v = occurrences.take_touched()
            positives, negatives = occurrences.count(2 * v), occurrences.count(2 * v + 1)
            if not skips_tried or self._tried.get(v) != _hash(positives, negatives):
                keys[size] = min(positives * negatives, 1 << 30) << _VARIABLE_BITS | v
                size += 1
        sort(keys, 0, size, occurrences.monitor.budget)
        variables = IntVector(size)
        for i in range(size):
            variables.push(keys[i] & (1 << _VARIABLE_BITS) - 1)
        return variables

    def _simplify_around(self, buckets: Buckets, v: i64) -> None:
        occurrences = buckets.occurrences
        positives, negatives = occurrences.count(2 * v), occurrences.count(2 * v + 1)
        self._tried.set(v, _hash(positives, negatives))
        if positives + negatives == 0:
            return
        if not occurrences.is_frozen(v) and (positives == 0 or negatives == 0):
            remove_variable(occurrences, v)
        elif positives + negatives <= self.max_occurrences and buckets.begin(v):
            # After a change, `v` comes round again.
            changed = subsume_and_strengthen(buckets, v)
            if not changed:
                self._eliminate(buckets, v)

    def _eliminate(self, buckets: Buckets, v: i64) -> None:
        if not buckets.occurrences.is_frozen(v):
            eliminate(buckets, v, self.growth)


def _hash(positives: i64, negatives: i64) -> i64:
    return (positives << 15 ^ negatives) & 0x3FFFFFFF


def simplified(
    clauses: PackedClauses,
    variable_count: i64,
    monitor: Monitor,
    keep: list[int],
    extension: Extension,
    is_thorough: bool,
) -> PackedClauses:
    """No more clauses than the input has, with the same models on the variables of `keep`."""
    occurrences = Occurrences(clauses, variable_count, monitor, keep, extension)
    simplifier = Simplifier()
    limit = monitor.budget.visits + EFFORT * occurrences.original_literals
    if is_thorough:
        simplifier.max_occurrences = limit = UNLIMITED
    occurrences.apply_facts()
    simplifier.run(Buckets(occurrences), limit)
    return occurrences.result(False)
