"""The loops of `ClauseList`, over a tuple of clauses."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.budget import current_budget
from trisat._core.int_map import IntMap
from trisat._core.packed import PackedClauses
from trisat._trie.structural import DROP, KEEP, STRIKE, statuses

Clause = tuple[int, ...]
ClauseTuple = tuple[Clause, ...]

FALSE: Final[ClauseTuple] = ((),)
_SEVERAL: Final = 1 << 40


def restrict(clauses: ClauseTuple, status: IntMap) -> ClauseTuple:
    """Drop and strike as `status` says. A clause that it does not touch is shared, not copied."""
    budget = current_budget()
    kept: list[Clause] = []
    for clause in clauses:
        budget.visit(1)
        struck: i64 = 0
        for literal in clause:
            literal_status = status.get(literal)
            if literal_status == DROP:
                break
            if literal_status == STRIKE:
                struck += 1
        else:
            if struck == len(clause):
                return FALSE
            kept.append(_survivors(clause, status) if struck else clause)
    return tuple(kept)


def _survivors(clause: Clause, status: IntMap) -> Clause:
    survivors = [literal for literal in clause if status.get(literal) == KEEP]
    return tuple(survivors)


def units(clauses: ClauseTuple) -> set[int]:
    current_budget().visit(len(clauses))
    return {clause[0] for clause in clauses if len(clause) == 1}


def forced_literals(clauses: ClauseTuple, assumed: list[int]) -> tuple[list[int], bool]:
    """The forced literals, in sweeps to and fro over the open clauses; False on a conflict."""
    budget = current_budget()
    status = statuses(assumed, [-literal for literal in assumed])
    forced: list[int] = []
    remaining = list(clauses)
    while True:
        known = len(forced)
        still_open: list[Clause] = []
        while remaining:
            budget.visit(1)
            clause = remaining.pop()
            literal = _only_open_literal(clause, status)
            if literal == _SEVERAL:
                still_open.append(clause)
            elif literal == 0:
                return forced, False
            elif status.get(literal) == KEEP:
                forced.append(literal)
                status.set(literal, DROP)
                status.set(-literal, STRIKE)
        if len(forced) == known:
            return forced, True
        remaining = still_open


def _only_open_literal(clause: Clause, status: IntMap) -> i64:
    """A true literal, or the one that is not false, or 0 if all are, or else _SEVERAL."""
    only: i64 = 0
    for literal in clause:
        literal_status = status.get(literal)
        if literal_status == DROP:
            return literal
        if literal_status == KEEP:
            if only != 0:
                return _SEVERAL
            only = literal
    return only


def occurrences(clauses: ClauseTuple) -> dict[int, float]:
    budget = current_budget()
    counts = IntMap()
    for clause in clauses:
        budget.visit(1)
        for literal in clause:
            counts.set(literal, counts.get(literal) + 1)
    return {literal: float(counts.get(literal)) for literal in counts.keys.to_list()}


def packed(clauses: ClauseTuple) -> PackedClauses:
    budget = current_budget()
    result = PackedClauses(len(clauses), 3 * i64(len(clauses)))
    for clause in clauses:
        budget.visit(1)
        for literal in clause:
            result.push(literal)
        result.close()
    return result
