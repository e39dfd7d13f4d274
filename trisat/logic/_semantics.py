"""What a formula means under a valuation: evaluation and truth tables."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from trisat._core.errors import InputError, InputTypeError, SizeLimitError
from trisat._core.literals import describe
from trisat.logic._counter import Connectives, counted
from trisat.logic._walk import Node, fold

MAX_TABLE_ATOMS = 20
# A truth table is worked out in blocks of 2**10 rows, with one row in each bit of an int.
_BLOCK_ATOMS = 10
_BITWISE: dict[str | bool, Callable[..., int]] = {
    "Not": lambda a: ~a,
    "And": lambda a, b: a & b,
    "Or": lambda a, b: a | b,
    "Xor": lambda a, b: a ^ b,
    "Implies": lambda a, b: ~a | b,
    "Iff": lambda a, b: ~(a ^ b),
}
BITS = Connectives[int](-1, operator.invert, operator.and_, operator.or_)


def evaluate(formula: Node, values: dict[str, Any]) -> bool:
    return bool(_column(formula, lambda name: _truth_value(values, name)) & 1)


def truth_table(formula: Node, atoms: list[str]) -> Iterator[tuple[dict[str, bool], bool]]:
    if len(atoms) > MAX_TABLE_ATOMS:
        raise SizeLimitError(
            f"a truth table may have at most {MAX_TABLE_ATOMS} atoms, not {len(atoms)}; "
            "ask models or count instead"
        )
    return _rows(formula, atoms[:-_BLOCK_ATOMS], atoms[-_BLOCK_ATOMS:])


def _rows(
    formula: Node, outer: list[str], inner: list[str]
) -> Iterator[tuple[dict[str, bool], bool]]:
    """The `outer` atoms are constant within a block, and the `inner` ones take all their values."""
    block = list(_valuations(inner))
    columns = {name: sum(row[name] << i for i, row in enumerate(block)) for name in inner}
    for fixed in _valuations(outer):
        columns.update((name, -value) for name, value in fixed.items())
        values = _column(formula, columns.__getitem__)
        for i, row in enumerate(block):
            yield fixed | row, bool(values >> i & 1)


def _valuations(atoms: list[str]) -> Iterator[dict[str, bool]]:
    for values in product((False, True), repeat=len(atoms)):
        yield dict(zip(atoms, values, strict=True))


def _column(formula: Node, column_of: Callable[[str], int]) -> int:
    """Evaluate under many valuations at once, one in each bit. So -1 is true under all of them."""

    def combine(node: Node, operands: list[int]) -> int:
        label = node._label
        if node._parameters:
            return counted(label, node._parameters[0], operands, BITS)
        if operands:
            return _BITWISE[label](*operands)
        return column_of(label) if isinstance(label, str) else -label

    return fold(formula, combine)


def _truth_value(values: dict[str, Any], name: str) -> int:
    if name not in values:
        raise InputError(f"the valuation gives no value to the atom {describe(name)}")
    value = values[name]
    if value not in (False, True):
        raise InputTypeError(f"{describe(name)} must be True or False, not {describe(value)}")
    return -1 if value else 0
