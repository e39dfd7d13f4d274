"""The clause list: the plainest structure, and the one that the others are tested against."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self

import attrs

from trisat._core import conditioning, inspection, pickles, resolution
from trisat._core.budget import current_budget
from trisat._core.clause_set import ClauseSet, check_clause_set, packed_from
from trisat._core.cnf import Clause, Cnf
from trisat._core.conditioning import FALSE, assuming, restrict, statuses
from trisat._core.literals import check_literal, check_literals, check_variable
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses


def _stored(clauses: Any) -> PackedClauses:
    """An operation's result is in form already. A user's clauses are not."""
    if isinstance(clauses, PackedClauses):
        return clauses
    return _as_set(normalised(packed_from(clauses)))


@attrs.frozen(repr=False, eq=False, getstate_setstate=False)
class ClauseList(ClauseSet):
    """A clause set as one array of literals, in the order given. An operation costs O(literals).

    It drops only tautologies and repeats, and everything beside the empty clause.

    >>> ClauseList.from_clauses([[2, 1], [1, -2], [1, 2]])
    ClauseList.from_clauses([[1, 2], [1, -2]])
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    # Conditioning may leave repeats here: looking for them each time would slow the search.
    _clauses: PackedClauses = attrs.field(converter=_stored)

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]]) -> Self:
        return cls(_as_set(normalised(packed_from(clauses))))

    def clauses(self) -> Iterator[Clause]:
        return inspection.distinct(self._clauses).tuples()

    def to_cnf(self) -> Cnf:
        return Cnf(inspection.distinct(self._clauses))

    @property
    def is_empty(self) -> bool:
        return self._clauses.count() == 0

    @property
    def has_empty_clause(self) -> bool:
        return self._clauses.count() == 1 and self._clauses.length(0) == 0

    def units(self) -> list[int]:
        return inspection.units(self._clauses)

    def first_literal(self) -> int:
        return inspection.first_literal(self._clauses)

    def shortest_clause(self) -> Clause | None:
        return inspection.shortest_clause(self._clauses, False)

    def shortest_positive_clause(self) -> Clause | None:
        return inspection.shortest_clause(self._clauses, True)

    def merge(self, other: ClauseSet) -> Self:
        if not isinstance(other, ClauseList):
            other = ClauseList.from_clauses(check_clause_set(other).to_cnf())
        if self.has_empty_clause or other.has_empty_clause:
            return type(self)(FALSE)
        current_budget().visit(self._clauses.count() + other._clauses.count())
        return type(self)(self._clauses.joined(other._clauses))

    def unit_subsume(self, literal: int) -> Self:
        return type(self)(restrict(self._clauses, statuses([check_literal(literal)], [])))

    def unit_resolve(self, literal: int) -> Self:
        return type(self)(restrict(self._clauses, statuses([], [-check_literal(literal)])))

    def assume(self, literals: Iterable[int]) -> Self:
        status = assuming(check_literals(literals, "the assumptions"))
        return type(self)(FALSE if status is None else restrict(self._clauses, status))

    def propagate(self) -> tuple[list[int], Self]:
        forced, rest = conditioning.propagate(self._clauses)
        return forced, type(self)(rest)

    def eliminate(self, variable: int) -> Self:
        # Repeats would multiply in the next resolution.
        return type(self)(_as_set(resolution.eliminate(self._clauses, check_variable(variable))))

    def minimize(self) -> Self:
        return type(self)(resolution.without_subsumed(self._clauses))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ClauseList):
            return NotImplemented
        return set(self._clauses.tuples()) == set(other._clauses.tuples())

    def __hash__(self) -> int:
        return hash(frozenset(self._clauses.tuples()))

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.ClauseList", 1, tuple(self._clauses.tuples()))

    @classmethod
    def _restore(cls, version: int, state: tuple[Clause, ...]) -> Self:
        return cls(state)


def _as_set(clauses: PackedClauses) -> PackedClauses:
    return FALSE if clauses.has_empty_clause() else inspection.distinct(clauses)
