"""VMTF in focused mode and VSIDS in stable mode, as in Biere's CaDiCaL and Kissat."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import Heuristic
from trisat._engine.heuristics.vmtf import Vmtf
from trisat._engine.heuristics.vsids import Vsids


@final
class Alternating(Heuristic):
    """The one that rests need not hear of backtracking, since modes change with nothing decided."""

    def __init__(self, clauses: PackedClauses, assignment: Assignment, seed: int) -> None:
        super().__init__(clauses, assignment, seed)
        self.chooses_sign, self.is_incremental = False, True
        self._vmtf: Final = Vmtf(clauses, assignment, seed)
        self._vsids: Final = Vsids(clauses, assignment, seed)
        self._active: Heuristic = self._vmtf

    def enter_mode(self, is_stable: bool) -> None:
        self._active = self._vsids if is_stable else self._vmtf

    def choose(self) -> i64:
        return self._active.choose()

    def backtrack(self, level: i64) -> None:
        self._active.backtrack(level)

    def bump(self, variables: IntVector) -> None:
        self._active.bump(variables)

    def outranks(self, variable: i64, other: i64) -> bool:
        return self._active.outranks(variable, other)

    def include(self, variable: i64) -> None:
        self._vmtf.include(variable)
        self._vsids.include(variable)

    def adopt(self, older: Heuristic) -> None:
        assert isinstance(older, Alternating)
        self._vmtf.adopt(older._vmtf)
        self._vsids.adopt(older._vsids)

    def activity(self, variable: i64) -> float:
        return self._vsids.activity(variable)

    def set_activities(self, activities: dict[int, float]) -> None:
        self._vmtf.set_activities(activities)
        self._vsids.set_activities(activities)

    def check(self) -> None:
        self._active.check()
