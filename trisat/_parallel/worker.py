"""What runs on a worker, which keeps the formula and its paused search between tasks."""

from __future__ import annotations

import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

import attrs

import trisat
from trisat._core import machine
from trisat._core.budget import MEGABYTE, Budget
from trisat._core.result import Stats
from trisat._drivers import dispatch
from trisat._drivers.conquer import Conquer
from trisat._drivers.job import Job
from trisat._engine.chronological import Chronological, PathSearch
from trisat._engine.path import Path
from trisat._parallel.messages import Formula, Report, Task, WorkerError
from trisat._queries.counter.prepared import Prepared
from trisat._queries.counter.search import Counter
from trisat._queries.cubes import CubesBySolving
from trisat._queries.listing import cube_search

_COUNTERS = ("decisions", "propagations", "conflicts", "restarts", "eliminated", "visits")
# A coordinator that is killed cannot say so, and an executor may not pass its word to every worker.
_MAX_RUNS = 4
# A slice ends early when its cubes hold this many literals, which bounds the size of a report.
_MAX_LITERALS = 250_000
_MAX_STALLED = 1024
# Dask stops giving tasks to a worker that has used four fifths of its memory limit.
_SHARE_OF_DASK_LIMIT = 0.75


class Worker:
    """One search on a formula, which takes one path after another. After an error, drop it."""

    def __init__(self, formula: Formula) -> None:
        options = attrs.evolve(formula.options, memory=_memory_limit(formula.options.memory))
        self.job = Job(formula.problem(), options, options.new_monitor())
        if options.algorithm == "auto":
            self.job.monitor.algorithm = "cdcl" if formula.counted is None else "components"
        self.last_tip: list[int] | None = None
        self._formula = formula
        self._search: PathSearch | Counter | None = None
        self._reported: dict[tuple[str, str], Stats] = {}
        # Tips that outlasted a slice and could not be split, and the seconds that they had.
        self._stalled: dict[tuple[int, ...], float] = {}

    def work(self, path: Path | None, seconds: float, others_are_idle: bool) -> Report:
        with self.job.monitor.budget:
            self._search = self._search or _new_search(self._formula, self.job)
            if path is None:
                return Report(costs=self._costs())
            began, tip = machine.now(), tuple(path.literals)
            spent = self._stalled.pop(tip, 0.0)
            if path.literals != self.last_tip:
                # Any earlier work on it is lost. Without more time, it might never end.
                seconds = max(seconds, 2 * spent)
            report = self._advance(self._search, path, seconds, others_are_idle)
        self.last_tip = None if report.rest is None else report.rest.literals.copy()
        if self.last_tip == path.literals:
            self._stalled[tip] = max(seconds, spent, machine.now() - began)
            if len(self._stalled) > _MAX_STALLED:
                del self._stalled[next(iter(self._stalled))]
        return attrs.evolve(report, costs=self._costs())

    def _advance(
        self, search: PathSearch | Counter, start: Path, seconds: float, others_are_idle: bool
    ) -> Report:
        path = start.copy()
        self.job.monitor.budget.pause_after(seconds)
        if isinstance(search, Counter):
            report = Report(count=search.count(path))
        elif self._formula.goal == "model":
            report = Report(model=next(search.cubes(path), None))
        else:
            report = self._gather(search.cubes(path))
        is_stuck = not path.is_closed and path.literals == start.literals
        if report.model is not None:
            path = start
        elif isinstance(search, Counter) and not path.is_closed:
            report = Report(count=report.count + search.share(path, is_stuck, others_are_idle))
        elif isinstance(search, Chronological) and is_stuck:
            search.split(path)
        if isinstance(search, CubesBySolving):
            report = attrs.evolve(
                report, core=frozenset(search.core), refutes_all=search.is_refuted
            )
        else:
            report = attrs.evolve(report, core=frozenset(self._formula.assumptions))
        return attrs.evolve(report, rest=None if path.is_closed else path)

    def _gather(self, cubes: Iterator[list[int]]) -> Report:
        width, monitor = len(self.job.problem.projected), self.job.monitor
        count, kept, literals = 0, [], 0
        for cube in cubes:
            count += 1 << width - len(cube)
            if self._formula.goal == "cubes":
                kept.append(cube)
                literals += len(cube) + 1
            if literals > _MAX_LITERALS or monitor.must_pause():
                break
        return Report(count=count, cubes=kept)

    def _costs(self) -> dict[tuple[str, str], Stats]:
        """What has been spent since the last report."""
        monitor, before = self.job.monitor, self._reported
        self._reported = monitor.all_stats()
        return {
            name: Stats(
                **{c: getattr(now, c) - getattr(before.get(name, Stats()), c) for c in _COUNTERS},
                stored=now.stored,
            )
            for name, now in self._reported.items()
        }


