"""Linear and parity constraints, as they were written. A clause set can be a constraint too."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar

import attrs

from trisat._core import pickles
from trisat._core.errors import InputError, InputTypeError
from trisat._core.int_map import IntMap
from trisat._core.literals import as_list, check_literals, describe


class Constraint(ABC):
    """What a formula may hold beside its clauses."""

    __slots__ = ()

    @abstractmethod
    def variables(self) -> list[int]: ...

    @abstractmethod
    def _holds(self, true: IntMap) -> bool:
        """`true` maps a literal of each of its variables to 1."""


@attrs.frozen
class Linear(Constraint):
    """The weights of the true literals add up to `least` or more, and to `most` or less."""

    _PICKLE_VERSIONS: ClassVar = (1,)
    literals: tuple[int, ...]
    weights: tuple[int, ...]
    least: int | None
    most: int | None

    def variables(self) -> list[int]:
        return list(map(abs, self.literals))

    def _holds(self, true: IntMap) -> bool:
        total = sum(map(operator.mul, self.weights, map(true.get, self.literals)))
        is_short = self.least is not None and total < self.least
        return not is_short and (self.most is None or total <= self.most)

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat._core.constraint.Linear", 1, attrs.astuple(self))

    @classmethod
    def _restore(cls, version: int, state: Any) -> Linear:
        return cls(*state)


@attrs.frozen
class Parity(Constraint):
    """The number of true literals is odd, or else even."""

    _PICKLE_VERSIONS: ClassVar = (1,)
    literals: tuple[int, ...]
    is_odd: bool = True

    def variables(self) -> list[int]:
        return list(map(abs, self.literals))

    def row(self) -> tuple[list[int], bool]:
        """The same over sorted, distinct variables: a repeat cancels, and a negation flips."""
        members: set[int] = set()
        for literal in self.literals:
            members ^= {abs(literal)}
        return sorted(members), self.is_odd ^ (sum(x < 0 for x in self.literals) % 2 == 1)

    def _holds(self, true: IntMap) -> bool:
        return sum(map(true.get, self.literals)) % 2 == self.is_odd

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat._core.constraint.Parity", 1, attrs.astuple(self))

    @classmethod
    def _restore(cls, version: int, state: Any) -> Parity:
        return cls(*state)


def new_linear(
    literals: Iterable[int], relation: str, bound: int, weights: Iterable[int] | None = None
) -> Linear:
    """Check a user's arguments. `relation` is "<=", ">=" or "="."""
    checked = check_literals(literals, "the literals")
    if weights is None:
        numbers = [1] * len(checked)
    elif isinstance(weights, dict | set | frozenset):
        raise InputTypeError(f"the weights must be in the literals' order, not {describe(weights)}")
    else:
        numbers = [check_integer(weight, "a weight") for weight in as_list(weights, "the weights")]
    if len(numbers) != len(checked):
        raise InputError(f"there are {len(checked)} literals, but {len(numbers)} weights")
    return linear(checked, numbers, relation, check_integer(bound, "the bound"))


def linear(literals: Iterable[int], weights: Iterable[int], relation: str, bound: int) -> Linear:
    """As `new_linear`, unchecked. `relation` may also be "<" or ">"."""
    least = None if "<" in relation else bound + (relation == ">")
    most = None if ">" in relation else bound - (relation == "<")
    return Linear(tuple(literals), tuple(weights), least, most)


def new_parity(literals: Iterable[int], is_odd: object) -> Parity:
    if is_odd not in (False, True):
        raise InputTypeError(f"the parity must be True or False, not {describe(is_odd)}")
    return Parity(tuple(check_literals(literals, "the literals")), bool(is_odd))


def check_integer(value: Any, what: str) -> int:
    try:
        return int(operator.index(value))
    except TypeError:
        raise InputTypeError(f"{what} must be an int, not {describe(value)}") from None


def check_constraints(values: Iterable[Constraint]) -> tuple[Constraint, ...]:
    if isinstance(values, Constraint):
        return (values,)
    if not isinstance(values, Iterable):
        raise InputTypeError(f"the constraints must be an iterable, not {describe(values)}")
    constraints = tuple(values)
    for value in constraints:
        if not isinstance(value, Constraint):
            raise InputTypeError(f"a constraint must be a clause set, not {describe(value)}")
    return constraints


def with_variables_of(constraints: Iterable[Constraint], variables: IntMap) -> IntMap:
    """Add theirs to `variables`, each mapped to 1."""
    for variable in set().union(*[constraint.variables() for constraint in constraints]):
        variables.set(variable, 1)
    return variables
