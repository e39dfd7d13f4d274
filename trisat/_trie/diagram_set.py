"""What shared and plain tries have in common: the questions that a diagram answers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar, Self

from trisat._core import pickles
from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.cnf import Clause
from trisat._core.packed import PackedClauses
from trisat._trie.building import prefix_tree
from trisat._trie.diagram import FIRST_NODE, Diagram
from trisat._trie.propagation import forced_literals


class DiagramSet(ClauseSet):
    """A clause set that can be written out as a diagram, and read back, in O(nodes)."""

    __slots__ = ()
    _PICKLE_VERSIONS: ClassVar = (1,)

    @abstractmethod
    def _diagram(self) -> Diagram: ...

    @classmethod
    @abstractmethod
    def _from_diagram(cls, diagram: Diagram) -> Self: ...

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]]) -> Self:
        """The trie of `clauses`, at the cost of sorting them. A bad literal raises `InputError`.

        It has the same models, but not always the same clauses: repeats, tautologies and clauses
        that extend another are dropped, and two that differ in their last sign become one.

        >>> from trisat import Trie
        >>> Trie.from_clauses([[2, 1], [1, -2], [3, -3]])
        Trie.from_clauses([[1]])
        """
        return cls._from_packed(packed_from(clauses))

    @classmethod
    def _from_packed(cls, clauses: PackedClauses) -> Self:
        return cls._from_diagram(prefix_tree(clauses))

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

    def _packed(self) -> PackedClauses:
        return self._diagram().packed()

    def _forced(self) -> list[int]:
        return self._look_ahead([])[0] if self.units() else []

    def _look_ahead(self, assumed: list[int]) -> tuple[list[int], bool]:
        return forced_literals(self._diagram(), assumed)

    def _literals(self) -> Iterable[int]:
        return self._diagram().literals().keys.to_list()

    def _occurrences(self) -> Mapping[int, float]:
        return self._diagram().occurrences()

    def _size(self) -> int:
        return self.node_count

    def _state(self) -> tuple[int, bytes]:
        diagram = self._diagram()
        return diagram.root, pickles.to_bytes(diagram.words)

    @classmethod
    def _restore(cls, version: int, state: tuple[int, bytes]) -> Self:
        diagram = Diagram()
        diagram.root = state[0]
        pickles.load_bytes(diagram.words, state[1])
        return cls._from_diagram(diagram)
