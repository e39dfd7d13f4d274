"""Multiplying Python's unbounded ints in compiled code.

CPython handles signals in the middle of a long multiplication. mypyc takes the `KeyboardInterrupt`
that results for a lack of memory, and aborts the process. So the build refuses `*` on an `int`.
A call of `operator.mul` passes the exception on like any other.
"""
# Compiled by mypyc.

from __future__ import annotations

import operator
from typing import Final

from mypy_extensions import i64

_SMALL: Final = 1 << 31


def times(a: int, b: int) -> int:
    if 0 <= a < _SMALL and 0 <= b < _SMALL:
        return i64(a) * i64(b)
    if a == 1 or b == 0:
        return b
    product: int = operator.mul(a, b)
    return product
