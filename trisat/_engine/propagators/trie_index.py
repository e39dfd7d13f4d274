"""Heads and tails on the shared nodes of a trie, so that what clauses share is visited once.

A node is a *head* when every literal on some path above it is false, and a *tail* when every
literal on some path below it is false. A node that is both is a conflict. So a node can have a mark
with three states, like a variable: true for a head, false for a tail, or open.

The trie is stored as its *segments*, the paths between marks. In the segment

    ¬(mark above)  ∨  the literals of the path  ∨  (mark below)

the unit rule is the whole scheme: it moves a head down, moves a tail up, or forces the one open
literal between a head and a tail. Two watches find the moment for each, and only the marks are
undone on backtracking. The segments are auxiliary clauses of the arena, which keeps the original
ones too. Clauses that come later are watched flat, in the same lists.

Assigning a mark costs far more than a visit that ends at a blocking literal. So only a node that
many clauses share gets one, and a formula with little to share is watched flat, just as it came.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, u8

from trisat._core.arrays import byte_zeros, power_of_two
from trisat._core.budget import current_budget
from trisat._core.literals import magnitude
from trisat._core.ordering import path_order
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.prefixes import with_shared_prefixes
from trisat._engine.propagators.suffixes import with_shared_suffixes
from trisat._engine.propagators.watched import Watches

# The percentage of the literals that must be saved: to store the paths beside the clauses; to
# have marks at all; and to go on to another round of suffixes, so that all rounds take linear time.
_FOR_PATHS: Final = 30
_FOR_MARKS: Final = 35
_FOR_ROUND: Final = 12
# Four bits of a variable's hash, which are all 0 for one variable in sixteen.
_SAMPLED: Final = 0xF000


@final
class TrieIndex(Watches):
    """The clauses must be sorted by variable."""

    def __init__(self, clauses: PackedClauses, variable_count: i64, monitor: Monitor) -> None:
        segments = _segments(_pruned(clauses), variable_count)
        if segments is clauses:
            super().__init__(clauses, Assignment(variable_count), monitor)
        else:
            marks = max(0, segments.max_variable() - variable_count)
            super().__init__(clauses, Assignment(variable_count, marks), monitor, segments)


def _pruned(clauses: PackedClauses) -> PackedClauses:
    """The paths of the trie if they are far fewer, which a sample tells, or else `clauses`."""
    sample = _some_subtries(clauses)
    if not _saves(_paths(sample), sample, _FOR_PATHS):
        return clauses
    paths = _paths(clauses)
    return paths if _saves(paths, clauses, _FOR_PATHS) else clauses


def _segments(paths: PackedClauses, variable_count: i64) -> PackedClauses:
    """The paths cut at the marks, or `paths` itself if marks would not pay."""
    if not _repeats_pairs(paths):
        return paths
    segments = with_shared_prefixes(paths, variable_count)
    # Suffixes may share suffixes in turn.
    while True:
        before = segments
        segments = with_shared_suffixes(before, max(variable_count, before.max_variable()))
        if not _saves(segments, before, _FOR_ROUND):
            return segments if _saves(segments, paths, _FOR_MARKS) else paths


def _saves(after: PackedClauses, before: PackedClauses, percent: i64) -> bool:
    return 100 * after.literals.size < (100 - percent) * before.literals.size


def _paths(clauses: PackedClauses) -> PackedClauses:
    """The clauses in their order, less each that repeats or extends another."""
    budget = current_budget()
    order, is_path = path_order(clauses), byte_zeros(clauses.count())
    for i in range(order.size):
        is_path[order.get(i)] = 1
    paths = PackedClauses(order.size, clauses.literals.size)
    for clause in range(clauses.count()):
        budget.tick(1)
        if is_path[clause] != 0:
            paths.add_from(clauses, clause)
    return paths


def _some_subtries(clauses: PackedClauses) -> PackedClauses:
    """The clauses that begin with a sampled variable."""
    budget = current_budget()
    sample = PackedClauses()
    for clause in range(clauses.count()):
        budget.tick(1)
        if clauses.length(clause) > 0:
            first = magnitude(clauses.literal(clauses.start(clause)))
            if first * 40503 & _SAMPLED == 0:
                sample.add_from(clauses, clause)
    return sample


def _repeats_pairs(clauses: PackedClauses) -> bool:
    """A quick test that most formulas fail, and those with much to share pass.

    In the clauses that are not binary, are many pairs of neighbours seen for a third time?
    """
    budget = current_budget()
    literals = clauses.literals.items
    seen = byte_zeros(power_of_two(clauses.literals.size + 1))
    mask = len(seen) - 1
    repeats: i64 = 0
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        if clauses.length(clause) > 2:
            for position in range(clauses.start(clause) + 1, clauses.end(clause)):
                left, right = i64(literals[position - 1]), i64(literals[position])
                slot = (left * 0x2C1B3C6D + right * 0x297A2D39) >> 8 & mask
                times = i64(seen[slot])
                seen[slot] = u8(min(times + 1, 2))
                repeats += times >> 1
    return 8 * repeats > clauses.literals.size
