"""The persistent algebra of clause sets, which `dp`, `dpll` and `cdcl` are written against."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Self, TypeVar

from trisat._core import inspection, resolution
from trisat._core.budget import current_budget
from trisat._core.cnf import Clause, Clauses, Cnf, show_clauses, to_packed
from trisat._core.conditioning import FALSE, assuming, restrict, statuses
from trisat._core.constraint import Constraint
from trisat._core.errors import InputError, InputTypeError
from trisat._core.int_map import IntMap
from trisat._core.literals import (
    check_literal,
    check_literals,
    check_variable,
    describe,
)
from trisat._core.packed import PackedClauses
from trisat._core.reasons import Reasons

_Set = TypeVar("_Set", bound="ClauseSet")


class ClauseSet(Constraint):
    """An immutable set of clauses, read as their conjunction.

    A structure must give `from_clauses` and `clauses`. Each other method is defined here in terms
    of those two, at a cost of O(literals) unless it says otherwise; a structure overrides what it
    can do better. The drivers need nothing else.
    A structure may drop or shorten clauses, so long as the models stay the same.

    >>> from trisat import Trie
    >>> t = Trie.from_clauses([[1], [-1, 2], [-2, 3, 4]])
    >>> t.propagate()
    ([1, 2], Trie.from_clauses([[3, 4]]))
    """

    __slots__ = ()

    @classmethod
    @abstractmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]]) -> Self:
        """The set of `clauses`, without tautologies. A bad literal raises `InputError`."""

    @abstractmethod
    def clauses(self) -> Iterator[Clause]:
        """Each clause once, lazily, as a tuple sorted by variable."""

    def to_cnf(self) -> Cnf:
        """The same clauses as `clauses()`, all at once. The other defaults read them from here.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[2, -1]]).to_cnf()
        Cnf([[-1, 2]], variable_count=2)
        """
        return Cnf(self.clauses())

    @property
    def clause_count(self) -> int:
        """The exact number of clauses."""
        return packed_from(self).count()

    @property
    def is_empty(self) -> bool:
        """Whether there are no clauses, which makes the set true."""
        return next(self.clauses(), None) is None

    @property
    def has_empty_clause(self) -> bool:
        """Whether the set holds the empty clause, which makes it false."""
        return () in self.clauses()

    def stored_size(self) -> int:
        """The literals or nodes that the structure holds: the size that `compare` reports.

        >>> from trisat import ClauseList
        >>> ClauseList.from_clauses([[1, 2], [1, 3]]).stored_size()
        4
        """
        return packed_from(self).literals.size

    def variables(self) -> list[int]:
        """The variables that occur, ascending.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[7, -2]]).variables()
        [2, 7]
        """
        return packed_from(self).variables().sorted_keys().to_list()

    def units(self) -> list[int]:
        """The literals of the unit clauses, sorted by variable.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[-3], [1, 2]]).units()
        [-3]
        """
        return inspection.units(packed_from(self))

    def pure_literals(self) -> list[int]:
        """The literals whose negation does not occur, sorted by variable.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, -2], [-1, 3]]).pure_literals()
        [-2, 3]
        """
        return inspection.pure_literals(list(self.occurrence_counts()))

    def occurrence_counts(self) -> Mapping[int, float]:
        """The number of clauses that hold each literal that occurs. Beyond 2**53 it is rough.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, -2], [1, 3]]).occurrence_counts()[1]
        2.0
        """
        return inspection.occurrence_counts(packed_from(self))

    def first_literal(self) -> int:
        """A literal of the lowest variable, the positive one if it occurs; 0 if there is none.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[3, 4], [-2, 5]]).first_literal()
        -2
        """
        return inspection.first_literal(packed_from(self))

    def shortest_clause(self) -> Clause | None:
        """A clause with the fewest literals, or None if there is no clause.

        Of several it is the first in the order of literals 1, -1, 2, -2 and so on, so that every
        structure gives the same one.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2, 3], [3, 4], [-2, 5]]).shortest_clause()
        (-2, 5)
        """
        return inspection.shortest_clause(packed_from(self), False)

    def shortest_positive_clause(self) -> Clause | None:
        """As `shortest_clause`, among those that have no negative literal.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2, 3], [3, 4], [-2, 5]]).shortest_positive_clause()
        (3, 4)
        """
        return inspection.shortest_clause(packed_from(self), True)

    def reasons_for(self, trail: Iterable[int]) -> Callable[[int], Clause | None]:
        """A function from a literal of `trail` to a clause that forces it, given those before it.

        For 0 it gives a clause that the whole trail makes false. Where there is no such clause it
        gives None, and where there are several it may give any.

        >>> from trisat import Trie
        >>> reason = Trie.from_clauses([[-1, 2], [-2, 3], [-1, -3]]).reasons_for([1, 2, 3])
        >>> reason(1), reason(3), reason(0)
        (None, (-2, 3), (-1, -3))
        """
        return Reasons(self.to_cnf, trail)

    def merge(self, other: ClauseSet) -> Self:
        """The clauses of both sets: their conjunction. Also written `a & b`.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1]]).merge(Trie.from_clauses([[2, 3]]))
        Trie.from_clauses([[1], [2, 3]])
        """
        return _like(self, packed_from(self).joined(packed_from(check_clause_set(other))))

    def __and__(self, other: ClauseSet) -> Self:
        return self.merge(other) if isinstance(other, ClauseSet) else NotImplemented

    def unit_subsume(self, literal: int) -> Self:
        """Drop the clauses that hold `literal`.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3]]).unit_subsume(1)
        Trie.from_clauses([[-1, 3]])
        """
        return _like(self, restrict(packed_from(self), statuses([check_literal(literal)], [])))

    def unit_resolve(self, literal: int) -> Self:
        """Strike the negation of `literal` from every clause.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3]]).unit_resolve(1)
        Trie.from_clauses([[1, 2], [3]])
        """
        return _like(self, restrict(packed_from(self), statuses([], [-check_literal(literal)])))

    def set_true(self, variable: int) -> Self:
        """The set as it reads when `variable` is true: `assume([variable])`."""
        return self.assume([check_variable(variable)])

    def set_false(self, variable: int) -> Self:
        """The set as it reads when `variable` is false: `assume([-variable])`."""
        return self.assume([-check_variable(variable)])

    def assume(self, literals: Iterable[int]) -> Self:
        """The set as it reads when all `literals` are true, in one pass. False if they clash.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3, 4, 5]]).assume([1, -4])
        Trie.from_clauses([[3, 5]])
        """
        status = assuming(check_literals(literals, "the assumptions"))
        return _like(self, FALSE if status is None else restrict(packed_from(self), status))

    def propagate(self) -> tuple[list[int], Self]:
        """Apply the unit rule until it no longer applies, and give `(literals, rest)`.

        The literals are consistent, each comes after those that forced it, and `rest` is the set
        under them. After a conflict, `rest` holds the empty clause.
        """
        literals: list[int] = []
        rest = self
        while not rest.has_empty_clause and (units := rest.units()):
            current_budget().poll()
            forced = list({abs(literal): literal for literal in units}.values())
            literals += forced
            rest = rest.assume(forced)
        return literals, rest

    def split(self, variable: int | None = None) -> tuple[Self, Self]:
        """`(set_true(variable), set_false(variable))`, on the lowest variable by default.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3]]).split()
        (Trie.from_clauses([[3]]), Trie.from_clauses([[2]]))
        """
        if variable is None and not (variable := abs(self.first_literal())):
            raise InputError(
                "cannot split a clause set that has no variables; "
                "test is_empty and has_empty_clause first"
            )
        return self.set_true(variable), self.set_false(variable)

    def eliminate(self, variable: int) -> Self:
        """Replace the clauses that mention `variable` by all their resolvents on it.

        The result holds exactly when the set holds for some value of `variable`. With m clauses
        on one side and n on the other, it may cost O(m·n).

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3], [-1, -2]]).eliminate(1)
        Trie.from_clauses([[2, 3]])
        """
        return _like(self, resolution.eliminate(packed_from(self), check_variable(variable)))

    def bucket_of(self, literal: int) -> Self:
        """The clauses that hold `literal`, with it struck out.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-2, 3], [2, 4]]).bucket_of(2)
        Trie.from_clauses([[1], [4]])
        """
        return _like(self, resolution.bucket(packed_from(self), check_literal(literal)))

    def minimize(self) -> Self:
        """Drop each clause that another subsumes. At worst it compares every pair of clauses.

        >>> from trisat import ClauseList
        >>> ClauseList.from_clauses([[1, 2, 3], [1, 3]]).minimize()
        ClauseList.from_clauses([[1, 3]])
        """
        return _like(self, resolution.without_subsumed(packed_from(self)))

    def __repr__(self) -> str:
        shown = show_clauses(self.clauses(), self.clause_count)
        return f"{type(self).__name__}.from_clauses({shown})"

    def _holds(self, true: IntMap) -> bool:
        return self.assume(true.keys.to_list()).is_empty

    @classmethod
    def _for_search(cls, clauses: PackedClauses) -> Self:
        """The set that a search starts from. A shared trie gets a store of its own here."""
        return cls.from_clauses(Clauses(clauses))


def _like(value: _Set, clauses: PackedClauses) -> _Set:
    return value.from_clauses(Clauses(clauses))


def check_clause_set(value: object) -> ClauseSet:
    if not isinstance(value, ClauseSet):
        raise InputTypeError(f"expected a clause set, such as a Trie, not {describe(value)}")
    return value


def packed_from(clauses: object) -> PackedClauses:
    """The clauses of a `ClauseSet`, a `Cnf` or an iterable. The result may be shared."""
    return to_packed(clauses.to_cnf() if isinstance(clauses, ClauseSet) else clauses)
