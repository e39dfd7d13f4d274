"""What the searching commands share: a run that may be cut short, and still reports."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import attrs

from trisat._cli import progress
from trisat._cli.endings import reason
from trisat._cli.printing import STATUS, say, say_answer, say_json
from trisat._core.errors import LimitError, SizeLimitError
from trisat._core.limits import new_budget
from trisat._core.result import Stats
from trisat._engine.monitor import Monitor


class Run:
    """The limits of one command, and what its search has cost so far."""

    def __init__(
        self, timeout: float | None, memory: float | None, algorithm: str, structure: str
    ) -> None:
        self.budget = new_budget(timeout, memory)
        # A search replaces this by its own.
        self.monitor = Monitor(self.budget)
        self.monitor.algorithm, self.monitor.structure = algorithm, structure
        self.listed = 0
        # The limit or signal that cut the run short.
        self.stop: BaseException | None = None

    @contextmanager
    def limited(self) -> Iterator[None]:
        """Work under the limits. One that is reached, or a signal, ends only the block."""
        try:
            with self.budget:
                yield
        except SizeLimitError:
            raise
        except (LimitError, MemoryError, KeyboardInterrupt) as stop:
            # The traceback would keep alive all that the search has built.
            self.stop = stop.with_traceback(None)

    @contextmanager
    def searching(self) -> Iterator[None]:
        """Show progress, and pass on what is printed without waiting for a full buffer."""
        with progress.showing(self.budget, self._status):
            draw = self.budget.watcher

            def watch() -> None:
                sys.stdout.flush()
                if draw is not None:
                    draw()

            self.budget.watcher = watch
            yield

    def _status(self) -> str:
        counts = {
            "found": self.listed,
            "decisions": self.monitor.decisions,
            "conflicts": self.monitor.conflicts,
            "eliminated": self.monitor.eliminated,
        }
        return "  ".join(f"{n:,} {name}" for name, n in counts.items() if n) or "working"

    def stats(self) -> Stats:
        """The times are those of the whole command, reading included."""
        stats = self.monitor.stats()
        seconds = self.budget.seconds()
        built = min(seconds, seconds - stats.seconds + stats.build_seconds)
        return attrs.evolve(
            stats, seconds=seconds, build_seconds=built if stats.build_seconds else 0.0
        )

    def fields(self, satisfiable: bool | None, **answer: object) -> dict[str, object]:
        """The members of the JSON object."""
        return {
            "status": STATUS[satisfiable],
            **answer,
            "reason": None if self.stop is None else reason(self.stop),
            "algorithm": self.monitor.algorithm,
            "structure": self.monitor.structure,
            "stats": attrs.asdict(self.stats()),
            "others": {name: attrs.asdict(s) for name, s in self.monitor.other_stats().items()},
        }

    def say_cost(self) -> None:
        """Comments with no times in them, so that the same seed gives the same output."""
        monitor = self.monitor
        costs = monitor.all_stats()
        for (algorithm, structure), stats in costs.items():
            counts = ["decisions", "propagations", "conflicts"] + ["eliminated"] * (
                algorithm == "dp"
            )
            cost = ", ".join(f"{name} {getattr(stats, name)}" for name in counts)
            say(f"c {algorithm} on {structure}: {cost}")
        if self.stop is not None:
            say(f"c stopped: {reason(self.stop)}")

    def report_list(
        self, status: bool, name: str, numbers: list[int] | None, as_json: bool
    ) -> None:
        """End a command whose answer is one list, which is None if the run was stopped."""
        satisfiable = None if numbers is None else status
        if as_json:
            say_json(self.fields(satisfiable, **{name: numbers}))
        else:
            self.say_cost()
            say_answer(satisfiable, numbers, None)
        self.raise_if_stopped()

    def raise_if_stopped(self) -> None:
        if self.stop is not None:
            raise self.stop
