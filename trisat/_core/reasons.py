"""The clauses that force the literals of a trail, found in one pass over a list."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from trisat._core.budget import current_budget
from trisat._core.cnf import to_packed
from trisat._core.int_map import IntMap
from trisat._core.literals import check_literal_or_zero, check_literals
from trisat._core.packed import PackedClauses


@final
class Reasons:
    """The default of `ClauseSet.reasons_for`. It reads the clauses when it is first called."""

    def __init__(self, to_cnf: Callable[[], object], trail: object) -> None:
        self._to_cnf: Final = to_cnf
        self._trail: Final = check_literals(trail, "the trail")
        self._clauses: PackedClauses | None = None
        # Places count from 1. The conflict comes after the last, as if it were on the trail.
        self._places: Final = IntMap()
        # For each place, the number of its reason, plus one.
        self._found: Final = IntMap()

    def __call__(self, literal: object) -> tuple[int, ...] | None:
        checked = check_literal_or_zero(literal)
        if self._clauses is None:
            self._clauses = self._read(to_packed(self._to_cnf()))
        number = self._found.get(self._places.get(checked) if checked else self._conflict())
        return self._clauses.clause(number - 1) if number != 0 else None

    def _conflict(self) -> i64:
        return self._places.keys.size + 1

    def _read(self, clauses: PackedClauses) -> PackedClauses:
        budget = current_budget()
        for literal in self._trail:
            if self._places.get(literal) == 0:
                self._places.set(literal, self._conflict())
        for clause in range(clauses.count()):
            budget.visit(1)
            place = self._place_explained(clauses, clause)
            if place != 0 and self._found.get(place) == 0:
                self._found.set(place, clause + 1)
        return clauses

    def _place_explained(self, clauses: PackedClauses, clause: i64) -> i64:
        """That of the one literal which is not false, if it comes after the others; else 0."""
        places, conflict = self._places, self._conflict()
        place, latest_false = conflict, i64(0)
        for position in range(clauses.start(clause), clauses.end(clause)):
            falsified_at = places.get(-clauses.literal(position))
            latest_false = max(latest_false, falsified_at)
            if falsified_at == 0:
                if place != conflict or places.get(clauses.literal(position)) == 0:
                    return 0
                place = places.get(clauses.literal(position))
        return place if latest_false < place else i64(0)
