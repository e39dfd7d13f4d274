"""Cardinality, linear and parity constraints, each a `Trie` with no helper variable.

>>> from trisat import count
>>> count(at_most([1, 2, 3], 1) & xor([3, 4]))
4

The literals and weights mean what arithmetic says: a literal counts 1 if it is true and otherwise
0, as often as it is listed. A variable that does not matter is left out of the trie, so give
`count` and `models` their `variables`. A trie that would be too large raises `SizeLimitError`.
"""

from __future__ import annotations

from collections.abc import Iterable

from trisat._core.constraint import new_linear, new_parity
from trisat._trie.values import Trie

__all__ = ["at_least", "at_most", "exactly", "xor"]


def at_most(literals: Iterable[int], bound: int, *, weights: Iterable[int] | None = None) -> Trie:
    """At most `bound` of the literals are true; or their integer `weights` add up to at most that.

    With n literals and no weights it has (bound + 1)(n - bound) nodes, and costs as much. With
    weights it may have n times `bound`, and a large one keeps some subsumed clauses.

    >>> at_most([1, 2, -3], 1)
    Trie.from_clauses([[-1, -2], [-1, 3], [-2, 3]])
    >>> at_most([1, 2, 3], 4, weights=[2, 2, 3])
    Trie.from_clauses([[-1, -3], [-2, -3]])
    """
    return Trie._of_constraint(new_linear(literals, "<=", bound, weights))


def at_least(literals: Iterable[int], bound: int, *, weights: Iterable[int] | None = None) -> Trie:
    """At least `bound` of the literals are true. Weights and cost are as for `at_most`.

    >>> at_least([1, 2, 3], 2)
    Trie.from_clauses([[1, 2], [1, 3], [2, 3]])
    """
    return Trie._of_constraint(new_linear(literals, ">=", bound, weights))


def exactly(literals: Iterable[int], bound: int, *, weights: Iterable[int] | None = None) -> Trie:
    """Exactly `bound` of the literals are true: `at_most` and `at_least`, at the cost of both.

    >>> exactly([1, 2], 1)
    Trie.from_clauses([[1, 2], [-1, -2]])
    """
    return Trie._of_constraint(new_linear(literals, "=", bound, weights))


def xor(literals: Iterable[int], *, odd: bool = True) -> Trie:
    """An odd number of the literals is true; or without `odd`, an even number. Two nodes each.

    >>> xor([1, 2], odd=False)
    Trie.from_clauses([[1, -2], [-1, 2]])
    """
    return Trie._of_constraint(new_parity(literals, odd))
