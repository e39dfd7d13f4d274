"""Questions about a list of packed clauses, each of which is sorted by variable."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i32, i64

from trisat._core.arrays import power_of_two, zeros
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.literals import decode, encode
from trisat._core.ordering import common_prefix
from trisat._core.packed import PackedClauses


def in_order(literals: list[int]) -> list[int]:
    """Each once, sorted by variable, the positive one first."""
    return [decode(code) for code in sorted({int(encode(literal)) for literal in literals})]


def units(clauses: PackedClauses) -> list[int]:
    current_budget().visit(clauses.count())
    starts = [clauses.start(c) for c in range(clauses.count()) if clauses.length(c) == 1]
    return in_order([clauses.literal(start) for start in starts])


def occurrence_counts(clauses: PackedClauses) -> dict[int, float]:
    budget, counts = current_budget(), IntMap()
    for clause in range(clauses.count()):
        budget.visit(1)
        for position in range(clauses.start(clause), clauses.end(clause)):
            counts.set(clauses.literal(position), counts.get(clauses.literal(position)) + 1)
    return {literal: float(counts.get(literal)) for literal in counts.keys.to_list()}


def pure_literals(literals: list[int]) -> list[int]:
    present = set(literals)
    return in_order([literal for literal in literals if -literal not in present])


def first_literal(clauses: PackedClauses) -> int:
    current_budget().visit(clauses.count())
    least: i64 = 0
    for clause in range(clauses.count()):
        if clauses.length(clause) > 0:
            code = encode(clauses.literal(clauses.start(clause)))
            if least == 0 or code < least:
                least = code
    return decode(least)


def shortest_clause(clauses: PackedClauses, only_positive: bool) -> tuple[int, ...] | None:
    """Of those that are equally short, the first in the order of a trie's paths."""
    current_budget().visit(clauses.count())
    best: i64 = -1
    for clause in range(clauses.count()):
        is_eligible = not only_positive or clauses.is_positive(clause)
        if is_eligible and (best < 0 or _precedes(clauses, clause, best)):
            best = clause
    return None if best < 0 else clauses.clause(best)


def _precedes(clauses: PackedClauses, a: i64, b: i64) -> bool:
    if clauses.length(a) != clauses.length(b):
        return clauses.length(a) < clauses.length(b)
    depth = common_prefix(clauses, a, b)
    if depth == clauses.length(a):
        return False
    ours, theirs = clauses.start(a) + depth, clauses.start(b) + depth
    return encode(clauses.literal(ours)) < encode(clauses.literal(theirs))


def distinct(clauses: PackedClauses) -> PackedClauses:
    """The first of each group of equal clauses, in their order."""
    budget = current_budget()
    result = PackedClauses(clauses.count(), clauses.literals.size)
    # Open addressing. A slot holds the number of a clause, plus one.
    table = zeros(power_of_two(2 * clauses.count() + 1))
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause) + 1)
        slot = _hash(clauses, clause) & len(table) - 1
        while table[slot] != 0 and not _are_equal(clauses, clause, i64(table[slot]) - 1):
            slot = (slot + 1) & len(table) - 1
        if table[slot] == 0:
            table[slot] = i32(clause + 1)
            result.add_from(clauses, clause)
    return result


def _hash(clauses: PackedClauses, clause: i64) -> i64:
    mixed: i64 = 0
    for position in range(clauses.start(clause), clauses.end(clause)):
        mixed = ((mixed + clauses.literal(position)) & 0x7FFFFFFF) * 2_654_435_761
        mixed ^= mixed >> 32
    return mixed


def _are_equal(clauses: PackedClauses, a: i64, b: i64) -> bool:
    return clauses.length(a) == clauses.length(b) == common_prefix(clauses, a, b)