def _new_search(formula: Formula, job: Job) -> PathSearch | Counter:
    """The search that the options would run alone."""
    if formula.counted is not None and formula.model is not None:
        return Prepared(job, formula.model, formula.counted).counter()
    if formula.goal != "model":
        return cube_search(job, formula.model)
    if job.options.algorithm in ("auto", "cdcl"):
        return CubesBySolving(job, Conquer(job), wants_valuation=True)
    if job.options.driver.enumerates and not job.problem.has_helpers:
        return dispatch.path_search(job)
    return CubesBySolving(job, dispatch.FromScratch(job), wants_valuation=True)


def _memory_limit(megabytes: float | None) -> float | None:
    """The coordinator's limit, or that of the Dask worker that this runs in, if it is lower."""
    with suppress(KeyError, ValueError):
        if limit := sys.modules["distributed"].get_worker().memory_manager.memory_limit:
            own = min(_SHARE_OF_DASK_LIMIT * limit, machine.default_memory_bytes()) / MEGABYTE
            return float(own if megabytes is None else min(own, megabytes))
    return megabytes


@attrs.frozen
class _Run:
    formula: Formula
    # The threads of one process take these in turn, so it holds no more than ever ran at once.
    idle: list[Worker] = attrs.field(factory=list)
    busy: set[Budget] = attrs.field(factory=set)


# By key, the least recently used first.
_runs: dict[str, _Run] = {}
# A task may arrive after the word to forget its formula, and must not bring that back.
_forgotten: deque[str] = deque(maxlen=64)
_lock = threading.Lock()


def work(task: Task) -> Report | None:
    """Do a task. None if this process lacks the formula."""
    if (run := _run_of(task)) is None:
        return None
    with _lock:
        tip = None if task.path is None else task.path.literals
        run.idle.sort(key=lambda worker: worker.last_tip == tip)
        worker = run.idle.pop() if run.idle else None
    worker = worker or Worker(run.formula)
    run.busy.add(worker.job.monitor.budget)
    try:
        report = worker.work(task.path, task.seconds, task.others_are_idle)
    finally:
        run.busy.discard(worker.job.monitor.budget)
    with _lock:
        run.idle.append(worker)
    return report


def forget(key: str) -> None:
    """Free what this process holds for a formula, and stop the threads that work on it."""
    with _lock:
        run = _runs.pop(key, None)
        _forgotten.append(key)
    for budget in [] if run is None else list(run.busy):
        budget.interrupted = True


def _run_of(task: Task) -> _Run | None:
    if task.formula is not None and task.formula.version != trisat.__version__:
        raise WorkerError(f"a worker has trisat {trisat.__version__}, not {task.formula.version}")
    with _lock:
        run = _runs.pop(task.key, None)
        if run is None and task.formula is not None and task.key not in _forgotten:
            run = _Run(task.formula)
        if run is not None:
            _runs[task.key] = run
        if len(_runs) > _MAX_RUNS:
            del _runs[next(iter(_runs))]
        return run
