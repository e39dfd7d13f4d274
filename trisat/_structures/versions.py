"""The versions of a lazy trie: which questions go to the shared cursor, and which to a `Trie`.

This is compiled so that Ctrl-C cannot fall between taking the lock and guarding it.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Final, final

from mypy_extensions import i64

from trisat._core import conditioning, inspection
from trisat._core.arrays import IntVector
from trisat._core.clause_set import packed_from
from trisat._core.cnf import Clauses, Cnf, to_packed
from trisat._core.literals import as_list, check_literal_or_zero
from trisat._core.lock import Lock
from trisat._core.numbering import numbered
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses, pack
from trisat._core.reasons import Reasons
from trisat._structures.cursor import Change, Cursor
from trisat._trie.values import End, Trie

# A trie whose clauses have more literals than this for each node is never listed.
_LITERALS_PER_NODE: Final = 64.0
_NO_LITERALS: Final = IntVector(0)


@final
class Root:
    """The first set of a family of versions. `with root as cursor:` takes the lock on their cursor.

    It starts from normalised `clauses` or from a `trie`, and builds the rest when that is needed.
    """

    def __init__(self, clauses: PackedClauses | None, trie: Trie | None) -> None:
        self.origin: Final = Change(None, _NO_LITERALS)
        self.clauses: Final = clauses
        self.cursor: Cursor | None = None
        self._trie = trie
        self._is_listable = clauses is not None
        self._lock: Final = Lock()

    def trie(self) -> Trie:
        if self._trie is None:
            self._trie = Trie.from_clauses(Clauses(to_packed(self.clauses)))
        return self._trie

    def is_listable(self) -> bool:
        if not self._is_listable:
            diagram = self.trie()._diagram()
            self._is_listable = diagram.literal_count() <= _LITERALS_PER_NODE * float(
                diagram.size()
            )
        return self._is_listable

    def __enter__(self) -> Cursor:
        self._lock.acquire()
        try:
            if self.cursor is None:
                listed = to_packed(self.trie().to_cnf())
                # The trie may have lost variables, which a later merge should not find unknown.
                names = (listed if self.clauses is None else self.clauses).variables()
                self.cursor = Cursor(listed, numbered(names.sorted_keys()), self.origin)
            self.cursor.enter()
            return self.cursor
        except BaseException:
            self._lock.release()
            raise

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        # The versions say all that there is to know, so a cursor in doubt is simply built again.
        if error is not None:
            self.cursor = None
        self._lock.release()


@final
class Version:
    """The clauses of `root` and of `merged`, under the literals of `assumed`.

    It is known to have no clause of under `least_length` literals.
    """

    def __init__(self, root: Root, assumed: Change, merged: Change, least_length: i64) -> None:
        self.root: Final = root
        self.assumed: Final = assumed
        self.merged: Final = merged
        self.least_length = least_length
        self._forced: Trie | None = None

    def is_root(self) -> bool:
        return self.assumed.depth == 0 and self.merged.depth == 0

    def whole(self) -> Version:
        """Itself. An operation that has been put off answers this with its result."""
        return self

    def view(self) -> Trie | Version:
        """What answers the questions below: the version itself, unless its trie is at hand."""
        if self.is_root():
            return self.root.trie()
        return End() if self.has_empty_clause() else self

    def force(self) -> Trie:
        """The trie for a user. It is kept, because a trie's hash lasts only as long as the trie."""
        if self._forced is None:
            self._forced = self.trie()._shared()
        return self._forced

    def trie(self) -> Trie:
        clauses = PackedClauses()
        literals: list[int] = []
        for link in self.merged.beyond([]):
            clauses.extend(link.clauses)
        for link in self.assumed.beyond([]):
            literals += link.literals.to_list()
        trie = self.root.trie()
        if clauses.count() > 0:
            trie = trie.merge(Trie.from_clauses(Clauses(clauses)))
        return trie.assume(literals) if literals else trie

    # New versions.

    def assume(self, literals: Iterable[int]) -> Version:
        if self._is_eager():
            return of_trie(self.root.trie().assume(literals))
        items = literals if type(literals) is list else as_list(literals, "the assumptions")
        with self.root as cursor:
            return self._under(cursor.assume(self.assumed, items))

    def decide(self, literal: int) -> Version:
        if self._is_eager():
            return self.assume([literal])
        with self.root as cursor:
            return self._under(cursor.decide(self.assumed, literal))

    def propagate(self) -> tuple[list[int], Version]:
        if self.least_length > 1 or (self.is_root() and not self.root.trie().units()):
            return [], self
        if self._is_eager():
            literals, trie = self.root.trie().propagate()
            return literals, of_trie(trie)
        with self.root as cursor:
            cursor.move_to(self.assumed, self.merged)
            forced, assumed = cursor.propagate()
        return forced, FALSE if assumed is None else Version(self.root, assumed, self.merged, 2)

    def merge(self, other: Version) -> Version:
        """Clauses join a search that is under way. Otherwise the two tries become a new root."""
        if self.root.cursor is not None and other.root.is_listable():
            clauses = other.root.clauses if other.is_root() else None
            if clauses is None:
                clauses = to_packed(other.view().to_cnf())
            if clauses.count() == 0:
                return self
            with self.root as cursor:
                fits = not clauses.has_empty_clause() and cursor.can_merge(self.assumed, clauses)
            if fits:
                merged = Change(self.merged, _NO_LITERALS, clauses)
                return Version(self.root, self.assumed, merged, min(self.least_length, 1))
        return of_trie(self.trie().merge(other.trie()))

    def restrict(self, satisfied: list[int], falsified: list[int]) -> Version:
        """Half of `assume`, which no trail can express."""
        view, status = self.view(), conditioning.statuses(satisfied, falsified)
        if isinstance(view, Version):
            return of_clauses(conditioning.restrict(to_packed(view.to_cnf()), status))
        return of_trie(view._restrict(status))

    def _under(self, assumed: Change | None) -> Version:
        if assumed is None:
            return FALSE
        return self if assumed is self.assumed else Version(self.root, assumed, self.merged, 0)

    def _is_eager(self) -> bool:
        """Whether it is a root that can have no cursor."""
        if not self.is_root() or self.root.cursor is not None:
            return False
        return self.root.trie().has_empty_clause or not self.root.is_listable()

    # Questions. All but the first are asked through `view`.

    def has_empty_clause(self) -> bool:
        if self.least_length > 0:
            return False
        if self.assumed.depth == 0:
            return self.merged.depth == 0 and self.root.trie().has_empty_clause
        return self.units() == [0]

    def units(self) -> list[int]:
        """The empty clause counts as the only unit, 0."""
        if self.least_length > 1:
            return []
        with self.root as cursor:
            cursor.move_to(self.assumed, self.merged)
            units = _units_of_first_set(cursor)
            if cursor.residual.has_merged() and units != [0]:
                merged = cursor.residual.merged()
                both = inspection.in_order(units + inspection.units(merged))
                units = [0] if merged.has_empty_clause() else both
        self.least_length = 0 if units == [0] else 1 if units else 2
        return units.copy()

    @property
    def is_empty(self) -> bool:
        return self.first_literal() == 0

    def first_literal(self) -> int:
        with self.root as cursor:
            cursor.move_to(self.assumed, self.merged)
            return cursor.residual.first_literal()

    def variables(self) -> list[int]:
        return list(dict.fromkeys([abs(literal) for literal in self._literals()]))

    def pure_literals(self) -> list[int]:
        return inspection.pure_literals(self._literals())

    def shortest_clause(self) -> tuple[int, ...] | None:
        return self._shortest(False)

    def shortest_positive_clause(self) -> tuple[int, ...] | None:
        return self._shortest(True)

    def to_cnf(self) -> Cnf:
        with self.root as cursor:
            cursor.move_to(self.assumed, self.merged)
            clauses = cursor.residual.clauses()
        return Cnf(inspection.distinct(clauses))

    def reasons_for(self, trail: object) -> Callable[[int], tuple[int, ...] | None]:
        items = trail.copy() if type(trail) is list else as_list(trail, "the trail")
        return _NotedReasons(self, items).of

    def _literals(self) -> list[int]:
        with self.root as cursor:
            cursor.move_to(self.assumed, self.merged)
            return cursor.residual.literals()

    def _shortest(self, only_positive: bool) -> tuple[int, ...] | None:
        if self.least_length < 2:
            for unit in self.units():
                if unit > 0 or not only_positive:
                    return (unit,)
        with self.root as cursor:
            cursor.move_to(self.assumed, self.merged)
            return cursor.residual.shortest_clause(only_positive)


