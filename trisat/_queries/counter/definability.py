"""Which variables the others define, by Padoa's method.

Variables define v if no two models agree on them but differ on v. So the question is put to two
copies of the clauses. Each variable has three fresh ones: its twin in the second copy, a switch
that makes the two agree, and a switch that makes them differ.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.budget import current_budget
from trisat._core.lists import occurrence_lists
from trisat._core.literals import encode
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses
from trisat._queries.counter.switches import Switches
from trisat._queries.witness import Witness

_CONFLICTS: Final = 30
# A variable with more pairs of clauses to resolve will not be eliminated, so it is not tested.
_MAX_PAIRS: Final = 200


@final
class Definability:
    def __init__(self, clauses: PackedClauses, numbering: Numbering) -> None:
        variable_count = numbering.count()
        self._clauses: Final = clauses
        # What to add to a variable, for its twin and for its switches.
        self._to_twin: Final = numbering.fresh(variable_count) - 1
        self._to_agree: Final = numbering.fresh(variable_count) - 1
        self._to_differ: Final = numbering.fresh(variable_count) - 1
        self.variable_count: Final = numbering.count()
        self._occurrences: Final = occurrence_lists(clauses, variable_count)
        # Without fixed variables and absent ones, which are not worth a test.
        self._tested: Final = [v for v in range(1, variable_count + 1) if self._is_linked(v)]

    def clauses(self) -> PackedClauses:
        """The two copies and their switches."""
        clauses, n, budget = self._clauses, self._to_twin, current_budget()
        result = clauses.copy()
        for clause in range(clauses.count()):
            budget.tick(clauses.length(clause))
            for position in range(clauses.start(clause), clauses.end(clause)):
                literal = clauses.literal(position)
                result.push(literal + n if literal > 0 else literal - n)
            result.close()
        for v in self._tested:
            budget.tick(16)
            twin, agree, differ = v + n, v + self._to_agree, v + self._to_differ
            result.add([v, -twin, -agree])
            result.add([-v, twin, -agree])
            result.add([v, -differ])
            result.add([-twin, -differ])
        return result

    def doubled(self, model: list[int]) -> list[int]:
        """A model of `clauses`, with all the switches off."""
        return model + [x + self._to_twin if x > 0 else x - self._to_twin for x in model]

    def defined(
        self, witness: Witness, counted: list[int], spare: list[int], visit_limit: i64
    ) -> list[int]:
        """Variables, among `spare` or outside `counted`, that the rest of `counted` defines.

        `witness` runs on `clauses`. A variable that cannot be settled counts as not defined.
        """
        tested, budget = set(self._tested), witness.monitor.budget
        searched = self._tested + [v + self._to_twin for v in self._tested]
        switches = Switches(witness, searched, self._to_agree, self._to_differ, _CONFLICTS)
        candidates = {v for v in spare if v in tested and self._pairs(v) <= _MAX_PAIRS}
        switches.push([v for v in counted if v in tested and v not in candidates])
        # The cheapest to eliminate is tested first, while the most are left to define it.
        ranked = [v for _, v in sorted([(self._pairs(v), v) for v in candidates])]
        switches.push(ranked)
        hidden: list[int] = []
        halfway = (budget.visits + visit_limit) // 2
        for v in sorted(tested.difference(counted)):
            if budget.visits < halfway and switches.follows(v):
                hidden.append(v)
                switches.push([v])
        switches.pop(hidden + ranked)
        return hidden + switches.redundant(ranked, visit_limit)

    def _pairs(self, v: i64) -> i64:
        return self._occurrences.length(encode(v)) * self._occurrences.length(encode(-v))

    def _is_linked(self, v: i64) -> bool:
        lists = self._occurrences
        for code in range(2 * v, 2 * v + 2):
            if lists.length(code) > 0 and self._clauses.length(lists.pool[lists.start(code)]) > 1:
                return True
        return False
