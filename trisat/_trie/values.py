"""The tries that users hold: `Nil`, `End` and `Tr`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Self, cast, final

import attrs

from trisat._core import pickles
from trisat._core.clause_set import ClauseSet, check_clause_set
from trisat._core.cnf import show_clauses
from trisat._core.errors import InputError, InputTypeError
from trisat._core.int_map import IntMap
from trisat._core.literals import check_literal, check_variable, check_variables, describe
from trisat._core.packed import PackedClauses
from trisat._trie.building import prefix_tree
from trisat._trie.diagram import END, NIL, Diagram
from trisat._trie.diagram_set import DiagramSet
from trisat._trie.forest import Forest, Root

_FOREST = Forest()


@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class Trie(DiagramSet):
    """A clause set as a trie with shared nodes: one of `Nil()`, `End()` and `Tr(v, p, n, r)`.

    Equal tries are one node, so `==` and `hash` cost O(1), and old versions cost nothing to keep.
    The cost of an operation follows the nodes, not the clauses.

    >>> t = Trie.from_clauses([[1, -2], [2, 3]])
    >>> match t:
    ...     case Tr(v, p, n, r):
    ...         print(v, p, n, r)
    1 Trie.from_clauses([[-2]]) Nil() Trie.from_clauses([[2, 3]])
    """

    _root: Root

    def __new__(cls, *args: object, **kwargs: object) -> Self:
        raise InputTypeError("make a trie with Trie.from_clauses(clauses), Nil(), End() or Tr(...)")

    @property
    def is_empty(self) -> bool:
        """Whether this is `Nil()`. O(1)."""
        return self is _NIL

    @property
    def has_empty_clause(self) -> bool:
        """Whether this is `End()`. O(1)."""
        return self is _END

    def units(self) -> list[int]:
        """The literals of the unit clauses, sorted by variable. O(variables)."""
        return self._root.forest.units(self._root)

    def first_literal(self) -> int:
        """A literal of the lowest variable, the positive one if it occurs; else 0. O(1)."""
        return self._root.forest.first_literal(self._root)

    def bucket_of(self, literal: int) -> Self:
        """The clauses that hold `literal`, with it struck out. It visits the nodes above those."""
        return self._of(self._root.forest.bucket_of(self._root, check_literal(literal)))

    def merge(self, other: ClauseSet) -> Self:
        """The clauses of both sets: their conjunction. Also written `a & b`.

        It visits only the pairs of nodes that both tries reach by the same path.

        >>> Trie.from_clauses([[1, 2]]) & Trie.from_clauses([[1, -2]])
        Trie.from_clauses([[1]])
        """
        a, b = self._roots_with(other)
        return self._of(a.forest.merge(a, b))

    def __or__(self, other: ClauseSet) -> Self:
        """The disjunction: each clause of one with each of the other, free of subsumed clauses.

        >>> Trie.from_clauses([[1], [2]]) | Trie.from_clauses([[-1], [3]])
        Trie.from_clauses([[1, 3], [-1, 2], [2, 3]])
        """
        if not isinstance(other, ClauseSet):
            return NotImplemented
        a, b = self._roots_with(other)
        return self._of(a.forest.product(a, b))

    def minimize(self) -> Self:
        """Drop each clause that another subsumes. Memoised over pairs of nodes.

        >>> Trie.from_clauses([[1, 2, 3], [1, 3]]).minimize()
        Trie.from_clauses([[1, 3]])
        """
        return self._of(self._root.forest.minimize(self._root))

    def eliminate(self, variable: int) -> Self:
        """Resolve on `variable`, all pairs of clauses at once, and drop what is subsumed.

        The result holds exactly when the set holds for some value of `variable`. The cost follows
        the nodes of the result and of its parts, which can be exponentially many.

        >>> Trie.from_clauses([[1, 2], [-2, 3], [1, 3, 4]]).eliminate(2)
        Trie.from_clauses([[1, 3]])
        """
        return self._of(self._root.forest.eliminate(self._root, check_variable(variable)))

    def forget(self, variables: Iterable[int]) -> Self:
        """Eliminate each of `variables`, those with the fewest resolvents first.

        >>> Trie.from_clauses([[-1, 2], [-2, 3], [-3, 4]]).forget([2, 3])
        Trie.from_clauses([[-1, 4]])
        """
        chosen = check_variables(variables, "the variables")
        result = self.minimize()
        count = result.occurrence_counts()
        present = [v for v in chosen if v in count or -v in count]
        for v in sorted(present, key=lambda v: count.get(v, 0) * count.get(-v, 0)):
            result = result.eliminate(v)
        return result

    def to_dot(self, *, max_nodes: int | None = None) -> str:
        """A drawing in Graphviz's DOT, of the `max_nodes` (by default 200) nodes nearest the root.

        A shared node is drawn once. P edges are solid, N dashed and R dotted; those to `Nil()` are
        left out. O(nodes). Where Graphviz is installed, Jupyter shows a trie as this drawing.

        >>> Trie.from_clauses([[1, 3], [2, 3]]).to_dot().count('label="3"')
        1
        """
        # Imported late, because it loads what is needed to run Graphviz.
        from trisat._trie.drawing import MAX_NODES, to_dot

        return to_dot(self._diagram(), MAX_NODES if max_nodes is None else max_nodes)

    def _repr_svg_(self) -> str | None:
        from trisat._trie.drawing import inline_svg

        return inline_svg(self._diagram())

    def __eq__(self, other: object) -> bool:
        return self._root is other._root if isinstance(other, Trie) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._root)

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.Trie", 1, self._state())

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    @classmethod
    def _of(cls, root: Root) -> Self:
        if root.node <= END:
            return cast("Self", _END if root.node == END else _NIL)
        return cast("Self", _handle(Tr, root))

    @classmethod
    def _from_diagram(cls, diagram: Diagram) -> Self:
        return cls._of(_FOREST.load(diagram))

    @classmethod
    def _for_search(cls, clauses: PackedClauses) -> Self:
        return cls._apart(prefix_tree(clauses))

    @classmethod
    def _apart(cls, diagram: Diagram) -> Self:
        """A trie in a store of its own, whose work no other trie or thread can affect.

        Tries of different stores are never `==`, so such a trie must not reach the user.
        """
        return cls._of(Forest().load(diagram))

    def _shared(self) -> Self:
        """The same trie, in the store of the tries that users hold."""
        return self._of(_FOREST.adopt(self._root))

    def _diagram(self, only_positive: bool = False) -> Diagram:
        return self._root.forest.diagram(self._root, only_positive)

    def _roots_with(self, other: ClauseSet) -> tuple[Root, Root]:
        """The roots of both sets, in one forest."""
        if not isinstance(other, Trie):
            other = Trie.from_clauses(check_clause_set(other))
        forest = self._root.forest if isinstance(self, Tr) else other._root.forest
        return forest.adopt(self._root), forest.adopt(other._root)

    def _restrict(self, status: IntMap) -> Self:
        return self._of(self._root.forest.restrict(self._root, status))


@final
class Nil(Trie):
    """The empty clause set, which is true.

    >>> Trie.from_clauses([]) == Nil()
    True
    """

    __slots__ = ()

    def __new__(cls) -> Nil:
        return cast("Nil", _NIL)

    def __repr__(self) -> str:
        return "Nil()"


@final
class End(Trie):
    """The set that holds the empty clause, which is false.

    >>> Trie.from_clauses([[1], [-1]]) == End()
    True
    """

    __slots__ = ()

    def __new__(cls) -> End:
        return cast("End", _END)

    def __repr__(self) -> str:
        return "End()"


@final
class Tr(Trie):
    """`{v ∨ c : c ∈ p} ∪ {¬v ∨ c : c ∈ n} ∪ r`, where the parts have only variables above `v`.

    The constructor normalises, in O(1), so what it gives may be `r` or `End()`.

    >>> Tr(1, End(), Nil(), Tr(2, Nil(), End(), Nil()))
    Trie.from_clauses([[1], [-2]])
    >>> Tr(1, End(), End(), Nil())
    End()
    """

    __slots__ = ()
    __match_args__ = ("v", "p", "n", "r")

    def __new__(cls, v: int, p: Trie, n: Trie, r: Trie) -> Trie:  # type: ignore[misc]
        v = check_variable(v)
        for name, part in (("p", p), ("n", n), ("r", r)):
            if not isinstance(part, Trie):
                raise InputTypeError(f"{name} must be Nil(), End() or a Tr, not {describe(part)}")
            if isinstance(part, Tr) and part.v <= v:
                raise InputError(f"{name} has variable {part.v}, but may have only those above {v}")
        return Trie._of(_FOREST.make(v, p._root, n._root, r._root))

    @property
    def v(self) -> int:
        """The lowest variable."""
        return abs(self.first_literal())

    @property
    def p(self) -> Trie:
        """The clauses that hold `v`, without it."""
        return self._part(0)

    @property
    def n(self) -> Trie:
        """The clauses that hold `-v`, without it."""
        return self._part(1)

    @property
    def r(self) -> Trie:
        """The clauses that do not mention `v`."""
        return self._part(2)

    def _part(self, index: int) -> Trie:
        return Trie._of(self._root.forest.parts(self._root)[index])

    def __repr__(self) -> str:
        return f"Trie.from_clauses({show_clauses(self.clauses(), self.clause_count)})"


def _handle(kind: type[Trie], root: Root) -> Trie:
    handle = object.__new__(kind)
    object.__setattr__(handle, "_root", root)
    return handle


_NIL = _handle(Nil, Root(_FOREST, NIL))
_END = _handle(End, Root(_FOREST, END))
