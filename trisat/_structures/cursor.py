"""One mutable trie index that can be moved to any version of a clause set.

This is rerooting (Baker; Conchon and Filliâtre). A version is two chains of changes to the first
set: the clauses that were merged, and the literals that were then assumed. To reach a version, the
cursor undoes each chain as far as it differs, and replays the rest.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Any, Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, int_vector, sort, wide_resized, wide_zeros
from trisat._core.budget import current_budget
from trisat._core.conditioning import assuming
from trisat._core.literals import check_literal, decode, encode
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.trie_index import TrieIndex
from trisat._structures.residual import Residual

_NO_CLAUSES: Final = PackedClauses()


@final
class Change:
    """A link in a chain: some `literals` on variables that were open, or else some `clauses`."""

    def __init__(
        self, parent: Change | None, literals: IntVector, clauses: PackedClauses = _NO_CLAUSES
    ) -> None:
        self.parent: Final = parent
        self.depth: Final[i64] = 0 if parent is None else parent.depth + 1
        self.literals: Final = literals
        self.clauses: Final = clauses
        # What `Residual.units_after` found here, once it has been asked.
        self.units: list[int] | None = None

    def is_at(self, values: list[Any], place: i64) -> bool:
        """Whether `values` has this link's literals from `place` on."""
        if place + self.literals.size > len(values):
            return False
        for i in range(self.literals.size):
            value = values[place + i]
            if type(value) is not int or value != int(self.literals.get(i)):
                return False
        return True

    def is_on(self, chain: list[Change]) -> bool:
        return self.depth < len(chain) and chain[self.depth] is self

    def beyond(self, chain: list[Change]) -> list[Change]:
        """The links up to this one that `chain` lacks, the earliest first."""
        links: list[Change] = []
        link: Change | None = self
        while link is not None and not link.is_on(chain):
            links.append(link)
            link = link.parent
        links.reverse()
        return links


