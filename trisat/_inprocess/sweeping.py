"""Sweeping, after Biere, Fazekas, Fleury and Froleyks: units and equivalences, by small searches.

Two copies of a circuit may compute the same value by different gates. The clauses around one of
their common inputs often suffice to show it, and merging the two brings the next pair within reach.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import Budget
from trisat._core.numbering import Numbering
from trisat._core.random import Random
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.environment import Environment, clauses_around
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.substitution import Merger
from trisat._inprocess.technique import Technique

# Environments grow each time that every variable has been the centre of one.
_DEPTH: Final = 3
_FIRST_VARIABLES: Final = 128
_MOST_VARIABLES: Final = 2048
# One environment may take this many visits for each of its literals.
_VISITS_PER_LITERAL: Final = 100
# What building one counts, for each of its literals.
_BUILDING: Final = 4
# Merges earlier in the round suggest two copies of a circuit. Each earns visits, up to a limit, to
# find where the copies begin. Each merge that is found here earns more.
_ADVANCE: Final = 50_000
_MOST_ADVANCE: Final = 3_000_000
_REWARD: Final = 20_000
_MOST_REWARD: Final = 20_000_000


@final
class Sweeping(Technique):
    def __init__(self) -> None:
        self._most_variables: i64 = _FIRST_VARIABLES
        # The centres that are still to come, the next on top.
        self._waiting: Final = IntVector()
        self._has_begun = False
        self._random: Final = Random(0)

    def run(self, buckets: Buckets, limit: i64) -> None:
        occurrences, merger, waiting = buckets.occurrences, Merger(buckets), self._waiting
        merged_before = occurrences.merged.size
        limit += min(_ADVANCE * merged_before, _MOST_ADVANCE)
        if waiting.size == 0:
            self._begin_pass(occurrences.used_variables)
        while waiting.size > 0 and occurrences.has_work_left(
            limit + _reward(occurrences.merged.size - merged_before)
        ):
            centre = waiting.pop()
            if not occurrences.occurs(centre):
                continue
            pairs = self._sweep(occurrences, centre)
            while pairs.size > 0:
                a, b = pairs.pop(), pairs.pop()
                merged = occurrences.merged.size
                merger.merge(a, b)
                merger.tidy_around(a)
                if occurrences.merged.size > merged:
                    waiting.push(merger.representative(a) >> 1)

    def _begin_pass(self, variable_count: i64) -> None:
        if self._has_begun:
            self._most_variables = min(2 * self._most_variables, _MOST_VARIABLES)
        self._has_begun = True
        for v in range(variable_count, 0, -1):
            self._waiting.push(v)

    def _sweep(self, occurrences: Occurrences, centre: i64) -> IntVector:
        """Add what the environment implies to the formula, and give the equivalent pairs."""
        names, monitor = Numbering(), occurrences.monitor
        clauses = clauses_around(occurrences, centre, _DEPTH, self._most_variables, names)
        # A budget of its own, so that a pause of the main search does not change what is found.
        with Budget() as budget:
            budget.pause_visits = _VISITS_PER_LITERAL * clauses.literals.size
            environment = Environment(clauses, names, budget, monitor.proof.wanted, self._random)
            environment.sweep()
        monitor.budget.visit(budget.visits + _BUILDING * clauses.literals.size)
        if environment.implied.count() > 0:
            occurrences.derive_by(environment.implied, environment.lemmas.clauses)
        return environment.pairs


def _reward(merges: i64) -> i64:
    return min(_REWARD * merges, _MOST_REWARD)
