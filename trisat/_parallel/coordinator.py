"""The loop over futures: keep every worker of a pool at work on a path of its own."""

from __future__ import annotations

import itertools
import time
from collections.abc import Hashable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait

import attrs

from trisat._core import machine
from trisat._core.budget import MEGABYTE
from trisat._core.errors import TrisatError
from trisat._engine.monitor import Monitor
from trisat._engine.path import Path
from trisat._parallel.messages import Formula, Report, Task, WorkerError
from trisat._parallel.pools.pool import Pool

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

    def __init__(self, pool: Pool, formula: Formula, paths: Iterable[Path], monitor: Monitor):
        self._pool = pool
        self._monitor = monitor
        options = attrs.evolve(formula.options, memory=self._memory_of_a_worker())
        self._formula = attrs.evolve(formula, options=options)
        self._waiting = [_Share(path) for path in paths]
        self._running: dict[Future[Report | None], tuple[Hashable, _Share]] = {}
        # The workers to which the formula has been sent.
        self._informed: set[Hashable] = set()
        self._numbers = itertools.count()
        self._began = machine.now()
        # What is left of the last report's path, and its worker, which has its search at hand.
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
            self._fill_workers()
            if not self._running:
                time.sleep(_SECONDS_PER_LOOK)
            wait(self._running, _SECONDS_PER_LOOK, FIRST_COMPLETED)
            for future in [future for future in self._running if future.done()]:
                if report := self._collect(future):
                    if report.cubes and len(self._pool.workers()) > 1:
                        self._fill_workers()  # The worker goes on while its cubes are listed.
                    return report

    def close(self) -> None:
        for future in self._running:
            future.cancel()
        self._pool.release(self._formula.key)

    def _fill_workers(self) -> None:
        workers = self._pool.workers()
        busy = {worker for worker, _ in self._running.values()}
        idle = [
            worker for worker in workers if worker not in busy and worker not in self._unfinished
        ]
        # With paths in reserve, a worker that runs out need not wait for another's slice to end.
        reserve = (len(workers) + 2) // 4
        while self._unfinished:
            worker, share = self._unfinished.popitem()
            if worker in workers:
                self._start(worker, share, len(idle) + reserve)
            else:
                self._waiting.append(share)
        while idle and self._waiting:
            self._start(idle.pop(), self._waiting.pop(0), len(idle) + reserve)
        for worker in idle:
            if worker not in self._informed:
                self._start(worker, _Share(None), 0)

    def _start(self, worker: Hashable, share: _Share, wanted: int) -> None:
        """First take branches off the path, until `wanted` paths are waiting."""
        path = None if share.path is None else share.path.copy()
        while path is not None and path.branches and len(self._waiting) < wanted:
            self._waiting.append(_Share(path.give_away()))
        others_are_idle = len(self._waiting) < wanted
        seconds = min((machine.now() - self._began) * _SLICE_SHARE, _LONGEST_SLICE)
        task = Task(
            key=self._formula.key,
            formula=None if worker in self._informed else self._formula,
            path=path,
            seconds=max(
                seconds / _HURRY if others_are_idle else seconds, self._pool.shortest_slice
            ),
            others_are_idle=others_are_idle,
            number=next(self._numbers),
        )
        self._informed.add(worker)
        self._running[self._pool.submit(worker, task)] = worker, _Share(path, share.failures)

    def _collect(self, future: Future[Report | None]) -> Report | None:
        worker, share = self._running.pop(future)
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
            self._informed.discard(worker)
            self._unfinished[worker] = share
            return None
        if report.rest is not None:
            self._unfinished[worker] = _Share(report.rest)
        self._add_cost(report)
        return report

    def _add_cost(self, report: Report) -> None:
        monitor = self._monitor
        for name, stats in report.costs.items():
            monitor.switch(*name)
            monitor.add(stats)
        if monitor.stored and not monitor.build_seconds:
            monitor.built(monitor.stored)

    def _memory_of_a_worker(self) -> float | None:
        """A limit that was given holds for each process. By default, local ones share."""
        limit: int = self._monitor.budget.memory_limit()
        if limit != machine.default_memory_bytes():
            return limit / MEGABYTE
        return limit / MEGABYTE / len(self._pool.workers()) if self._pool.shares_memory else None
