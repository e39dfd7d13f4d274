"""Shared prefixes: literals that many clauses have in common are stored, and watched, once.

    p ∨ c₁, …, p ∨ cₖ    become    p ∨ m,  ¬m ∨ c₁, …, ¬m ∨ cₖ

A clause is a set, so any of its literals may be its prefix, and what is left may share another.
Larsson and Moffat's Re-Pair compresses a text in much the same way.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import zeros
from trisat._core.budget import current_budget
from trisat._core.packed import PackedClauses
from trisat._engine.propagators.bicliques import ERASED, Bicliques

# A shorter clause would be left with one literal, which assigns the mark whenever it is false.
_LEAST_LENGTH: Final = 4
# The least prefix that gets a mark: its literals, its clauses, and the literals that it saves.
_LEAST_LITERALS: Final = 2
_LEAST_CLAUSES: Final = 8
_LEAST_SAVING: Final = 24
# A clause gains little if it is over this many times as long as the prefix: it is seldom read.
_MOST_TIMES_PREFIX: Final = 4


def with_shared_prefixes(clauses: PackedClauses, variable_count: i64) -> PackedClauses:
    """The new marks are numbered from `variable_count + 1`."""
    matrix = _long_clauses(clauses)
    if 4 * matrix.literals.size < clauses.literals.size:
        return clauses
    bicliques = Bicliques(matrix, variable_count, _LEAST_LITERALS, _LEAST_CLAUSES, _LEAST_SAVING)
    prefix, rows = bicliques.literals, bicliques.rows
    # Where the first literal of a prefix was erased, the negation of its mark.
    marks = zeros(matrix.literals.size)
    segments = PackedClauses()
    while bicliques.find():
        _keep_rows_that_gain(bicliques, matrix)
        if rows.size < _LEAST_CLAUSES:
            continue
        mark = variable_count + segments.count() + 1
        segments.add([*prefix.to_list(), mark])
        for i in range(rows.size):
            for entry in range(matrix.start(rows.get(i)), matrix.end(rows.get(i))):
                if matrix.literal(entry) == prefix.get(0):
                    marks[entry] = i32(-mark)
                if bicliques.has(matrix.literal(entry)):
                    matrix.literals.set(entry, ERASED)
        bicliques.reward(prefix.size * rows.size)
    if segments.count() == 0:
        return clauses
    _write_remainders(clauses, matrix, marks, segments)
    return segments


def _long_clauses(clauses: PackedClauses) -> PackedClauses:
    budget = current_budget()
    long = PackedClauses()
    for clause in range(clauses.count()):
        budget.tick(1)
        if clauses.length(clause) >= _LEAST_LENGTH:
            long.add_from(clauses, clause)
    return long


def _keep_rows_that_gain(bicliques: Bicliques, matrix: PackedClauses) -> None:
    """A clause that is all prefix is left out too, because a unit would remain of it."""
    rows, shared = bicliques.rows, bicliques.literals.size
    kept: i64 = 0
    for i in range(rows.size):
        if shared < matrix.length(rows.get(i)) <= _MOST_TIMES_PREFIX * shared:
            rows.set(kept, rows.get(i))
            kept += 1
    rows.size = kept


def _write_remainders(
    clauses: PackedClauses, matrix: PackedClauses, marks: vec[i32], into: PackedClauses
) -> None:
    """Each clause in turn, with marks in the place of its shared prefixes."""
    budget = current_budget()
    into.literals.reserve(clauses.literals.size)
    into.bounds.reserve(clauses.count())
    row: i64 = 0
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        if clauses.length(clause) < _LEAST_LENGTH:
            into.add_from(clauses, clause)
            continue
        for entry in range(matrix.start(row), matrix.end(row)):
            if matrix.literal(entry) != ERASED:
                into.push(matrix.literal(entry))
            elif marks[entry] != 0:
                into.push(i64(marks[entry]))
        into.close()
        row += 1
