"""Local search for good phases: probSAT, by Balint and Schöning.

It picks a false clause and flips one of its variables, the likelier the fewer clauses that breaks.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.lists import occurrence_lists
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._core.random import Random

_MAX_BREAKS: Final = 63
_WANDERING_ROUNDS: Final = 3
# Each broken clause divides the odds by this, which the authors fitted to the clause length.
_BASE_BY_LENGTH: Final = [2.0, 2.0, 2.0, 2.5, 2.85, 3.7, 5.1, 7.4]


@final
class Walk:
    def __init__(self, clauses: PackedClauses, variable_count: i64, random: Random) -> None:
        slots = variable_count + 1
        self._clauses: Final = clauses
        self._random: Final = random
        self._occurrences: Final = occurrence_lists(clauses, variable_count)
        self._true: Final = zeros(slots)
        self._true_count: Final = zeros(clauses.count())
        self._false: Final = IntVector()
        self._place_in_false: Final = zeros(clauses.count())
        # The variables flipped since the best valuation so far.
        self._flipped: Final = IntVector()
        self._is_flipped: Final = byte_zeros(slots)
        length = float(clauses.literals.size) / float(max(clauses.count(), 1))
        base = _BASE_BY_LENGTH[min(round(length), len(_BASE_BY_LENGTH) - 1)]
        self._odds: Final = vec[float]([base**-breaks for breaks in range(_MAX_BREAKS + 1)])
        self._visits: i64 = 0

    def improve(self, phases: IntVector, effort: i64) -> None:
        """Walk from `phases` for about `effort` visits, and leave the best valuation in them."""
        budget = current_budget()
        self._start(phases)
        fewest = self._false.size
        while self._false.size > 0 and effort > 0:
            self._visits = 1
            self._flip(self._pick(self._false.get(self._random.below(self._false.size))))
            if self._false.size < fewest:
                fewest = self._false.size
                self._keep(phases)
            effort -= self._visits
            budget.tick(self._visits)

    def wander(self, model: IntVector) -> None:
        """Flip variables of a model at random, but only where it stays a model."""
        self._start(model)
        order = IntVector(len(self._true))
        for variable in range(1, len(self._true)):
            order.push(variable)
        for _round in range(_WANDERING_ROUNDS):
            self._random.shuffle(order)
            for i in range(order.size):
                literal = i64(self._true[order.get(i)])
                if self._random.below(2) == 0 and self._breaks(literal) == 0:
                    self._flip(literal ^ 1)
        self._keep(model)

    def _start(self, phases: IntVector) -> None:
        for variable in range(1, len(self._true)):
            literal = phases.get(variable)
            self._true[variable] = i32(literal)
            for place in range(self._occurrences.start(literal), self._occurrences.end(literal)):
                self._true_count[self._occurrences.pool[place]] += 1
        for clause in range(self._clauses.count()):
            if self._true_count[clause] == 0:
                self._break(clause)

    def _pick(self, clause: i64) -> i64:
        """A literal of the clause, drawn by its odds in one pass."""
        chosen: i64 = 0
        total = 0.0
        for position in range(self._clauses.start(clause), self._clauses.end(clause)):
            literal = encode(self._clauses.literal(position))
            odds = self._odds[min(self._breaks(literal ^ 1), _MAX_BREAKS)]
            total += odds
            if self._random.fraction() * total <= odds:
                chosen = literal
        return chosen

    def _breaks(self, literal: i64) -> i64:
        """The number of clauses in which `literal` is the only true one."""
        lists, counts = self._occurrences, self._true_count
        pool = lists.pool
        breaks: i64 = 0
        for place in range(lists.start(literal), lists.end(literal)):
            breaks += i64(counts[pool[place]] == 1)
        self._visits += lists.length(literal)
        return breaks

    def _flip(self, literal: i64) -> None:
        lists, counts = self._occurrences, self._true_count
        pool = lists.pool
        self._true[literal >> 1] = i32(literal)
        if self._is_flipped[literal >> 1] == 0:
            self._is_flipped[literal >> 1] = 1
            self._flipped.push(literal >> 1)
        for place in range(lists.start(literal), lists.end(literal)):
            counts[pool[place]] += 1
            if counts[pool[place]] == 1:
                self._mend(pool[place])
        for place in range(lists.start(literal ^ 1), lists.end(literal ^ 1)):
            counts[pool[place]] -= 1
            if counts[pool[place]] == 0:
                self._break(pool[place])
        self._visits += lists.length(literal) + lists.length(literal ^ 1)

    def _break(self, clause: i64) -> None:
        self._place_in_false[clause] = i32(self._false.size)
        self._false.push(clause)

    def _mend(self, clause: i64) -> None:
        last = self._false.pop()
        self._false.set(i64(self._place_in_false[clause]), last)
        self._place_in_false[last] = self._place_in_false[clause]

    def _keep(self, phases: IntVector) -> None:
        while self._flipped.size > 0:
            variable = self._flipped.pop()
            self._is_flipped[variable] = 0
            phases.set(variable, i64(self._true[variable]))
