"""The clause list: the plainest structure, and the one that the others are tested against."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar, Self

import attrs

from trisat._core import pickles
from trisat._core.budget import current_budget
from trisat._core.clause_set import ClauseSet, check_clause_set, packed_from
from trisat._core.cnf import Clause
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._structures import list_operations
from trisat._structures.list_operations import FALSE, ClauseTuple
from trisat._trie.structural import statuses


@attrs.frozen(repr=False, eq=False, getstate_setstate=False)
class ClauseList(ClauseSet):
    """A clause set as a tuple of clauses, in the order given. An operation costs O(literals).

    It drops only tautologies and repeats, and everything beside the empty clause.

    >>> ClauseList.from_clauses([[2, 1], [1, -2], [1, 2]])
    ClauseList.from_clauses([[1, 2], [1, -2]])
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    # Conditioning may leave repeats here: looking for them each time would slow the search.
    _clauses: ClauseTuple

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]]) -> Self:
        return cls._from_packed(packed_from(clauses))

    def clauses(self) -> Iterator[Clause]:
        return iter(dict.fromkeys(self._clauses))

    @property
    def is_empty(self) -> bool:
        return not self._clauses

    @property
    def has_empty_clause(self) -> bool:
        return self._clauses == FALSE

    def units(self) -> list[int]:
        return sorted(list_operations.units(self._clauses), key=lambda u: (abs(u), -u))

    def merge(self, other: ClauseSet) -> Self:
        if not isinstance(other, ClauseList):
            other = self._from_packed(check_clause_set(other)._packed())
        if self.has_empty_clause or other.has_empty_clause:
            return type(self)(FALSE)
        current_budget().visit(len(self._clauses) + len(other._clauses))
        return type(self)(self._clauses + other._clauses)

    def eliminate(self, variable: int) -> Self:
        # Repeats would multiply in the next resolution.
        return type(self)(tuple(super().eliminate(variable).clauses()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ClauseList):
            return NotImplemented
        return set(self._clauses) == set(other._clauses)

    def __hash__(self) -> int:
        return hash(frozenset(self._clauses))

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.ClauseList", 1, self._clauses)

    @classmethod
    def _restore(cls, version: int, state: ClauseTuple) -> Self:
        return cls(state)

    @classmethod
    def _from_packed(cls, clauses: PackedClauses) -> Self:
        distinct = dict.fromkeys(normalised(clauses).tuples())
        return cls(FALSE if () in distinct else tuple(distinct))

    def _packed(self) -> PackedClauses:
        return list_operations.packed(self._clauses)

    def _restrict(self, satisfied: list[int], falsified: list[int]) -> Self:
        return type(self)(list_operations.restrict(self._clauses, statuses(satisfied, falsified)))

    def _forced(self) -> list[int]:
        return self._look_ahead([])[0]

    def _look_ahead(self, assumed: list[int]) -> tuple[list[int], bool]:
        return list_operations.forced_literals(self._clauses, assumed)

    def _occurrences(self) -> Mapping[int, float]:
        return list_operations.occurrences(self._clauses)
