"""Resolution, one pair of clauses at a time."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses


def resolvents(clauses: PackedClauses, variable: i64) -> PackedClauses:
    """All resolvents on `variable` but the tautologies. The clauses must be sorted by variable."""
    budget = current_budget()
    positive = _holding(clauses, variable)
    negative = _holding(clauses, -variable)
    result = PackedClauses()
    for i in range(positive.size):
        for j in range(negative.size):
            budget.visit(1)
            if _resolve(clauses, positive.get(i), negative.get(j), variable, result):
                result.close()
            else:
                result.discard()
    return result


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
