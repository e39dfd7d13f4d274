"""What a formula means under a valuation: evaluation, truth tables and substitution."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import Any

from trisat._core.errors import InputError, InputTypeError, SizeLimitError
from trisat._core.literals import describe
from trisat.logic._formula import (
    And,
    Atom,
    Constant,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
    check_formula,
    fold,
)

MAX_TABLE_ATOMS = 20
# A truth table is worked out in blocks of 2**10 rows, with one row in each bit of an int.
_BLOCK_ATOMS = 10
_BITWISE: dict[type[Formula], Callable[..., int]] = {
    Not: lambda a: ~a,
    And: lambda a, b: a & b,
    Or: lambda a, b: a | b,
    Xor: lambda a, b: a ^ b,
    Implies: lambda a, b: ~a | b,
    Iff: lambda a, b: ~(a ^ b),
}


def evaluate(formula: Formula, valuation: Mapping[str, bool]) -> bool:
    values = _by_name(valuation)
    return bool(_column(formula, lambda name: _truth_value(values, name)) & 1)


def truth_table(formula: Formula) -> Iterator[tuple[dict[str, bool], bool]]:
    atoms = formula.atoms()
    if len(atoms) > MAX_TABLE_ATOMS:
        raise SizeLimitError(
            f"a truth table may have at most {MAX_TABLE_ATOMS} atoms, not {len(atoms)}; "
            "ask models or count instead"
        )
    return _rows(formula, atoms[:-_BLOCK_ATOMS], atoms[-_BLOCK_ATOMS:])


def _rows(
    formula: Formula, outer: list[str], inner: list[str]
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


def _column(formula: Formula, column_of: Callable[[str], int]) -> int:
    """Evaluate under many valuations at once, one in each bit. So -1 is true under all of them."""

    def combine(node: Formula, operands: list[int]) -> int:
        if isinstance(node, Atom):
            return column_of(node.name)
        if isinstance(node, Constant):
            return -node.value
        return _BITWISE[type(node)](*operands)

    return fold(formula, combine)


def _truth_value(values: dict[str, Any], name: str) -> bool:
    if name not in values:
        raise InputError(f"the valuation gives no value to the atom {describe(name)}")
    value = values[name]
    if value not in (False, True):
        raise InputTypeError(f"{describe(name)} must be True or False, not {describe(value)}")
    return bool(value)


def substitute(formula: Formula, replacements: Mapping[str, Formula | bool]) -> Formula:
    replacing = {name: check_formula(new) for name, new in _by_name(replacements).items()}

    def combine(node: Formula, operands: list[Formula]) -> Formula:
        if isinstance(node, Atom):
            return replacing.get(node.name, node)
        return type(node)(*operands) if operands else node

    return fold(formula, combine)


def _by_name(mapping: object) -> dict[str, Any]:
    """Keys may be atoms too. Any other key would match nothing, and so hide a mistake."""
    if not isinstance(mapping, Mapping):
        raise InputTypeError(f"expected a dict by atom name, not {describe(mapping)}")
    return {(k if isinstance(k, Atom) else Atom(k)).name: value for k, value in mapping.items()}
