"""Which learnt clauses to forget, by their glue (the LBD of Audemard and Simon) and last use.

Glue sorts them into three tiers, after Oh: core, tier 2 and local.
"""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._engine.arena import IRREDUNDANT, Arena
from trisat._engine.propagators.propagator import Propagator

_CORE_GLUE: Final = 2
TIER2_GLUE: Final = 6
# How many reductions a clause may sit through unused: core, useful, and any other.
_CORE_USED: Final = 30
_TIER2_USED: Final = 2
_LOCAL_USED: Final = 1
_PERCENT_DISCARDED: Final = 75
# The first interval, in conflicts, follows the square root of the number of clauses.
_FIRST_PER_ROOT: Final = 5.0
_LEAST_FIRST: Final = 150.0
_MOST_FIRST: Final = 400.0
# The interval stops growing here, so that memory stays level on a long run.
_MAX_INTERVAL: Final = 8000.0
_CLAUSE_BITS: Final = 31
_FIELD: Final = 0xFFFF


def mark_used(arena: Arena, clause: i64) -> None:
    """A learnt clause has just been of use."""
    if arena.glue(clause) <= _CORE_GLUE:
        arena.set_used(clause, _CORE_USED)
    elif arena.glue(clause) <= TIER2_GLUE:
        arena.set_used(clause, _TIER2_USED)
    else:
        arena.set_used(clause, _LOCAL_USED)


@final
class Reduction:
    """The k-th reduction comes √k times the first interval after the last."""

    def __init__(self, propagator: Propagator, scale: float) -> None:
        self._monitor: Final = propagator.monitor
        self._scale: Final = scale
        self._rounds = 0.0
        self._due_at: i64 = 0
        self.schedule(propagator)

    def is_due(self) -> bool:
        return self._monitor.conflicts >= self._due_at

    def schedule(self, propagator: Propagator) -> None:
        # The smaller the input, the sooner the learnt clauses are most of the work.
        size = float(propagator.loaded)
        first = max(_LEAST_FIRST, min(_FIRST_PER_ROOT * math.sqrt(size), _MOST_FIRST))
        self._rounds += 1.0
        interval = min(first * math.sqrt(self._rounds), _MAX_INTERVAL) * self._scale
        self._due_at = self._monitor.conflicts + max(1, int(interval))

    def discard_worst(self, propagator: Propagator) -> None:
        """Discard most of the clauses that have long been unused, the widest first."""
        arena = propagator.arena
        candidates = _unused(arena, propagator.first_learnt)
        keys = wide_zeros(candidates.size)
        for i in range(candidates.size):
            clause = candidates.get(i)
            badness = min(arena.glue(clause), _FIELD) << 16 | min(arena.length(clause), _FIELD)
            keys[i] = -(badness << _CLAUSE_BITS) + clause
        sort(keys, 0, len(keys), self._monitor.budget)
        for i in range(candidates.size * _PERCENT_DISCARDED // 100):
            arena.discard(keys[i] & (1 << _CLAUSE_BITS) - 1)


def _unused(arena: Arena, clause: i64) -> IntVector:
    """Age the learnt clauses from `clause` on, and give those whose time is up."""
    unused = IntVector()
    while clause < arena.size:
        if arena.glue(clause) != IRREDUNDANT and arena.length(clause) > 2:
            if arena.used(clause) > 0:
                arena.set_used(clause, arena.used(clause) - 1)
            else:
                unused.push(clause)
        clause = arena.after(clause)
    return unused
