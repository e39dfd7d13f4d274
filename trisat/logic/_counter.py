"""Counting true operands with AND, OR and NOT, on whatever those are to work on."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from trisat._core.budget import current_budget

T = TypeVar("T")


class Connectives(NamedTuple, Generic[T]):
    true: T
    negate: Callable[[T], T]
    conjoin: Callable[[T, T], T]
    disjoin: Callable[[T, T], T]


def counted(label: str | bool, bound: int, operands: Sequence[T], by: Connectives[T]) -> T:
    """The value of `AtMost`, `AtLeast` or `Exactly`, by a sequential counter."""
    count, budget, false = len(operands), current_budget(), by.negate(by.true)
    least = max(0, bound) if label != "AtMost" else 0
    excess = min(count, bound) + 1 if label != "AtLeast" else count + 1
    if least >= excess:
        return false
    wanted = [k for k in (least, excess) if 0 < k <= count]
    # Item k says that at least k operands so far are true. One that cannot matter is left stale.
    reached = [by.true, *[false] * (count + 1)]
    for seen, operand in enumerate(operands if wanted else (), 1):
        for k in range(min(seen, wanted[-1]), max(0, wanted[0] - (count - seen) - 1), -1):
            budget.tick(20)
            reached[k] = by.disjoin(reached[k], by.conjoin(reached[k - 1], operand))
    return by.conjoin(reached[least], by.negate(reached[excess]))
