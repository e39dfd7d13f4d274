"""What shared and plain tries have in common: the questions that a diagram answers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import ClassVar, Self

from trisat._core import inspection, pickles
from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.cnf import Clause, Cnf
from trisat._core.conditioning import assuming, statuses
from trisat._core.constraint import Constraint
from trisat._core.int_map import IntMap
from trisat._core.literals import check_literal, check_literals
from trisat._trie.building import prefix_tree
from trisat._trie.diagram import END, FIRST_NODE, Diagram
from trisat._trie.propagation import forced_literals

_FALSE = Diagram()
_FALSE.root = END


class DiagramSet(ClauseSet):
    """A clause set that can be written out as a diagram, and read back, in O(nodes)."""

    __slots__ = ()
    _PICKLE_VERSIONS: ClassVar = (1,)

    @abstractmethod
    def _diagram(self, only_positive: bool = False) -> Diagram: ...

    @abstractmethod
    def _restrict(self, status: IntMap) -> Self: ...

    @classmethod
    @abstractmethod
    def _from_diagram(cls, diagram: Diagram) -> Self: ...

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]] | ClauseSet) -> Self:
        """The trie of `clauses`, at the cost of sorting them. A bad literal raises `InputError`.

        It has the same models, but not always the same clauses: repeats, tautologies and clauses
        that extend another are dropped, and two that differ in their last sign become one.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[2, 1], [1, -2], [3, -3]])
        Trie.from_clauses([[1]])
        """
        if hasattr(clauses, "_diagram"):
            # Another trie may have far too many clauses to list.
            return cls._from_diagram(clauses._diagram())
        if isinstance(clauses, Cnf) and clauses.constraints:
            parts = map(cls._of_constraint, clauses.constraints)
            return reduce(cls.merge, parts, cls.from_clauses(clauses.clauses))
        return cls._from_diagram(prefix_tree(packed_from(clauses)))

    @classmethod
    def _of_constraint(cls, constraint: Constraint) -> Self:
        # Imported late, since most programs have no constraint.
        from trisat._trie.constraints import diagrams_of

        return reduce(cls.merge, map(cls._from_diagram, diagrams_of(constraint)))

    def clauses(self) -> Iterator[Clause]:
        """Each clause once, as a tuple sorted by variable. O(nodes), then O(length) a clause."""
        return self._diagram().clauses()

    @property
    def clause_count(self) -> int:
        """The exact number of clauses, however large, in O(nodes) additions."""
        return self._diagram().clause_count()

    @property
    def node_count(self) -> int:
        """The number of `Tr` nodes stored, a shared one counted once. O(nodes).

        >>> from trisat import Trie
        >>> Trie.from_clauses([[1, 3], [2, 3]]).node_count
        3
        """
        return self._diagram().size() - FIRST_NODE

    def to_cnf(self) -> Cnf:
        return Cnf(self._diagram().packed())

    def stored_size(self) -> int:
        return self.node_count

    def variables(self) -> list[int]:
        return sorted({abs(literal) for literal in self._diagram().literals().keys.to_list()})

    def pure_literals(self) -> list[int]:
        return inspection.pure_literals(self._diagram().literals().keys.to_list())

    def occurrence_counts(self) -> Mapping[int, float]:
        return self._diagram().occurrences()

    def shortest_clause(self) -> Clause | None:
        return self._diagram().shortest_clause()

    def shortest_positive_clause(self) -> Clause | None:
        return self._diagram(only_positive=True).shortest_clause()

    def unit_subsume(self, literal: int) -> Self:
        return self._restrict(statuses([check_literal(literal)], []))

    def unit_resolve(self, literal: int) -> Self:
        return self._restrict(statuses([], [-check_literal(literal)]))

    def assume(self, literals: Iterable[int]) -> Self:
        status = assuming(check_literals(literals, "the assumptions"))
        return self._from_diagram(_FALSE) if status is None else self._restrict(status)

    def propagate(self) -> tuple[list[int], Self]:
        """As `ClauseSet.propagate`. It finds the units first, so that a conflict makes no node."""
        literals: list[int] = []
        rest = self
        # Rebuilding resolves clauses, which may give further units.
        while rest.units():
            forced, is_consistent = forced_literals(rest._diagram())
            literals += forced
            rest = rest.assume(forced) if is_consistent else rest._from_diagram(_FALSE)
        return literals, rest

    def _state(self) -> tuple[int, bytes]:
        diagram = self._diagram()
        return diagram.root, pickles.to_bytes(diagram.words)

    @classmethod
    def _restore(cls, version: int, state: tuple[int, bytes]) -> Self:
        diagram = Diagram()
        diagram.root = state[0]
        pickles.load_bytes(diagram.words, state[1])
        return cls._from_diagram(diagram)
