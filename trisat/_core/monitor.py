"""What a search reports to: its budget, its counters, and any observer or proof."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import Budget
from trisat._core.literals import decode
from trisat._core.proof import Proof
from trisat._core.result import Stats

# Told each rule as it fires, with its literals: unit, pure, split, resolve, conflict, learn, jump.
Observer = Callable[[str, list[int]], None]


@final
class Monitor:
    def __init__(self, budget: Budget, observer: Observer | None = None) -> None:
        self.budget = budget
        self.observer = observer
        self.proof = Proof()
        self.decisions: i64 = 0
        self.propagations: i64 = 0
        self.conflicts: i64 = 0
        self.restarts: i64 = 0
        self.eliminated: i64 = 0
        self.stored: i64 = 0
        self.build_seconds = 0.0

    def built(self, stored: i64) -> None:
        """The structure is ready, and the search begins."""
        self.stored = stored
        self.build_seconds = self.budget.seconds()

    def tell(self, rule: str, literals: list[int]) -> None:
        if self.observer is not None:
            self.observer(rule, literals)

    def tell_codes(self, rule: str, codes: IntVector) -> None:
        if self.observer is not None:
            self.observer(rule, [decode(codes.get(i)) for i in range(codes.size)])

    def units(self, literals: list[int]) -> None:
        self.propagations += len(literals)
        if self.observer is not None:
            for literal in literals:
                self.observer("unit", [literal])

    def split(self, literal: i64) -> None:
        self.decisions += 1
        if self.observer is not None:
            self.observer("split", [literal])

    def conflict(self) -> None:
        self.conflicts += 1
        if self.observer is not None:
            self.observer("conflict", [])

    def jump(self, literal: i64) -> None:
        """The search has gone back, and goes on with `literal`."""
        if self.observer is not None:
            self.observer("jump", [literal])

    def stats(self) -> Stats:
        return Stats(
            decisions=self.decisions,
            propagations=self.propagations,
            conflicts=self.conflicts,
            restarts=self.restarts,
            eliminated=self.eliminated,
            visits=self.budget.visits,
            stored=self.stored,
            seconds=self.budget.seconds(),
            build_seconds=self.build_seconds,
        )