@final
class Cursor:
    """Level k of the assignment is `assumed[k]`. Arguments and results are in the user's literals.

    `numbering` has every variable of `clauses`, in order. After an exception it must be dropped.
    """

    def __init__(self, clauses: PackedClauses, numbering: Numbering, origin: Change) -> None:
        # A unit is watched beside a literal that is always false, so it propagates like the rest.
        self._false: Final = encode(numbering.fresh())
        inner, units, longer = numbering.inner_clauses(clauses), PackedClauses(), PackedClauses()
        for clause in range(inner.count()):
            (units if inner.length(clause) == 1 else longer).add_from(inner, clause)
        index = TrieIndex(longer, numbering.count(), Monitor(current_budget()))
        index.assignment.assign(self._false ^ 1, NO_CLAUSE)
        self.assumed: Final = [origin]
        self.merged: Final = [origin]
        self._numbering: Final = numbering
        self._index: Final = index
        self._assignment: Final = index.assignment
        # How far the trail had been propagated when each level began.
        self._heads: Final = IntVector()
        # How large the arena was when each merge began.
        self._sizes: Final = IntVector()
        # A clause that the trail makes false, if propagation has just found one.
        self._conflict: i64 = NO_CLAUSE
        self._codes: Final = IntVector()
        self._path = wide_zeros(16)
        # The user's literal for each code, so that handing one out makes no new object.
        codes = range(2 * numbering.count() + 2)
        self._literals: Final[list[Any]] = [numbering.outer(decode(code)) for code in codes]
        for clause in range(units.count()):
            self._attach(units.read_codes(clause, self._codes))
        self.residual: Final = Residual(inner, numbering, index)

    def enter(self) -> None:
        """Work under the caller's limits."""
        budget = current_budget()
        if self._index.monitor.budget is not budget:
            self._index.monitor.budget = budget
            self.residual.enter()

    def move_to(self, assumed: Change, merged: Change) -> None:
        if assumed is self.assumed[-1] and merged is self.merged[-1]:
            return
        links = assumed.beyond(self.assumed)
        self._backtrack(assumed.depth - len(links))
        self._hold(merged)
        for link in links:
            self._new_level()
            for i in range(link.literals.size):
                self._assignment.assign(self._code(link.literals.get(i)), NO_CLAUSE)
            self.assumed.append(link)

    def decide(self, assumed: Change, literal: int) -> Change:
        """The chain that goes on with `literal`, unless its variable has gone."""
        self._reach(assumed)
        code = self._code(literal)
        is_gone = code == 0 or self._is_assigned(code, assumed.depth)
        return assumed if is_gone else Change(assumed, filled(1, literal))

    def assume(self, assumed: Change, literals: list[Any]) -> Change | None:
        """The chain that goes on with `literals`, which are not yet checked; None if they clash.

        As far as the trail already goes on with the same literals, its own links are used again.
        So to assume a prefix of the trail is to return to an earlier version.
        """
        link, rest = self._follow(assumed, literals)
        if len(rest) > 1 and assuming(rest) is None:
            return None
        fresh: list[int] = []
        for literal in rest:
            code = self._code(literal)
            if self._is_assigned(code, link.depth):
                is_ours = self._assignment.level_of(code) > assumed.depth
                if is_ours and self._assignment.is_false(code):
                    return None
            elif code != 0:
                fresh.append(literal)
        if len(fresh) > 1:
            fresh = list(dict.fromkeys(fresh))
        return Change(link, int_vector(fresh)) if fresh else link

    def can_merge(self, assumed: Change, clauses: PackedClauses) -> bool:
        """Whether the clauses have only variables that the index knows, and that are still open."""
        self._reach(assumed)
        for position in range(clauses.literals.size):
            code = self._code(clauses.literal(position))
            if code == 0 or self._is_assigned(code, assumed.depth):
                return False
        return True

    def propagate(self) -> tuple[list[int], Change | None]:
        """The forced literals, and the chain that goes on with them, or None after a conflict."""
        assignment, index = self._assignment, self._index
        start, head = assignment.size, index.head
        self._new_level()
        self._conflict = index.propagate()
        forced: list[Any] = []
        literals = IntVector(assignment.size - start)
        for position in range(start, assignment.size):
            code = assignment.at(position)
            if not assignment.is_mark(code):
                forced.append(self._literals[code])
                literals.push(self._numbering.outer(decode(code)))
        if forced:
            self.assumed.append(Change(self.assumed[-1], literals))
        else:
            assignment.level -= 1
            self._heads.pop()
        if self._conflict != NO_CLAUSE:
            index.head = head
            return forced, None
        self.assumed[-1].units = []
        return forced, self.assumed[-1]

    def end_of(self, assumed: Change, merged: Change, trail: list[Any]) -> Change | None:
        """The link at which `trail` ends, if the cursor has just gone that way from `assumed`."""
        link, rest = self._follow(assumed, trail)
        self._hold(merged)
        for literal in rest:
            if self._code(literal) != 0:
                return None
        return link

    def reason(
        self, assumed: Change, merged: Change, end: Change, literal: i64
    ) -> tuple[int, ...] | None:
        """What propagation has noted for a literal between `assumed` and `end`, or for 0."""
        if merged is not self.merged[-1] or not end.is_on(self.assumed):
            return None
        code, segment = self._code(literal), i64(NO_CLAUSE)
        if literal == 0 and end is self.assumed[-1]:
            segment = self._conflict
        elif self._is_assigned(code, end.depth) and self._assignment.is_true(code):
            segment = self._assignment.reason_for(code)
        if segment == NO_CLAUSE or self._is_assigned(code, assumed.depth):
            return None
        return self._clause_through(segment, assumed.depth)

    def _clause_through(self, segment: i64, depth: i64) -> tuple[int, ...]:
        """The clause that a segment is part of, as it reads at level `depth`."""
        arena, assignment, waiting = self._index.arena, self._assignment, self._codes
        waiting.size, length = 0, i64(0)
        waiting.push(segment)
        while waiting.size > 0:
            segment = waiting.pop()
            if length + arena.length(segment) > len(self._path):
                self._path = wide_resized(self._path, 2 * (length + arena.length(segment)))
            for i in range(arena.length(segment)):
                code = arena.literal(segment, i)
                if assignment.is_mark(code):
                    if assignment.is_false(code):
                        waiting.push(assignment.reason_for(code))
                elif assignment.level_of(code) > depth:
                    self._path[length] = code
                    length += 1
        sort(self._path, 0, length, self._index.monitor.budget)
        return tuple([self._literals[self._path[i]] for i in range(length)])

    def _code(self, literal: i64) -> i64:
        """0 for a variable that the index does not know."""
        return encode(self._numbering.inner(literal))

    def _is_assigned(self, code: i64, depth: i64) -> bool:
        return not self._assignment.is_open(code) and self._assignment.level_of(code) <= depth

    # The chain of literals.

    def _reach(self, assumed: Change) -> None:
        """Make `assumed` a prefix of the trail."""
        if not assumed.is_on(self.assumed):
            self.move_to(assumed, self.merged[-1])

    def _follow(self, assumed: Change, literals: list[Any]) -> tuple[Change, list[int]]:
        """Go down the trail from `assumed` while it repeats `literals`. Check and give the rest."""
        self._reach(assumed)
        link = assumed
        unknown: list[Any] = []
        place: i64 = 0
        while link.depth + 1 < len(self.assumed) and place < len(literals):
            following = self.assumed[link.depth + 1]
            if following.is_at(literals, place):
                link, place = following, place + following.literals.size
            elif self._code(check_literal(literals[place])) == 0:
                unknown.append(literals[place])
                place += 1
            else:
                break
        unknown += literals[place:]
        return link, [check_literal(value) for value in unknown]

    def _new_level(self) -> None:
        self._heads.push(self._index.head)
        self._assignment.new_level()

    def _backtrack(self, level: i64) -> None:
        if level < self._assignment.level:
            self.residual.backtrack(level)
            self._index.backtrack(level)
            self._index.head = self._heads.get(level)
            self._heads.size, self._conflict = level, NO_CLAUSE
            del self.assumed[level + 1 :]

    # The chain of clauses.

    def _hold(self, merged: Change) -> None:
        """Have just the clauses of `merged` in the index, beside the first set."""
        if merged is self.merged[-1]:
            return
        links = merged.beyond(self.merged)
        shared = merged.depth - len(links)
        if shared < self._sizes.size:
            self._index.forget_from(self._sizes.get(shared))
            self._sizes.size, self._conflict = shared, NO_CLAUSE
            del self.merged[shared + 1 :]
        for link in links:
            self._sizes.push(self._index.arena.size)
            clauses, codes = link.clauses, self._codes
            for clause in range(clauses.count()):
                self._index.monitor.budget.visit(1)
                codes.size = 0
                for position in range(clauses.start(clause), clauses.end(clause)):
                    codes.push(self._code(clauses.literal(position)))
                self._attach(codes)
            self.merged.append(link)

    def _attach(self, codes: IntVector) -> None:
        """Watch the two literals that would be freed first by backtracking."""
        if codes.size == 1:
            codes.push(self._false)
        for watch in range(2):
            for i in range(watch + 1, codes.size):
                if self._false_from(codes.get(i)) > self._false_from(codes.get(watch)):
                    better = codes.get(i)
                    codes.set(i, codes.get(watch))
                    codes.set(watch, better)
        self._index.watch(codes)
        if self._assignment.is_false(codes.get(1)):
            self._propagate_again_from(codes.get(1) ^ 1)

    def _false_from(self, code: i64) -> i64:
        """The level at which a literal became false; above all levels if it has not."""
        if self._assignment.is_false(code):
            return self._assignment.level_of(code)
        return self._assignment.level + 1

    def _propagate_again_from(self, code: i64) -> None:
        """A new clause has missed this literal, also for each level that we may go back to."""
        level = self._assignment.level_of(code)
        position = self._assignment.end_of(level) - 1
        while self._assignment.at(position) != code:
            position -= 1
        self._index.head = min(self._index.head, position)
        for later in range(level, self._heads.size):
            self._heads.set(later, min(self._heads.get(later), position))
