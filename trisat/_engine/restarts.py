"""When to restart. The search alternates between two modes, after Oh and Biere.

*Focused* mode restarts as soon as recent clauses are worse than usual, which suits refutations of
structured problems. *Stable* mode restarts rarely, on Luby's sequence, which suits satisfiable and
random ones.
"""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, final

from mypy_extensions import i64

from trisat._engine.monitor import Monitor

# Focused mode restarts when recent glue is this many times the usual.
_MARGIN: Final = 1.1
_MIN_CONFLICTS: Final = 2
_LUBY_UNIT: Final = 1024.0
_FIRST_MODE_CONFLICTS: Final = 1000.0
# Frequent restarts are meant to lower the glue. Where it stays above this share of stable mode's,
# over so many conflicts, focused mode gets this many times less work.
_FUTILE: Final = 0.8
_MODE_WINDOW: Final = 1000.0
_SHORTER_IF_FUTILE: Final = 64


@final
class _Average:
    """An exponential moving average, which is a plain mean until its window has filled."""

    def __init__(self, window: float) -> None:
        self.value = 0.0
        self._window: Final = window
        self._count = 0.0

    def add(self, sample: float) -> None:
        if self._count < self._window:
            self._count += 1.0
        self.value += (sample - self.value) / self._count


@final
class Restarts:
    def __init__(self, monitor: Monitor, focused: bool, stable: bool, scale: float) -> None:
        self.is_stable = not focused
        self._monitor: Final = monitor
        self._alternates: Final = focused and stable
        self._enabled: Final = focused or stable
        self._recent_glue: Final = _Average(32.0)
        self._usual_glue: Final = _Average(8192.0)
        self._conflicts: i64 = 0
        # Knuth's reluctant doubling: `_luby` runs through 1 1 2 1 1 2 4 ...
        self._luby_round: i64 = 1
        self._luby: i64 = 1
        self._luby_unit: Final[i64] = math.ceil(_LUBY_UNIT * scale)
        # Modes are measured in visits, so that each gets about the same time.
        self._switches: i64 = 0
        self._stable_glue: Final = _Average(_MODE_WINDOW)
        self._focused_glue: Final = _Average(_MODE_WINDOW)
        self._mode_unit: i64 = 0
        self._mode_began = monitor.budget.visits
        self._mode_ends: i64 = 0
        self._first_mode_ends = monitor.conflicts + math.ceil(_FIRST_MODE_CONFLICTS * scale)

    def record(self, glue: i64) -> None:
        self._conflicts += 1
        if self.is_stable:
            self._stable_glue.add(float(glue))
        else:
            self._focused_glue.add(float(glue))
            self._recent_glue.add(float(glue))
            self._usual_glue.add(float(glue))

    def is_due(self) -> bool:
        if self._conflicts < _MIN_CONFLICTS or not self._enabled:
            return False
        if self._mode_is_over():
            return True
        if self.is_stable:
            return self._conflicts >= self._luby * self._luby_unit
        return self._recent_glue.value > _MARGIN * self._usual_glue.value

    def restarted(self) -> None:
        self._monitor.restarts += 1
        self._conflicts = 0
        if self._mode_is_over():
            self._switch_mode()
        elif self.is_stable and self._luby_round & -self._luby_round == self._luby:
            self._luby_round += 1
            self._luby = 1
        elif self.is_stable:
            self._luby *= 2

    def _mode_is_over(self) -> bool:
        if not self._alternates:
            return False
        if self._switches == 0:
            return self._monitor.conflicts >= self._first_mode_ends
        return self._monitor.budget.visits >= self._mode_ends

    def _switch_mode(self) -> None:
        visits = self._monitor.budget.visits
        if self._switches == 0:
            self._mode_unit = visits - self._mode_began
        self._switches += 1
        self.is_stable = not self.is_stable
        rounds = self._switches // 2 + 1
        length = self._mode_unit * rounds * rounds
        is_futile = self._focused_glue.value > _FUTILE * self._stable_glue.value
        if not self.is_stable and is_futile:
            length //= _SHORTER_IF_FUTILE
        self._mode_ends = visits + length
        self._luby_round = self._luby = 1
