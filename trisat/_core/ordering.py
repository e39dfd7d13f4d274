"""Sorting of literals within clauses, and of clauses into the order of a trie's paths."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._core.budget import current_budget
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses

_INDEX_BITS: Final = 31
_INDEX_MASK: Final = (1 << _INDEX_BITS) - 1
_FITS_IN_CACHE: Final = 1 << 16
_RUNS: Final = 1024


def normalised(clauses: PackedClauses) -> PackedClauses:
    """The clauses in their order, each sorted by variable, without repeats or tautologies."""
    budget = current_budget()
    result = PackedClauses(clauses.count(), clauses.literals.size)
    codes = wide_zeros(16)
    for clause in range(clauses.count()):
        start = clauses.start(clause)
        length = clauses.length(clause)
        budget.tick(length + 1)
        if length > len(codes):
            codes = wide_zeros(2 * length)
        for i in range(length):
            codes[i] = encode(clauses.literal(start + i))
        if length == 3:
            _sort_three(codes)
        else:
            sort(codes, 0, length, budget)
        previous: i64 = 0
        for i in range(length):
            if codes[i] == previous ^ 1:
                result.discard()
                break
            if codes[i] != previous:
                previous = codes[i]
                result.push(decode(previous))
        else:
            result.close()
    return result


def _sort_three(codes: vec[i64]) -> None:
    """The commonest length, without a branch to mispredict."""
    a, b, c = codes[0], codes[1], codes[2]
    low, high = min(min(a, b), c), max(max(a, b), c)
    codes[0], codes[1], codes[2] = low, a + b + c - low - high, high


def roughly_sorted(clauses: PackedClauses) -> PackedClauses:
    """The clauses moved into a thousand runs by their first literal, if they outgrow the caches.

    This keeps `path_order`, and whoever follows it, from jumping about in memory.
    """
    if clauses.literals.size < _FITS_IN_CACHE:
        return clauses
    budget = current_budget()
    last_code = encode(-clauses.max_variable())
    shift: i64 = 0
    while last_code >> shift >= _RUNS:
        shift += 1
    # Where the next clause, and the next literal, of each run goes.
    next_clause, next_literal = wide_zeros(_RUNS + 1), wide_zeros(_RUNS + 1)
    for clause in range(clauses.count()):
        run = _code_at(clauses, clause, 0) >> shift
        next_clause[run + 1] += 1
        next_literal[run + 1] += clauses.length(clause)
    for run in range(_RUNS):
        next_clause[run + 1] += next_clause[run]
        next_literal[run + 1] += next_literal[run]
    result = PackedClauses(clauses.count(), clauses.literals.size)
    result.literals.size, result.bounds.size = clauses.literals.size, clauses.bounds.size
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        run = _code_at(clauses, clause, 0) >> shift
        for position in range(clauses.start(clause), clauses.end(clause)):
            result.literals.set(next_literal[run], clauses.literal(position))
            next_literal[run] += 1
        next_clause[run] += 1
        result.bounds.set(next_clause[run], next_literal[run])
    return result


def _code_at(clauses: PackedClauses, clause: i64, depth: i64) -> i64:
    """0 past the end of the clause."""
    position = clauses.start(clause) + depth
    if position == clauses.end(clause):
        return 0
    return encode(clauses.literal(position))


def path_order(clauses: PackedClauses) -> IntVector:
    """The indices of the clauses in lexicographic order of their literals' codes.

    A clause that repeats or extends another is left out, as a trie leaves it out.
    """
    budget = current_budget()
    keys = wide_zeros(clauses.count())
    for i in range(len(keys)):
        keys[i] = i
    order = IntVector(len(keys))
    # Ranges of `keys` whose clauses agree up to some depth, the earliest on top.
    ranges = IntVector()
    if len(keys) > 0:
        _push_range(ranges, 0, len(keys), 0)
    while ranges.size > 0:
        depth = ranges.pop()
        end = ranges.pop()
        start = ranges.pop()
        budget.tick(end - start)
        if end - start > 1:
            for i in range(start, end):
                clause = keys[i] & _INDEX_MASK
                keys[i] = _code_at(clauses, clause, depth) << _INDEX_BITS | clause
            sort(keys, start, end, budget)
        if end - start == 1 or keys[start] >> _INDEX_BITS == 0:
            order.push(keys[start] & _INDEX_MASK)
            continue
        while end > start:
            first = end - 1
            while first > start and keys[first - 1] >> _INDEX_BITS == keys[first] >> _INDEX_BITS:
                first -= 1
            _push_range(ranges, first, end, depth + 1)
            end = first
    return order


def _push_range(ranges: IntVector, start: i64, end: i64, depth: i64) -> None:
    ranges.push(start)
    ranges.push(end)
    ranges.push(depth)


def common_prefix(clauses: PackedClauses, first: i64, second: i64) -> i64:
    """The number of leading literals that two clauses share."""
    a = clauses.start(first)
    b = clauses.start(second)
    limit = min(clauses.length(first), clauses.length(second))
    shared: i64 = 0
    while shared < limit and clauses.literal(a + shared) == clauses.literal(b + shared):
        shared += 1
    return shared
