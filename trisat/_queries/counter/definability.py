"""Which variables the others define, by Padoa's method.

Variables define v if no two models agree on them but differ on v. So the question is put to two
copies of the clauses. With n variables, v + n is the twin of v, the switch v + 2n makes the two
agree, and the switch v + 3n makes them differ.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.budget import current_budget
from trisat._core.lists import occurrence_lists
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._queries.oracle import Oracle

_CONFLICTS_PER_VARIABLE: Final = 30
# A variable with more pairs of clauses to resolve will not be eliminated, so it is not tested.
_MAX_PAIRS: Final = 200


@final
class Definability:
    def __init__(self, clauses: PackedClauses, variable_count: i64) -> None:
        self._clauses: Final = clauses
        self._count: Final = variable_count
        self._occurrences: Final = occurrence_lists(clauses, variable_count)
        # Without fixed variables and absent ones, which are not worth a test.
        self._tested: Final = [v for v in range(1, variable_count + 1) if self._is_linked(v)]
        both = self._tested + [v + variable_count for v in self._tested]
        self._searched: Final = vec[i32]([i32(v) for v in both])

    def twins(self) -> PackedClauses:
        """The two copies and their switches, over four times the variables."""
        clauses, n, budget = self._clauses, self._count, current_budget()
        result = clauses.copy()
        for clause in range(clauses.count()):
            budget.tick(clauses.length(clause))
            for position in range(clauses.start(clause), clauses.end(clause)):
                literal = clauses.literal(position)
                result.push(literal + n if literal > 0 else literal - n)
            result.close()
        for v in self._tested:
            budget.tick(16)
            twin, agree, differ = v + n, v + 2 * n, v + 3 * n
            result.add([v, -twin, -agree])
            result.add([-v, twin, -agree])
            result.add([v, -differ])
            result.add([-twin, -differ])
        return result

    def divide(
        self, oracle: Oracle, shown: list[int], visit_limit: i64
    ) -> tuple[list[int], list[int]]:
        """A part of `shown` that defines the rest, and all other variables known to be defined.

        `oracle` runs on the `twins`. A variable that cannot be settled counts as not defined.
        """
        tested, budget = set(self._tested), oracle.monitor.budget
        hidden = sorted(tested.difference(shown))
        # The cheapest to eliminate is tested first, while the most are left to define it.
        ranked = sorted([(-self._pairs(v), v) for v in shown if v in tested])
        untested = [v for _, v in ranked]
        for v in untested:
            self._agree(oracle, v)
        defined: list[int] = []
        halfway = (budget.visits + visit_limit) // 2
        for v in hidden:
            if budget.visits < halfway and self._is_defined(oracle, v):
                defined.append(v)
                self._agree(oracle, v)
        for _ in defined:
            oracle.pop()
        kept: list[int] = []
        while untested and budget.visits < visit_limit and self._pairs(untested[-1]) <= _MAX_PAIRS:
            v = untested.pop()
            oracle.pop()
            for other in kept:
                self._agree(oracle, other)
            is_defined = self._is_defined(oracle, v)
            for _ in kept:
                oracle.pop()
            (defined if is_defined else kept).append(v)
        return sorted(set(shown).difference(defined)), defined

    def _agree(self, oracle: Oracle, v: i64) -> None:
        oracle.push(encode(v + 2 * self._count))

    def _is_defined(self, oracle: Oracle, v: i64) -> bool:
        # A switch is only ever forced on by an assumption, so the search may leave them out.
        oracle.conflict_limit = oracle.monitor.conflicts + _CONFLICTS_PER_VARIABLE
        differs = oracle.attempt(encode(v + 3 * self._count), self._searched)
        if differs:
            oracle.pop()
        return differs is not None and not differs

    def _pairs(self, v: i64) -> i64:
        return self._occurrences.length(encode(v)) * self._occurrences.length(encode(-v))

    def _is_linked(self, v: i64) -> bool:
        lists = self._occurrences
        for code in range(2 * v, 2 * v + 2):
            if lists.length(code) > 0 and self._clauses.length(lists.pool[lists.start(code)]) > 1:
                return True
        return False
