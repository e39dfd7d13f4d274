"""Literals. Users write them signed, as `3` and `-3`; engines index arrays by their codes."""
# Compiled by mypyc.

from __future__ import annotations

import operator
import reprlib
import warnings
from typing import Any, Final

from mypy_extensions import i64

from trisat._core.errors import InputError, InputTypeError, InputWarning

MAX_VARIABLE: Final = 2**31 - 2


def encode(literal: i64) -> i64:
    """`2v` for `v`, and `2v + 1` for `-v`: `code ^ 1` negates, and `code >> 1` is the variable."""
    return 2 * magnitude(literal) + i64(literal < 0)


def decode(code: i64) -> i64:
    sign = -(code & 1)
    return (code >> 1 ^ sign) - sign


def magnitude(literal: i64) -> i64:
    """The variable of a signed literal."""
    return max(literal, -literal)


def check_literal(value: Any) -> int:
    """`value` as a plain int, if it is a literal. NumPy's integers are, and bools are not."""
    if type(value) is not int:
        if type(value).__name__ in ("bool", "bool_") or not hasattr(value, "__index__"):
            raise _not_an_int(value)
        try:
            value = operator.index(value)
        except TypeError:
            raise _not_an_int(value) from None
    literal: int = value
    if literal == 0:
        raise InputError("0 is not a literal: variables start at 1")
    if literal > MAX_VARIABLE or literal < -MAX_VARIABLE:
        shown = str(literal) if literal.bit_length() < 200 else "a huge number"
        raise InputError(f"{shown} is out of range: variables are 1 to {MAX_VARIABLE}")
    return literal


def check_literal_or_zero(value: object) -> i64:
    return i64(0) if type(value) is int and value == 0 else i64(check_literal(value))


def _not_an_int(value: object) -> InputTypeError:
    return InputTypeError(f"{reprlib.repr(value)} is a {type(value).__name__}, not an int")


def check_variable(value: object) -> int:
    variable = check_literal(value)
    if variable < 0:
        raise InputError(f"{variable} is not a variable: variables are positive")
    return variable


def check_literals(values: Any, what: str) -> list[int]:
    """`values` as a list of literals. An error names them as `what`."""
    items = as_list(values, what)
    if isinstance(values, dict) and any(value is False for value in values.values()):
        message = f"{what}: only the keys of a dict count; write [-1], not {{1: False}}"
        warnings.warn(message, InputWarning, stacklevel=2)
    try:
        return [check_literal(value) for value in items]
    except InputError as error:
        raise type(error)(f"{what} {describe(items)}: {error}") from None


def check_variables(values: Any, what: str) -> list[int]:
    """`values` as a sorted list of distinct variables."""
    variables = sorted(set(check_literals(values, what)))
    if variables and variables[0] < 0:
        raise InputError(f"{what}: {variables[0]} is not a variable: variables are positive")
    return variables


def as_list(values: Any, what: str) -> list[object]:
    # Text and bytes iterate too, but never mean a clause.
    if not isinstance(values, (str, bytes, bytearray)):
        try:
            iterator = iter(values)
        except TypeError:
            pass
        else:
            return list(iterator)
    raise InputTypeError(f"{what} must be an iterable of ints, not {describe(values)}")


def describe(value: object) -> str:
    """A short `repr`, for error messages."""
    try:
        return reprlib.repr(value)
    except ValueError:  # An int with too many digits to print.
        return "..."
