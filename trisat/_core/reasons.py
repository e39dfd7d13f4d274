"""The clauses that force the literals of a trail, found in one pass over a list."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.literals import check_literal, check_literals
from trisat._core.packed import PackedClauses


@final
class Reasons:
    """`of` is the function that `ClauseSet.reasons_for` gives."""

    def __init__(self, clauses: PackedClauses, trail: object) -> None:
        literals, budget = check_literals(trail, "the trail"), current_budget()
        places = IntMap(len(literals))
        for literal in literals:
            if places.get(literal) == 0:
                places.set(literal, places.keys.size + 1)
        self._clauses: Final = clauses
        # Places count from 1. The conflict comes after the last, as if it were on the trail.
        self._places: Final = places
        self._conflict: Final = places.keys.size + 1
        # For each place, the number of its reason, plus one.
        self._found: Final = IntMap(len(literals))
        for clause in range(clauses.count()):
            budget.visit(1)
            place = self._place_explained(clause)
            if place != 0 and self._found.get(place) == 0:
                self._found.set(place, clause + 1)

    def of(self, literal: object) -> tuple[int, ...] | None:
        checked = check_literal_or_zero(literal)
        number = self._found.get(self._places.get(checked) if checked else self._conflict)
        return self._clauses.clause(number - 1) if number != 0 else None

    def _place_explained(self, clause: i64) -> i64:
        """That of the one literal which is not false, if it comes after the others; else 0."""
        clauses, places = self._clauses, self._places
        place, latest_false = self._conflict, i64(0)
        for position in range(clauses.start(clause), clauses.end(clause)):
            falsified_at = places.get(-clauses.literal(position))
            latest_false = max(latest_false, falsified_at)
            if falsified_at == 0:
                if place != self._conflict or places.get(clauses.literal(position)) == 0:
                    return 0
                place = places.get(clauses.literal(position))
        return place if latest_false < place else i64(0)


def check_literal_or_zero(value: object) -> i64:
    return i64(0) if type(value) is int and value == 0 else i64(check_literal(value))
