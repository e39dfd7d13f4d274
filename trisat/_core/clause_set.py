"""The persistent algebra of clause sets, which `dp` and `dpll` are written against."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Self

from trisat._core.budget import current_budget
from trisat._core.cnf import Clause, show_clauses, to_packed
from trisat._core.errors import InputError, InputTypeError
from trisat._core.literals import check_literal, check_literals, check_variable, describe
from trisat._core.packed import PackedClauses, pack
from trisat._core.resolution import resolvents


class ClauseSet(ABC):
    """An immutable set of clauses, read as their conjunction.

    A structure must give `from_clauses` and `clauses`. Each other method is defined here in terms
    of those two, at a cost of O(literals) unless it says otherwise; a structure overrides what it
    can do better. A structure may drop or shorten clauses, so long as the models stay the same.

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

    @property
    def clause_count(self) -> int:
        """The exact number of clauses."""
        return sum(1 for _ in self.clauses())

    @property
    def is_empty(self) -> bool:
        """Whether there are no clauses, which makes the set true."""
        return next(self.clauses(), None) is None

    @property
    def has_empty_clause(self) -> bool:
        """Whether the set holds the empty clause, which makes it false."""
        return () in self.clauses()

    def variables(self) -> list[int]:
        """The variables that occur, ascending.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[7, -2]]).variables()
        [2, 7]
        """
        return sorted({abs(literal) for literal in self._literals()})

    def units(self) -> list[int]:
        """The literals of the unit clauses, sorted by variable.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[-3], [1, 2]]).units()
        [-3]
        """
        return sorted((clause[0] for clause in self.clauses() if len(clause) == 1), key=abs)

    def pure_literals(self) -> list[int]:
        """The literals whose negation does not occur, sorted by variable.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, -2], [-1, 3]]).pure_literals()
        [-2, 3]
        """
        literals = set(self._literals())
        return sorted((literal for literal in literals if -literal not in literals), key=abs)

    def merge(self, other: ClauseSet) -> Self:
        """The clauses of both sets: their conjunction. Also written `a & b`.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1]]).merge(Trie.from_clauses([[2, 3]]))
        Trie.from_clauses([[1], [2, 3]])
        """
        return self.from_clauses([*self.clauses(), *check_clause_set(other).clauses()])

    def __and__(self, other: ClauseSet) -> Self:
        return self.merge(other) if isinstance(other, ClauseSet) else NotImplemented

    def unit_subsume(self, literal: int) -> Self:
        """Drop the clauses that hold `literal`.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3]]).unit_subsume(1)
        Trie.from_clauses([[-1, 3]])
        """
        return self._restrict(satisfied=[check_literal(literal)], falsified=[])

    def unit_resolve(self, literal: int) -> Self:
        """Strike the negation of `literal` from every clause.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3]]).unit_resolve(1)
        Trie.from_clauses([[1, 2], [3]])
        """
        return self._restrict(satisfied=[], falsified=[-check_literal(literal)])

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
        satisfied = check_literals(literals, "the assumptions")
        falsified = [-literal for literal in satisfied]
        if not set(satisfied).isdisjoint(falsified):
            return self.from_clauses([[]])
        return self._restrict(satisfied, falsified)

    def propagate(self) -> tuple[list[int], Self]:
        """Apply the unit rule until it no longer applies, and give `(literals, rest)`.

        The literals are consistent, each comes after those that forced it, and `rest` is the set
        under them. After a conflict, `rest` holds the empty clause.
        """
        literals: list[int] = []
        rest = self
        while not rest.has_empty_clause and (forced := rest._forced()):
            current_budget().poll()
            literals += forced
            rest = rest.assume(forced)
        return literals, rest

    def split(self, variable: int | None = None) -> tuple[Self, Self]:
        """`(set_true(variable), set_false(variable))`, on the lowest variable by default.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3]]).split()
        (Trie.from_clauses([[3]]), Trie.from_clauses([[2]]))
        """
        if variable is None and not (variable := abs(self._first_literal())):
            raise InputError("cannot split a clause set that has no variables")
        return self.set_true(variable), self.set_false(variable)

    def eliminate(self, variable: int) -> Self:
        """Replace the clauses that mention `variable` by all their resolvents on it.

        The result holds exactly when the set holds for some value of `variable`. With m clauses
        on one side and n on the other, it may cost O(m·n).

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 2], [-1, 3], [-1, -2]]).eliminate(1)
        Trie.from_clauses([[2, 3]])
        """
        variable = check_variable(variable)
        others = self.unit_subsume(variable).unit_subsume(-variable)
        return others.merge(self._from_packed(resolvents(self._packed(), variable)))

    def stored_size(self) -> int:
        """The literals or nodes that the structure holds: the size that `compare` reports."""
        return self._size()

    def __repr__(self) -> str:
        return f"{type(self).__name__}.from_clauses({self._shown()})"

    # What follows is for the drivers, and for the structures in this package to override.

    @classmethod
    def _from_packed(cls, clauses: PackedClauses) -> Self:
        return cls.from_clauses(clauses.tuples())

    @classmethod
    def _for_search(cls, clauses: PackedClauses) -> Self:
        """As `_from_packed`, for a value that never reaches the user."""
        return cls._from_packed(clauses)

    def _packed(self) -> PackedClauses:
        return pack(self.clauses())

    def _restrict(self, satisfied: list[int], falsified: list[int]) -> Self:
        """Drop the clauses that hold a `satisfied` literal, and strike the `falsified` ones."""
        dropped, struck = set(satisfied), set(falsified)
        return self.from_clauses(
            [literal for literal in clause if literal not in struck]
            for clause in self.clauses()
            if dropped.isdisjoint(clause)
        )

    def _forced(self) -> list[int]:
        """Consistent literals that the unit rule forces: at least one, if there is a unit."""
        return list({abs(literal): literal for literal in self.units()}.values())

    def _look_ahead(self, assumed: list[int]) -> tuple[list[int], bool]:
        """What `assumed` forces, as far as shows without conditioning; and False on a conflict."""
        return [], True

    def _propagate_under(self, assumed: list[int]) -> tuple[list[int], Self]:
        """`assume` and `propagate` at once: one rebuild, and none if there is a conflict."""
        forced, consistent = self._look_ahead(assumed)
        if not consistent:
            return forced, self.from_clauses([[]])
        more, rest = self.assume(assumed + forced).propagate()
        return forced + more, rest

    def _literals(self) -> Iterable[int]:
        return self._occurrences().keys()

    def _occurrences(self) -> Mapping[int, float]:
        """The number of clauses that hold each literal that occurs."""
        return Counter(literal for clause in self.clauses() for literal in clause)

    def _first_literal(self) -> int:
        """A literal of the lowest variable, the positive one if it occurs; 0 if there is none."""
        return min(self._literals(), key=lambda literal: (abs(literal), -literal), default=0)

    def _bucket(self, literal: int) -> Self:
        """The clauses that hold `literal`, with it struck out."""
        holding = (clause for clause in self.clauses() if literal in clause)
        return self.from_clauses([other for other in c if other != literal] for c in holding)

    def _size(self) -> int:
        """The nodes or literals stored."""
        return sum(map(len, self.clauses()))

    def _shown(self) -> str:
        return show_clauses(self.clauses(), self.clause_count)


def check_clause_set(value: object) -> ClauseSet:
    if not isinstance(value, ClauseSet):
        raise InputTypeError(f"expected a clause set, such as a Trie, not {describe(value)}")
    return value


def packed_from(clauses: object) -> PackedClauses:
    """The clauses of a `ClauseSet`, a `Cnf` or an iterable. The result may be shared."""
    return clauses._packed() if isinstance(clauses, ClauseSet) else to_packed(clauses)
