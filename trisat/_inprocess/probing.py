"""Failed literals: one whose propagation ends in a conflict is false (Freeman)."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import byte_zeros
from trisat._engine.analysis import Analysis
from trisat._engine.assignment import NO_CLAUSE
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.technique import Technique

# Each failed literal earns this many more visits.
_REWARD: Final = 2000


@final
class Probing(Technique):
    def __init__(self) -> None:
        self._next: i64 = 0

    def run(self, buckets: Buckets, limit: i64) -> None:
        occurrences = buckets.occurrences
        assignment, analysis = occurrences.assignment, Analysis(occurrences, frozenset())
        # What a literal that did not fail implies cannot fail either.
        is_implied = byte_zeros(2 * occurrences.used_variables + 2)
        left = len(is_implied)
        while left > 0 and occurrences.has_work_left(limit):
            left -= 1
            self._next = literal = (self._next + 1) % len(is_implied)
            if is_implied[literal] != 0 or not _implies_any(occurrences, literal):
                continue
            facts = assignment.size
            conflict = occurrences.try_literal(literal)
            if conflict == NO_CLAUSE:
                for place in range(facts, assignment.size):
                    is_implied[assignment.at(place)] = 1
                occurrences.backtrack(0)
                continue
            # The implication point may be a literal that this one implies, and then both are false.
            analysis.analyze(conflict)
            occurrences.backtrack(0)
            occurrences.derive_unit(analysis.learnt.get(0))
            occurrences.apply_facts()
            limit += _REWARD


def _implies_any(occurrences: Occurrences, literal: i64) -> bool:
    occurrences.monitor.budget.tick(occurrences.count(literal ^ 1) + 1)
    for i in range(occurrences.count(literal ^ 1)):
        if occurrences.arena.length(occurrences.holding(literal ^ 1, i)) == 2:
            return True
    return False
