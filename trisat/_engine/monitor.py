"""What a search reports to: its budget, its counters, and any observer or proof."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import UNLIMITED, Budget
from trisat._core.literals import decode
from trisat._core.result import Stats
from trisat._proof.steps import Proof

# Told each rule as it fires, with its literals: unit, pure, split, resolve, conflict, learn, jump.
Observer = Callable[[str, list[int]], None]
# What a call to a clause set counts towards the next poll. A user's set may never poll by itself.
STEPS_PER_CALL: Final = 2500


@final
class Monitor:
    """The counters are those of `algorithm` on `structure`. `others` has those of any other."""

    def __init__(self, budget: Budget, observer: Observer | None = None) -> None:
        self.budget = budget
        self.observer = observer
        self.proof = Proof()
        self.algorithm = self.structure = ""
        self.others: Final[dict[tuple[str, str], Stats]] = {}
        self.decisions: i64 = 0
        self.propagations: i64 = 0
        self.conflicts: i64 = 0
        self.restarts: i64 = 0
        self.eliminated: i64 = 0
        self.stored: i64 = 0
        self.build_seconds = 0.0

    def must_pause(self) -> bool:
        budget = self.budget
        return (
            budget.is_paused
            or budget.visits >= budget.pause_visits
            or self.conflicts >= budget.pause_conflicts
            or self.propagations >= budget.pause_propagations
        )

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
        self.budget.tick(STEPS_PER_CALL)
        self.propagations += len(literals)
        self.tell_units(literals)

    def tell_units(self, literals: list[int]) -> None:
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

    def switch(self, algorithm: str, structure: str) -> None:
        """Count under this name from now on, going on from what it has counted before."""
        name = self.algorithm, self.structure
        if name == (algorithm, structure):
            return
        # What `auto` visited before it chose an algorithm goes to the one that it chose.
        has_worked = self.decisions + self.propagations + self.conflicts + self.eliminated > 0
        if has_worked or self.algorithm == "dp":
            self.others[name] = self.stats()
        self.algorithm, self.structure = algorithm, structure
        self.decisions = self.propagations = self.conflicts = self.restarts = self.eliminated = 0
        self._add_counters(self.others.pop((algorithm, structure), Stats(stored=self.stored)))

    def add(self, stats: Stats) -> None:
        """Count work that was done under another budget."""
        self.budget.visits += stats.visits
        self._add_counters(stats)

    def _add_counters(self, stats: Stats) -> None:
        self.decisions += stats.decisions
        self.propagations += stats.propagations
        self.conflicts += stats.conflicts
        self.restarts += stats.restarts
        self.eliminated += stats.eliminated
        self.stored = stats.stored or self.stored

    def all_stats(self) -> dict[tuple[str, str], Stats]:
        """By algorithm and structure, the present one last."""
        return self.others | {(self.algorithm, self.structure): self.stats()}

    def other_stats(self) -> dict[str, Stats]:
        return {f"{name[0]} on {name[1]}": stats for name, stats in self.others.items()}

    def stats(self) -> Stats:
        return Stats(
            decisions=self.decisions,
            propagations=self.propagations,
            conflicts=self.conflicts,
            restarts=self.restarts,
            eliminated=self.eliminated,
            visits=self.budget.visits - sum([other.visits for other in self.others.values()]),
            stored=self.stored,
            seconds=self.budget.seconds(),
            build_seconds=self.build_seconds,
        )


@final
class Pause:
    """Within `with Pause(...)`, searches pause after so much more work. Pauses nest."""

    def __init__(
        self,
        monitor: Monitor,
        visits: i64 = UNLIMITED,
        conflicts: i64 = UNLIMITED,
        propagations: i64 = UNLIMITED,
    ) -> None:
        budget = monitor.budget
        self._budget: Final = budget
        self._outer: Final = budget.pause_visits, budget.pause_conflicts, budget.pause_propagations
        self._inner: Final = (
            min(budget.pause_visits, budget.visits + visits),
            min(budget.pause_conflicts, monitor.conflicts + conflicts),
            min(budget.pause_propagations, monitor.propagations + propagations),
        )

    def __enter__(self) -> None:
        budget = self._budget
        budget.pause_visits, budget.pause_conflicts, budget.pause_propagations = self._inner

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        budget = self._budget
        budget.pause_visits, budget.pause_conflicts, budget.pause_propagations = self._outer
