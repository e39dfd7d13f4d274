"""The loop over futures: keep every seat of a crew at work on a path of its own."""

from __future__ import annotations

import itertools
import time
from collections.abc import Hashable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait

import attrs

from trisat._core import machine
from trisat._core.budget import MEGABYTE
from trisat._core.errors import TrisatError
from trisat._core.monitor import Monitor
from trisat._parallel.crews.crew import Crew
from trisat._parallel.messages import Formula, Report, Task, WorkerError
from trisat._parallel.paths import Path
from trisat._parallel.worker import COUNTERS

# A slice is this share of the time so far, so a short run splits early and a long one seldom.
_SLICE_SHARE = 1 / 8
# The longest that a worker goes on after the answer, if it cannot be stopped.
_LONGEST_SLICE = 1.0
# While workers are short of paths, slices are this much shorter.
_HURRY = 8
_SECONDS_PER_LOOK = 0.02
_MAX_FAILURES = 4


@attrs.frozen
class _Share:
    """A path that is not closed, or None for a task that only loads the formula."""

    path: Path | None
    # How many tasks in a row have failed on it.
    failures: int = 0


class Coordinator:
    """Each open cube is in just one share, and a share changes only by the report of its own task.

    So a task that fails, or that an executor runs twice, neither loses a cube nor counts one twice.
    """

    def __init__(self, crew: Crew, formula: Formula, paths: Iterable[Path], monitor: Monitor):
        self._crew = crew
        self._monitor = monitor
        self._formula = attrs.evolve(formula, memory=self._memory_of_a_worker())
        self._waiting = [_Share(path) for path in paths]
        self._running: dict[Future[Report | None], tuple[Hashable, _Share]] = {}
        # The seats to which the formula has been sent.
        self._informed: set[Hashable] = set()
        self._numbers = itertools.count()
        self._began = machine.now()
        # What is left of the last report's path, and its seat, which has its search at hand.
        self._unfinished: dict[Hashable, _Share] = {}

    def paths(self) -> tuple[Path, ...]:
        """All that the reports so far leave open."""
        running = (share for _, share in self._running.values())
        shares = (*self._waiting, *self._unfinished.values(), *running)
        return tuple(share.path for share in shares if share.path is not None)

    def next_report(self) -> Report:
        """Wait for a task to end, within the budget. Some path must be open."""
        while True:
            self._monitor.budget.poll()
            self._fill_seats()
            if not self._running:
                time.sleep(_SECONDS_PER_LOOK)
            wait(self._running, _SECONDS_PER_LOOK, FIRST_COMPLETED)
            for future in [future for future in self._running if future.done()]:
                if report := self._collect(future):
                    if report.cubes and len(self._crew.seats()) > 1:
                        self._fill_seats()  # The worker goes on while its cubes are listed.
                    return report

    def close(self) -> None:
        for future in self._running:
            future.cancel()
        self._crew.release(self._formula.key)

    def _fill_seats(self) -> None:
        seats = self._crew.seats()
        busy = {seat for seat, _ in self._running.values()}
        idle = [seat for seat in seats if seat not in busy and seat not in self._unfinished]
        # With paths in reserve, a worker that runs out need not wait for another's slice to end.
        reserve = (len(seats) + 2) // 4
        while self._unfinished:
            seat, share = self._unfinished.popitem()
            if seat in seats:
                self._start(seat, share, len(idle) + reserve)
            else:
                self._waiting.append(share)
        while idle and self._waiting:
            self._start(idle.pop(), self._waiting.pop(0), len(idle) + reserve)
        for seat in idle:
            if seat not in self._informed:
                self._start(seat, _Share(None), 0)

    def _start(self, seat: Hashable, share: _Share, wanted: int) -> None:
        """First take branches off the path, until `wanted` paths are waiting."""
        path = None if share.path is None else share.path.copy()
        while path is not None and path.branches and len(self._waiting) < wanted:
            self._waiting.append(_Share(path.give_away()))
        is_wanted = len(self._waiting) < wanted
        seconds = min((machine.now() - self._began) * _SLICE_SHARE, _LONGEST_SLICE)
        task = Task(
            key=self._formula.key,
            formula=None if seat in self._informed else self._formula,
            path=path,
            seconds=max(seconds / _HURRY if is_wanted else seconds, self._crew.shortest_slice),
            is_wanted=is_wanted,
            number=next(self._numbers),
        )
        self._informed.add(seat)
        self._running[self._crew.submit(seat, task)] = seat, _Share(path, share.failures)

    def _collect(self, future: Future[Report | None]) -> Report | None:
        seat, share = self._running.pop(future)
        try:
            report = future.result()
        except (TrisatError, MemoryError):
            raise
        except Exception as error:
            report, share = None, _Share(share.path, share.failures + 1)
            if share.failures == _MAX_FAILURES:
                cause = f"{type(error).__name__}: {error}"
                raise WorkerError(f"a task failed {_MAX_FAILURES} times; {cause}") from error
        if report is None:
            self._informed.discard(seat)
            self._unfinished[seat] = share
            return None
        if report.rest is not None:
            self._unfinished[seat] = _Share(report.rest)
        self._add_cost(report)
        return report

    def _add_cost(self, report: Report) -> None:
        monitor = self._monitor
        for name in COUNTERS:
            setattr(monitor, name, getattr(monitor, name) + getattr(report.stats, name))
        monitor.budget.visits += report.stats.visits
        if report.stats.stored and not monitor.stored:
            monitor.built(report.stats.stored)

    def _memory_of_a_worker(self) -> float | None:
        """A limit that was given holds for each process. By default, local ones share."""
        limit: int = self._monitor.budget.memory_bytes
        if limit != machine.default_memory_bytes():
            return limit / MEGABYTE
        return limit / MEGABYTE / len(self._crew.seats()) if self._crew.shares_memory else None
