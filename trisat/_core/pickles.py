"""Versioned pickles. A pickle names only `restore` and a class.

Most classes go by their public names, so their modules may move. `Clauses`, `Linear` and `Parity`
have none, and must stay importable from where they are.
"""

import sys
from array import array
from importlib import import_module
from typing import Any

from trisat._core.arrays import IntVector
from trisat._core.errors import InputError

# What `__reduce__` returns.
Reduced = tuple[Any, tuple[str, int, Any]]


def reduce(public_name: str, version: int, state: object) -> Reduced:
    """Pickle a value of the class `public_name`, such as "trisat.Trie", as plain data.

    The class lists the versions that it reads in `_PICKLE_VERSIONS`, and rebuilds a value in the
    class method `_restore(version, state)`.
    """
    return restore, (public_name, version, state)


def restore(public_name: str, version: int, state: object) -> object:
    """Stored pickles call this function by its module and name, which must never change."""
    module, _, name = public_name.rpartition(".")
    cls = getattr(import_module(module), name)
    if version not in cls._PICKLE_VERSIONS:
        raise InputError(f"this {name} was pickled in format {version}, by a newer trisat")
    return cls._restore(version, state)


def to_bytes(vector: IntVector) -> bytes:
    """The items as little-endian 32-bit integers."""
    words = array("i", memoryview(vector.items)[: vector.size].tobytes())
    if sys.byteorder == "big":
        words.byteswap()
    return words.tobytes()


def load_bytes(vector: IntVector, data: bytes) -> None:
    """Replace the items of `vector` by those that `to_bytes` wrote."""
    words = array("i", data)
    if sys.byteorder == "big":
        words.byteswap()
    vector.items = type(vector.items)(words)
    vector.size = len(words)
