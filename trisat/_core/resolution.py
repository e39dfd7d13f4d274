"""Resolution and subsumption on packed clauses, one pair at a time. Each is sorted by variable."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, sort, wide_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.conditioning import FALSE, restrict, statuses
from trisat._core.inspection import distinct
from trisat._core.int_map import IntMap
from trisat._core.literals import encode, magnitude
from trisat._core.packed import PackedClauses


def eliminate(clauses: PackedClauses, variable: i64) -> PackedClauses:
    """The clauses without `variable`, and then all resolvents on it but the tautologies."""
    budget = current_budget()
    positive = _holding(clauses, variable)
    negative = _holding(clauses, -variable)
    result = restrict(clauses, statuses([variable, -variable], [])).copy()
    for i in range(positive.size):
        for j in range(negative.size):
            budget.visit(1)
            if _resolve(clauses, positive.get(i), negative.get(j), variable, result):
                result.close()
            else:
                result.discard()
    return result


def bucket(clauses: PackedClauses, literal: i64) -> PackedClauses:
    """The clauses that hold `literal`, with it struck out."""
    holding, result = _holding(clauses, literal), PackedClauses()
    for i in range(holding.size):
        result.add_from(clauses, holding.get(i))
    return restrict(result, statuses([], [literal]))


def _holding(clauses: PackedClauses, literal: i64) -> IntVector:
    found = IntVector()
    for clause in range(clauses.count()):
        for position in range(clauses.start(clause), clauses.end(clause)):
            if clauses.literal(position) == literal:
                found.push(clause)
    return found


def _resolve(
    clauses: PackedClauses, first: i64, second: i64, pivot: i64, result: PackedClauses
) -> bool:
    """Push the resolvent's literals in order. False if it is a tautology."""
    i, i_end = clauses.start(first), clauses.end(first)
    j, j_end = clauses.start(second), clauses.end(second)
    while i < i_end and j < j_end:
        a, b = clauses.literal(i), clauses.literal(j)
        if a != -b:
            result.push(a if magnitude(a) <= magnitude(b) else b)
        elif a != pivot:
            return False
        if magnitude(a) <= magnitude(b):
            i += 1
        if magnitude(b) <= magnitude(a):
            j += 1
    for position in range(i, i_end):
        result.push(clauses.literal(position))
    for position in range(j, j_end):
        result.push(clauses.literal(position))
    return True


def without_subsumed(clauses: PackedClauses) -> PackedClauses:
    """The clauses that hold no other, in their order, by Zhang's one-watch scheme.

    The clauses are taken shortest first. Each that stays is filed under one of its literals, so a
    longer one need only be compared with those that are filed under its own.
    """
    if clauses.has_empty_clause():
        return FALSE
    clauses = distinct(clauses)
    budget, count = current_budget(), clauses.count()
    order = wide_zeros(count)
    for clause in range(count):
        order[clause] = clauses.length(clause) << 31 | clause
    sort(order, 0, count, budget)
    # Linked lists of the clauses that stay, numbered from 1, and the length of each list.
    first, following, filed = IntMap(), zeros(count + 1), IntMap()
    stays, signatures = byte_zeros(count), wide_zeros(count + 1)
    # Where the lists began before the clauses of the present length, which cannot subsume these.
    shorter, changed = IntMap(), IntVector()
    length: i64 = 0
    for key in order:
        clause = key & 0x7FFFFFFF
        while clauses.length(clause) > length and changed.size > 0:
            shorter.set(changed.last(), first.get(changed.last()))
            changed.pop()
        length = clauses.length(clause)
        signatures[clause + 1] = signature = _signature(clauses, clause)
        rarest = clauses.literal(clauses.start(clause))
        other: i64 = 0
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = clauses.literal(position)
            other = shorter.get(literal)
            while other != 0:
                if signatures[other] & ~signature == 0 and _subsumes(clauses, other - 1, clause):
                    break
                budget.visit(1)
                other = i64(following[other])
            if other != 0:
                break
            if filed.get(literal) < filed.get(rarest):
                rarest = literal
        budget.visit(1)
        if other == 0:
            stays[clause] = 1
            following[clause + 1] = i32(first.swap(rarest, clause + 1))
            filed.set(rarest, filed.get(rarest) + 1)
            changed.push(rarest)
    result = PackedClauses()
    for clause in range(count):
        if stays[clause] != 0:
            result.add_from(clauses, clause)
    return result


def _signature(clauses: PackedClauses, clause: i64) -> i64:
    """A bit for each literal. A clause with a bit that another lacks is not within that one."""
    one: i64 = 1
    signature: i64 = 0
    for position in range(clauses.start(clause), clauses.end(clause)):
        signature |= one << encode(clauses.literal(position)) % 62
    return signature


def _subsumes(clauses: PackedClauses, inner: i64, outer: i64) -> bool:
    place, end = clauses.start(outer), clauses.end(outer)
    for position in range(clauses.start(inner), clauses.end(inner)):
        literal = clauses.literal(position)
        while place < end and magnitude(clauses.literal(place)) < magnitude(literal):
            place += 1
        if place == end or clauses.literal(place) != literal:
            return False
    return True
