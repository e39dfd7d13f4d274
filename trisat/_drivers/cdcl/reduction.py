"""Which learnt clauses to forget, by their glue (the LBD of Audemard and Simon) and last use."""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._propagators.arena import FIRST_CLAUSE, IRREDUNDANT, Arena
from trisat._propagators.propagator import Propagator

_CORE_GLUE: Final = 2
USEFUL_GLUE: Final = 6
# How many reductions a clause may sit through unused: core, useful, and any other.
_CORE_LEASE: Final = 30
_USEFUL_LEASE: Final = 2
_LOCAL_LEASE: Final = 1
_PERCENT_DISCARDED: Final = 75
# The interval stops growing here, so that memory stays level on a long run.
_MAX_INTERVAL: Final = 8000.0
_CLAUSE_BITS: Final = 31
_FIELD: Final = 0xFFFF


def renew_lease(arena: Arena, clause: i64) -> None:
    """A learnt clause has just been of use."""
    if arena.glue(clause) <= _CORE_GLUE:
        arena.set_lease(clause, _CORE_LEASE)
    elif arena.glue(clause) <= USEFUL_GLUE:
        arena.set_lease(clause, _USEFUL_LEASE)
    else:
        arena.set_lease(clause, _LOCAL_LEASE)


@final
class Reduction:
    """The k-th reduction comes √k times the first interval after the last."""

    def __init__(self, propagator: Propagator) -> None:
        self._propagator: Final = propagator
        # The smaller the input, the sooner the learnt clauses are most of the work. The larger,
        # the more a reduction costs.
        size = float(propagator.arena.count())
        self._first_interval: Final = max(150.0, min(5.0 * math.sqrt(size), 400.0), size / 200.0)
        self._rounds = 0.0
        self._due_at: i64 = 0
        self._literals: Final = IntVector()
        self.schedule()

    def is_due(self) -> bool:
        return self._propagator.monitor.conflicts >= self._due_at

    def schedule(self) -> None:
        self._rounds += 1.0
        interval = min(self._first_interval * math.sqrt(self._rounds), _MAX_INTERVAL)
        self._due_at = self._propagator.monitor.conflicts + int(interval)

    def discard_worst(self) -> None:
        """Discard most of the clauses whose lease has run out, the widest first. Needs level 0."""
        arena, monitor = self._propagator.arena, self._propagator.monitor
        candidates = self._expired()
        keys = wide_zeros(candidates.size)
        for i in range(candidates.size):
            clause = candidates.get(i)
            badness = min(arena.glue(clause), _FIELD) << 16 | min(arena.length(clause), _FIELD)
            keys[i] = -(badness << _CLAUSE_BITS) + clause
        sort(keys, 0, len(keys), monitor.budget)
        for i in range(len(keys) * _PERCENT_DISCARDED // 100):
            arena.discard(keys[i] & (1 << _CLAUSE_BITS) - 1)

    def _expired(self) -> IntVector:
        arena = self._propagator.arena
        expired = IntVector()
        clause: i64 = FIRST_CLAUSE
        while clause < arena.size:
            if arena.glue(clause) != IRREDUNDANT and arena.length(clause) > 2:
                if arena.lease(clause) > 0:
                    arena.set_lease(clause, arena.lease(clause) - 1)
                else:
                    expired.push(clause)
            clause = arena.after(clause)
        return expired

    def collect(self) -> None:
        """Free what was discarded, and tell the proof. Needs level 0, fully propagated."""
        arena, proof = self._propagator.arena, self._propagator.monitor.proof
        clause: i64 = FIRST_CLAUSE
        while proof.wanted and clause < arena.size:
            # A satisfied clause stays in the proof, because it may be the reason for a unit.
            gone = arena.glue(clause) != IRREDUNDANT and arena.is_garbage(clause)
            if gone and not arena.is_satisfied(clause, self._propagator.assignment):
                arena.read(clause, self._literals)
                proof.delete(self._literals)
            clause = arena.after(clause)
        self._propagator.collect()