@final
class _NotedReasons:
    """The reasons that the cursor noted as it propagated, for as long as it stays on `trail`."""

    def __init__(self, version: Version, trail: list[object]) -> None:
        self._version: Final = version
        self._trail: Final = trail
        self._searched: Reasons | None = None
        self._end: Change | None = None
        if version.root.cursor is not None:
            with version.root as cursor:
                self._end = cursor.end_of(version.assumed, version.merged, trail)
        if self._end is None:
            self._search()

    def of(self, literal: object) -> tuple[int, ...] | None:
        version, end, checked = self._version, self._end, check_literal_or_zero(literal)
        if end is not None:
            with version.root as cursor:
                reason = cursor.reason(version.assumed, version.merged, end, checked)
            if reason is not None:
                return reason
        return self._search()(literal)

    def _search(self) -> Reasons:
        if self._searched is None:
            self._searched = Reasons(self._version.view().to_cnf, self._trail)
        return self._searched


def _units_of_first_set(cursor: Cursor) -> list[int]:
    """Work them out from the latest version on the trail whose units are known."""
    link = tip = cursor.assumed[-1]
    literals: list[int] = []
    while link.units is None and link.parent is not None:
        literals += link.literals.to_list()
        link = link.parent
    units = cursor.residual.first_units() if link.units is None else link.units
    if link is not tip:
        units = cursor.residual.units_after(units, literals)
    tip.units = units
    return units


def of_anything(clauses: object) -> Version:
    # The common case comes first, because it is slow to ask about an abstract class.
    if isinstance(clauses, list):
        return of_clauses(normalised(pack(clauses)))
    if isinstance(clauses, Trie):
        return of_trie(clauses)
    if hasattr(clauses, "_diagram"):
        return of_trie(Trie._from_diagram(clauses._diagram()))
    return of_clauses(normalised(packed_from(clauses)))


def of_clauses(clauses: PackedClauses, trie: Trie | None = None) -> Version:
    root = Root(clauses, trie)
    return Version(root, root.origin, root.origin, 0)


def of_trie(trie: Trie) -> Version:
    root = Root(None, trie)
    return Version(root, root.origin, root.origin, 0)


FALSE: Final = of_trie(End())
