"""Which learnt clauses to forget, by their glue (the LBD of Audemard and Simon) and last use."""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, sort, wide_zeros
from trisat._core.knobs import knob
from trisat._propagators.arena import FIRST_CLAUSE, IRREDUNDANT, Arena
from trisat._propagators.propagator import Propagator

_CORE_GLUE: Final[i64] = knob("core", 2)
USEFUL_GLUE: Final[i64] = knob("useful", 6)
_CORE_LEASE: Final = 30
_USEFUL_LEASE: Final[i64] = knob("ulease", 2)
_LOCAL_LEASE: Final[i64] = knob("llease", 1)
_INTERVAL: Final[i64] = knob("rint", 500)
_FRACTION: Final[i64] = knob("rfrac", 75)
# The interval stops growing here, so that memory stays level on a long run.
_MAX_INTERVAL: Final = 12_000
_POWER: Final = knob("rpow", 50) / 100
_CLAUSE_BITS: Final = 31
_FIELD: Final = 0xFFFF


def renew_lease(arena: Arena, clause: i64) -> None:
    """A learnt clause has just been of use."""
    glue = arena.glue(clause)
    lease = (
        _CORE_LEASE
        if glue <= _CORE_GLUE
        else _USEFUL_LEASE
        if glue <= USEFUL_GLUE
        else _LOCAL_LEASE
    )
    arena.set_lease(clause, lease)


@final
class Reduction:
    def __init__(self, propagator: Propagator) -> None:
        self._propagator: Final = propagator
        self._rounds: i64 = 0
        self._due_at = propagator.monitor.conflicts + _INTERVAL
        self._literals: Final = IntVector()

    def is_due(self) -> bool:
        return self._propagator.monitor.conflicts >= self._due_at

    def schedule(self) -> None:
        self._rounds += 1
        interval = i64(int(float(_INTERVAL) * math.pow(float(self._rounds + 1), _POWER)))
        self._due_at = self._propagator.monitor.conflicts + min(interval, _MAX_INTERVAL)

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
        for i in range(len(keys) * _FRACTION // 100):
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
