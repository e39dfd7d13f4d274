"""The one walk over a formula, which never recurses, and what it needs of a node."""

from collections.abc import Callable, Iterator
from typing import Any, Protocol, Self, TypeVar

from trisat._core.budget import current_budget


class Node(Protocol):
    """A formula as the printer and the evaluator see it, so that `Formula` can import them."""

    @property
    def operands(self) -> tuple[Self, ...]: ...

    @property
    def _label(self) -> str | bool:
        """A connective's name if there are operands; else an atom's name or a constant's value."""

    @property
    def _parameters(self) -> tuple[int, ...]:
        """The bound of a cardinality, and otherwise nothing."""


N = TypeVar("N", bound=Node)
T = TypeVar("T")


def subformulas(root: N) -> Iterator[N]:
    """Every node once, from left to right, each after its operands."""
    budget = current_budget()
    seen: set[int] = set()
    # None marks that the node beneath it has had its operands visited.
    stack: list[Any] = [root]
    while stack:
        node = stack.pop()
        if node is None:
            budget.tick(20)
            yield stack.pop()
        elif id(node) not in seen:
            seen.add(id(node))
            stack += (node, None, *node.operands[::-1])


def fold(root: N, combine: Callable[[N, list[T]], T]) -> T:
    """Compute `combine(node, the results for its operands)` from the leaves up, once a node."""
    results: dict[int, T] = {}
    for node in subformulas(root):
        results[id(node)] = combine(node, [results[id(operand)] for operand in node.operands])
    return results[id(root)]
