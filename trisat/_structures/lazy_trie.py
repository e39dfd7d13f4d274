"""The lazy trie: immutable values that share one mutable index."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import ClassVar, Self

import attrs

from trisat._core import pickles
from trisat._core.clause_set import ClauseSet, check_clause_set
from trisat._core.cnf import Clause, Cnf
from trisat._core.literals import check_literal, check_variable
from trisat._core.packed import PackedClauses
from trisat._structures.versions import Version, of_anything, of_clauses, of_trie
from trisat._trie.diagram import Diagram
from trisat._trie.values import Trie


@attrs.frozen(repr=False, eq=False, getstate_setstate=False)
class LazyTrie(ClauseSet):
    """A trie that is conditioned without being rebuilt. `force()` gives it as a `Trie`.

    A value only notes which literals were assumed and which clauses merged. All values that come
    from one `from_clauses` share one index, which moves to whichever is asked. So in a depth-first
    search a step costs what it propagates, and not the size of the set. Any other order of use
    gives the same answers, and pays for moving further. `eliminate`, `minimize`, `==`, `hash` and
    pickling force the trie.

    >>> t = LazyTrie.from_clauses([[1, 2], [-1, 3], [-3, 4, 5]])
    >>> true, false = t.split(1)
    >>> true.propagate()
    ([3], LazyTrie.from_clauses([[4, 5]]))
    >>> false.force()
    Trie.from_clauses([[2], [-3, 4, 5]])
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    _version: Version | _Half

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]] | ClauseSet) -> Self:
        """The set of `clauses`, in O(literals). Given a `Trie`, it takes that as it is."""
        return cls(of_anything(clauses))

    def force(self) -> Trie:
        """The `Trie` of these clauses. The first call costs one `merge` and one `assume` of tries.

        >>> LazyTrie.from_clauses([[1, 2], [-1, 3]]).set_true(1).force()
        Trie.from_clauses([[3]])
        """
        return self._version.whole().force()

    def clauses(self) -> Iterator[Clause]:
        view = self._version.view()
        return view.clauses() if isinstance(view, Trie) else iter(view.to_cnf())

    def to_cnf(self) -> Cnf:
        return self._version.view().to_cnf()

    @property
    def clause_count(self) -> int:
        view = self._version.view()
        return view.clause_count if isinstance(view, Trie) else super().clause_count

    @property
    def is_empty(self) -> bool:
        return self._version.view().is_empty

    @property
    def has_empty_clause(self) -> bool:
        return self._version.whole().has_empty_clause()

    def stored_size(self) -> int:
        return self._version.whole().trie().node_count

    def variables(self) -> list[int]:
        return self._version.view().variables()

    def units(self) -> list[int]:
        return self._version.view().units()

    def pure_literals(self) -> list[int]:
        return self._version.view().pure_literals()

    def occurrence_counts(self) -> Mapping[int, float]:
        view = self._version.view()
        return view.occurrence_counts() if isinstance(view, Trie) else super().occurrence_counts()

    def first_literal(self) -> int:
        return self._version.view().first_literal()

    def shortest_clause(self) -> Clause | None:
        return self._version.view().shortest_clause()

    def shortest_positive_clause(self) -> Clause | None:
        return self._version.view().shortest_positive_clause()

    def reasons_for(self, trail: Iterable[int]) -> Callable[[int], Clause | None]:
        return self._version.whole().reasons_for(trail)

    def merge(self, other: ClauseSet) -> Self:
        if not isinstance(other, LazyTrie):
            other = LazyTrie.from_clauses(check_clause_set(other))
        return type(self)(self._version.whole().merge(other._version.whole()))

    def unit_subsume(self, literal: int) -> Self:
        return self._half([check_literal(literal)], [])

    def unit_resolve(self, literal: int) -> Self:
        return self._half([], [-check_literal(literal)])

    def set_true(self, variable: int) -> Self:
        return type(self)(self._version.whole().decide(check_variable(variable)))

    def set_false(self, variable: int) -> Self:
        return type(self)(self._version.whole().decide(-check_variable(variable)))

    def assume(self, literals: Iterable[int]) -> Self:
        return type(self)(self._version.whole().assume(literals))

    def propagate(self) -> tuple[list[int], Self]:
        """As `ClauseSet.propagate`. The order of the literals may depend on earlier questions."""
        forced, rest = self._version.whole().propagate()
        return forced, type(self)(rest)

    def eliminate(self, variable: int) -> Self:
        return type(self)(of_trie(self._version.whole().trie().eliminate(check_variable(variable))))

    def bucket_of(self, literal: int) -> Self:
        view = self._version.view()
        if isinstance(view, Trie):
            return type(self)(of_trie(view.bucket_of(literal)))
        return super().bucket_of(literal)

    def minimize(self) -> Self:
        return type(self)(of_trie(self._version.whole().trie().minimize()))

    def __eq__(self, other: object) -> bool:
        return self.force() == other.force() if isinstance(other, LazyTrie) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.force())

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.LazyTrie", 1, self.force()._state())

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    @classmethod
    def _restore(cls, version: int, state: tuple[int, bytes]) -> Self:
        return cls(of_trie(Trie._restore(1, state)))

    @classmethod
    def _for_search(cls, clauses: PackedClauses) -> Self:
        return cls(of_clauses(clauses, Trie._for_search(clauses)))

    def _diagram(self) -> Diagram:
        return self._version.whole().trie()._diagram()

    def _half(self, satisfied: list[int], falsified: list[int]) -> Self:
        version = self._version
        if isinstance(version, _Half):
            true, false = version.satisfied + satisfied, version.falsified + falsified
            if len(true) == 1 and false == [-true[0]]:
                return type(self)(version.before.decide(true[0]))
        return type(self)(_Half(version.whole(), satisfied, falsified))


@attrs.frozen(eq=False)
class _Half:
    """Unit subsumption or unit resolution, put off because the other usually comes next."""

    before: Version
    satisfied: list[int]
    falsified: list[int]

    def whole(self) -> Version:
        return self._restricted

    def view(self) -> Trie | Version:
        return self._restricted.view()

    @cached_property
    def _restricted(self) -> Version:
        return self.before.restrict(self.satisfied, self.falsified)
