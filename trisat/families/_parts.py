"""What the generators share: checks of arguments and sizes, and the at-most-one constraint."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any

from trisat._core.errors import SizeLimitError, UsageError
from trisat._core.literals import MAX_VARIABLE, describe

_MAX_LITERALS = 200_000_000


def whole(name: str, value: Any, least: int, most: int = MAX_VARIABLE) -> int:
    """`value` as a plain int, if it is an integer from `least` to `most`."""
    try:
        number = None if isinstance(value, bool) else operator.index(value)
    except TypeError:
        number = None
    if number is None or not least <= number <= most:
        raise UsageError(f"{name} must be an int from {least} to {most}, not {describe(value)}")
    return number


def check_size(problem: str, literals: int) -> None:
    if literals > _MAX_LITERALS:
        raise SizeLimitError(f"{problem} is too large: it has over {_MAX_LITERALS:,} literals")


def at_most_one(variables: Iterable[int]) -> Iterator[tuple[int, int]]:
    return combinations([-variable for variable in variables], 2)
