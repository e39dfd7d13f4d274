"""A minimal unsatisfiable subset of groups of clauses, by trying to do without each in turn.

A refutation drops all the groups that it did not use: *clause-set refinement*. A model shows that
one group is necessary, and flipping its variables often shows that of others: *model rotation*
(Marques-Silva and Lynce; Belov; Wieringa).
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, u8

from trisat._core.arrays import IntVector, byte_zeros
from trisat._core.int_map import int_set
from trisat._core.lists import occurrence_lists
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import TRUE
from trisat._engine.search import Search

_CANDIDATE: Final = 0
_NECESSARY: Final = 1
_DROPPED: Final = 2
# In place of a group, and of a clause.
HARD: Final = -1
_NONE: Final = -1


@final
class Deletion:
    """The clauses of group g end with the negation of its *selector*, the variable `first + g`.

    The selectors are the last variables. A clause that has none is hard: it is always there.
    """

    def __init__(self, search: Search, clauses: PackedClauses, first: i64) -> None:
        count = search.assignment.variable_count
        self._search: Final = search
        self._clauses: Final = clauses
        self._first: Final = first
        self._occurrences: Final = occurrence_lists(clauses, count)
        self._status: Final = byte_zeros(count + 1 - first)
        # A unit for each selector that has been settled since the last search.
        self._settled: Final = PackedClauses()
        # The model that is being rotated, and the literals of clauses that it has passed through.
        self._is_true: Final = byte_zeros(2 * first)
        self._is_passed: Final = byte_zeros(clauses.literals.size)

    def run(self) -> list[int] | None:
        """The groups, ascending; or None if all of them together have a model."""
        candidates = [int(self._first + group) for group in range(len(self._status))]
        if self._has_model(candidates):
            return None
        candidates = self._refined(candidates)
        while candidates:
            tried = candidates.pop()
            if self._has_model(candidates):
                self._rotate(tried - self._first)
                candidates = [s for s in candidates if self._status[s - self._first] == _CANDIDATE]
            else:
                candidates = self._refined([*candidates, tried])
        return [group for group in range(len(self._status)) if self._status[group] == _NECESSARY]

    def _has_model(self, selectors: list[int]) -> bool:
        search = self._search
        search.add_clauses(self._settled, search.assignment.variable_count)
        self._settled.clear()
        search.assume(selectors)
        return search.run() is True

    def _refined(self, selectors: list[int]) -> list[int]:
        core = int_set(self._search.core)
        for selector in selectors:
            if core.get(selector) == 0:
                self._status[selector - self._first] = _DROPPED
                self._settled.add([-selector])
        return [selector for selector in selectors if core.get(selector) != 0]

    def _keep(self, group: i64) -> None:
        if self._status[group] == _CANDIDATE:
            self._status[group] = _NECESSARY
            self._settled.add([self._first + group])

    def _rotate(self, group: i64) -> None:
        """The search has a model of all groups but this one. Go depth first from there."""
        clauses, values = self._clauses, self._search.assignment.values
        for variable in range(1, self._first):
            self._make_true(2 * variable + i64(values[2 * variable] != TRUE))
        self._keep(group)
        # Pairs of a false clause and the place of its next literal. The one before that is flipped.
        path = IntVector()
        path.push(self._false_clause(group))
        path.push(clauses.start(path.last()))
        while path.size > 0:
            position, clause = path.pop(), path.last()
            if position > clauses.start(clause):
                self._make_true(encode(-clauses.literal(position - 1)))
            if position == clauses.end(clause) - 1:
                path.pop()
                continue
            path.push(position + 1)
            following = self._flip(encode(clauses.literal(position)), self._group_of(clause))
            if following == _NONE:
                continue
            if (
                self._status[self._group_of(following)] == _CANDIDATE
                or not self._is_passed[position]
            ):
                self._is_passed[position] = 1
                self._keep(self._group_of(following))
                path.push(following)
                path.push(clauses.start(following))

    def _flip(self, literal: i64, group: i64) -> i64:
        """Make `literal` true. If that mends `group` and breaks just one other: a clause of it."""
        self._make_true(literal)
        lists, broken = self._occurrences, i64(_NONE)
        self._search.monitor.budget.visit(lists.length(literal ^ 1) + 1)
        for place in range(lists.start(literal ^ 1), lists.end(literal ^ 1)):
            clause = lists.pool[place]
            other = self._group_of(clause)
            if (other == HARD or self._status[other] != _DROPPED) and self._is_false(clause):
                if other == HARD or (broken != _NONE and other != self._group_of(broken)):
                    return _NONE
                broken = clause
        return broken if self._false_clause(group) == _NONE else i64(_NONE)

    def _false_clause(self, group: i64) -> i64:
        lists, unselected = self._occurrences, 2 * (self._first + group) + 1
        self._search.monitor.budget.visit(lists.length(unselected))
        for place in range(lists.start(unselected), lists.end(unselected)):
            if self._is_false(lists.pool[place]):
                return lists.pool[place]
        return _NONE

    def _is_false(self, clause: i64) -> bool:
        """Leaving its selector aside."""
        for position in range(self._clauses.start(clause), self._clauses.end(clause)):
            literal = encode(self._clauses.literal(position))
            if literal < len(self._is_true) and self._is_true[literal] != 0:
                return False
        return True

    def _group_of(self, clause: i64) -> i64:
        return max(-self._clauses.literal(self._clauses.end(clause) - 1) - self._first, HARD)

    def _make_true(self, literal: i64) -> None:
        self._is_true[literal], self._is_true[literal ^ 1] = u8(1), u8(0)


def with_selectors(clauses: PackedClauses, groups: list[int], first: i64) -> PackedClauses:
    """Each clause with the negated selector of its group, unless that is HARD."""
    result = PackedClauses(clauses.count(), clauses.literals.size + clauses.count())
    for clause in range(clauses.count()):
        for position in range(clauses.start(clause), clauses.end(clause)):
            result.push(clauses.literal(position))
        if groups[clause] != HARD:
            result.push(-(first + groups[clause]))
        result.close()
    return result
