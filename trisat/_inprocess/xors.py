"""Finding parities: an XOR of k variables is all the 2ᵏ⁻¹ clauses whose signs have one parity."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._core.int_map import IntMap
from trisat._core.packed import PackedClauses
from trisat._engine.arena import Arena
from trisat._inprocess.occurrences import Occurrences
from trisat._trie.store import scramble

_OTHER_VARIABLES: Final = -1
_LONGEST: Final = 20
_PLACE_BITS: Final = 31
_PLACE: Final = 0x7FFFFFFF


def find_xors(occurrences: Occurrences) -> PackedClauses:
    """Each "clause" of the result is an XOR: the places of its clauses in the arena."""
    arena, xors, keys = occurrences.arena, PackedClauses(), wide_zeros(0)
    for v in range(1, occurrences.used_variables + 1):
        positives, negatives = occurrences.count(2 * v), occurrences.count(2 * v + 1)
        if positives == 0 or negatives == 0:
            continue
        occurrences.monitor.budget.visit(positives + negatives)
        if len(keys) < positives + negatives:
            keys = wide_zeros(2 * (positives + negatives))
        # Sorting brings together the clauses that begin with v and may belong to one XOR.
        size: i64 = 0
        for literal in range(2 * v, 2 * v + 2):
            for i in range(occurrences.count(literal)):
                clause = occurrences.holding(literal, i)
                if arena.literal(clause, 0) == literal and arena.length(clause) <= _LONGEST:
                    keys[size] = _hash(arena, clause) << _PLACE_BITS | clause
                    size += 1
        sort(keys, 0, size, occurrences.monitor.budget)
        start: i64 = 0
        for end in range(1, size + 1):
            if end == size or keys[end] >> _PLACE_BITS != keys[start] >> _PLACE_BITS:
                if end - start >= _clause_count(arena.length(keys[start] & _PLACE)):
                    alike = IntVector(end - start)
                    for i in range(start, end):
                        alike.push(keys[i] & _PLACE)
                    add_if_xor(arena, alike.get(0), alike, xors)
                start = end
    return xors


def add_if_xor(arena: Arena, base: i64, clauses: IntVector, into: PackedClauses) -> None:
    """Add the XOR that has the clause `base`, if all of it is among `clauses`."""
    seen, base_signs = IntMap(), signs(arena, base, base)
    for i in range(clauses.size):
        own = signs(arena, clauses.get(i), base)
        if own != _OTHER_VARIABLES and _is_even(own ^ base_signs) and seen.swap(own + 1, 1) == 0:
            into.push(clauses.get(i))
    if seen.keys.size == _clause_count(arena.length(base)):
        into.close()
    else:
        into.discard()


def _clause_count(length: i64) -> i64:
    one: i64 = 1
    return one << length - 1


def signs(arena: Arena, clause: i64, base: i64) -> i64:
    """A bit for each negative literal, if the clause has the variables of `base`."""
    if arena.length(clause) != arena.length(base):
        return _OTHER_VARIABLES
    bits: i64 = 0
    for i in range(arena.length(clause)):
        if arena.literal(clause, i) >> 1 != arena.literal(base, i) >> 1:
            return _OTHER_VARIABLES
        bits |= (arena.literal(clause, i) & 1) << i
    return bits


def _is_even(bits: i64) -> bool:
    parity: i64 = 0
    while bits != 0:
        bits &= bits - 1
        parity ^= 1
    return parity == 0


def _hash(arena: Arena, clause: i64) -> i64:
    """Of the variables, and the parity of the signs."""
    mixed, parity = i64(0), i64(0)
    for i in range(arena.length(clause)):
        mixed = scramble(mixed, arena.literal(clause, i) >> 1, 0) & 0x3FFFFFFF
        parity ^= arena.literal(clause, i) & 1
    return 2 * mixed + parity
