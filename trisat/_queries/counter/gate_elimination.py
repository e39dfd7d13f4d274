"""Eliminating the output of a gate, which keeps the count if the inputs are counted.

Only the clauses of the gate need be resolved with the others (Eén and Biere).
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.int_map import int_set
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.elimination import eliminate_by_gate
from trisat._inprocess.gates import Gates
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.simplifier import Simplifier


@final
class GateSimplifier(Simplifier):
    """The frozen variables are the counted ones. Those among `outputs` may go by their gates."""

    def __init__(self, occurrences: Occurrences, outputs: list[int]) -> None:
        super().__init__()
        self.eliminated: Final = IntVector()
        self._occurrences: Final = occurrences
        self._gates: Final = Gates(occurrences)
        self._outputs: Final = int_set(outputs)

    def _eliminate(self, buckets: Buckets, v: i64) -> None:
        is_counted = self._occurrences.is_frozen(v)
        if is_counted and self._outputs.get(v) == 0:
            return
        for number in range(self._gates.find(v)):
            gate = self._gates.clauses_of(number)
            may_go = not is_counted or self._is_all_counted(gate)
            if may_go and eliminate_by_gate(buckets, v, gate, self.growth):
                self.eliminated.push(v)
                return
        super()._eliminate(buckets, v)

    def _is_all_counted(self, gate: IntVector) -> bool:
        arena = self._occurrences.arena
        for i in range(gate.size):
            for j in range(arena.length(gate.get(i))):
                if not self._occurrences.is_frozen(arena.literal(gate.get(i), j) >> 1):
                    return False
        return True
