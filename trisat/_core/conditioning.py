"""Conditioning and the unit rule, on a list of packed clauses."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.packed import PackedClauses, pack

KEEP: Final = 0
DROP: Final = 1
STRIKE: Final = 2
# The empty clause alone. It is shared, so it must never change.
FALSE: Final = pack([[]])
_SEVERAL: Final = 1 << 40


def statuses(satisfied: list[int], falsified: list[int]) -> IntMap:
    """What conditioning does to each literal: DROP its clauses, STRIKE it, or by default KEEP."""
    status = IntMap(len(satisfied) + len(falsified))
    for literal in satisfied:
        status.set(literal, DROP)
    for literal in falsified:
        status.set(literal, STRIKE)
    return status


def assuming(literals: list[int]) -> IntMap | None:
    """The statuses that make `literals` true. None if they clash."""
    status = IntMap(2 * i64(len(literals)))
    for literal in literals:
        if status.swap(literal, DROP) == STRIKE:
            return None
        status.set(-literal, STRIKE)
    return status


def strikes(status: IntMap) -> bool:
    return any(status.get(literal) == STRIKE for literal in status.keys.to_list())


def restrict(clauses: PackedClauses, status: IntMap) -> PackedClauses:
    """Drop and strike as `status` says. An empty clause makes the result FALSE."""
    budget, literals = current_budget(), clauses.literals.items
    result = PackedClauses(clauses.count(), clauses.literals.size)
    for clause in range(clauses.count()):
        budget.visit(1)
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = i64(literals[position])
            literal_status = status.get(literal)
            if literal_status == KEEP:
                result.push(literal)
            elif literal_status == DROP:
                result.discard()
                break
        else:
            if result.literals.size == result.bounds.last():
                return FALSE
            result.close()
    return result


def propagate(clauses: PackedClauses) -> tuple[list[int], PackedClauses]:
    """The forced literals and the rest. It sweeps to and fro over the clauses that are open."""
    budget, status = current_budget(), IntMap()
    forced: list[int] = []
    remaining, still_open = IntVector(clauses.count()), IntVector(clauses.count())
    for clause in range(clauses.count()):
        remaining.push(clause)
    known: i64 = -1
    while known < len(forced):
        known = len(forced)
        while remaining.size > 0:
            budget.visit(1)
            clause = remaining.pop()
            literal = _only_open_literal(clauses, clause, status)
            if literal == _SEVERAL:
                still_open.push(clause)
            elif literal == 0:
                return forced, FALSE
            elif status.get(literal) == KEEP:
                forced.append(literal)
                status.set(literal, DROP)
                status.set(-literal, STRIKE)
        remaining, still_open = still_open, remaining
    return forced, restrict(clauses, status) if forced else clauses


def _only_open_literal(clauses: PackedClauses, clause: i64, status: IntMap) -> i64:
    """A true literal, or the one that is not false, or 0 if all are, or else _SEVERAL."""
    only: i64 = 0
    for position in range(clauses.start(clause), clauses.end(clause)):
        literal = clauses.literal(position)
        literal_status = status.get(literal)
        if literal_status == DROP:
            return literal
        if literal_status == KEEP:
            if only != 0:
                return _SEVERAL
            only = literal
    return only
