"""What a driver asks of a heuristic."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses
from trisat._core.random import Random
from trisat._engine.assignment import Assignment

# What `choose` gives when the assignment satisfies every clause.
SATISFIED: Final = 0


class Heuristic:
    """It sees the clauses and the assignment, never the structure, so it treats them all alike."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        self.assignment: Final = assignment
        # If not, `choose` gives a positive literal and leaves the sign to the driver.
        self.chooses_sign = True
        # Whether `include` is all that it needs to know of a new clause.
        self.is_incremental = False

    def choose(self) -> i64:
        """The code of an open literal, or SATISFIED. Asked only at a fixed point of propagation."""
        raise NotImplementedError

    def backtrack(self, level: i64) -> None:
        """The assignment is about to go back to `level`."""

    def bump(self, variables: IntVector) -> None:
        """These variables took part in a conflict. Their order may be changed."""

    def outranks(self, variable: i64, other: i64) -> bool:
        """Whether, after a restart, `variable` would surely be chosen before `other`."""
        return False

    def include(self, variable: i64) -> None:
        """A new clause mentions `variable`."""
        raise NotImplementedError

    def enter_mode(self, is_stable: bool) -> None:
        """The search has undone its decisions, and goes on in stable or in focused mode."""

    def adopt(self, older: Heuristic) -> None:
        """Take over what a heuristic of the same kind has learnt about the variables."""

    def activity(self, variable: i64) -> float:
        """The more active of two variables is chosen first."""
        raise NotImplementedError

    def set_activities(self, activities: dict[int, float]) -> None:
        """Those of the other variables become 0."""
        raise NotImplementedError

    def check(self) -> None:
        """Assert the invariants of the heuristic's own structures. For tests."""


def initial_order(clauses: PackedClauses, variable_count: i64, seed: int) -> IntVector:
    """The variables that occur: ascending for seed 0, and otherwise shuffled."""
    occurs = byte_zeros(variable_count + 1)
    for position in range(clauses.literals.size):
        occurs[magnitude(clauses.literal(position))] = 1
    order = IntVector(variable_count)
    for variable in range(1, variable_count + 1):
        if occurs[variable] != 0:
            order.push(variable)
    if seed != 0:
        Random(seed).shuffle(order)
    return order
