"""Cells: tasks with their labels, measured in turns, and summed up as records."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from statistics import fmean, stdev
from typing import Any

import attrs

from trisat.compare._timing.task import (
    CRASH,
    INTERRUPTED,
    OK,
    WRONG,
    Method,
    Record,
    Run,
    Task,
    failure,
)


@attrs.frozen(eq=False)
class Cell:
    """`labels` are the first columns of its record. `measure` fills `runs`, one a process."""

    labels: Mapping[str, Any]
    task: Task
    method: Method
    runs: list[Run] = attrs.field(factory=list)

    def runs_left(self) -> int:
        if any(run.trial.outcome != OK for run in self.runs):
            return 0
        wanted = self.method.processes
        if self.runs and self.runs[0].trial.seconds >= self.method.long_seconds:
            wanted = min(wanted, self.method.long_processes or wanted)
        return max(0, wanted - len(self.runs))

    def record(self) -> Record:
        """If any process failed, the cell has failed, and has no time."""
        runs = self.runs or [Run(failure(INTERRUPTED, "the run ended before its turn"))]
        trial = runs[0].trial if runs[-1].trial.outcome == OK else runs[-1].trial
        if trial.outcome == OK and any(run.trial.answer != trial.answer for run in runs):
            trial = failure(WRONG, "its answer changed from one process to the next")
        timed = runs if trial.outcome == OK else []
        values = [value for run in timed for value in run.values]
        builds = [run.build_seconds for run in timed if run.build_seconds is not None]
        seconds = fmean(fmean(run.values) for run in timed) if timed else None
        return {
            **self.labels,
            "outcome": trial.outcome,
            "detail": trial.detail,
            "peak_mb": _largest([run.peak_mb for run in runs]),
            "added_mb": _largest([run.added_mb for run in runs]),
            **trial.facts,
            "seconds": seconds,
            "stdev": stdev(values) if len(values) > 1 else None,
            "build_seconds": fmean(builds) if builds else None,
            "search_seconds": max(0.0, seconds - fmean(builds)) if seconds and builds else None,
            "samples": [list(run.values) for run in timed],
            "loops": [run.loops for run in timed],
            "timeout": self.method.timeout,
            "memory_limit_mb": self.method.memory,
            "host": ", ".join(sorted({run.host for run in runs if run.host})),
        }


def _largest(amounts: list[float | None]) -> float | None:
    return max((amount for amount in amounts if amount is not None), default=None)


def measure(
    cells: Sequence[Cell],
    jobs: int = 1,
    executor: Executor | None = None,
    progress: Callable[[Cell], None] = lambda cell: None,
) -> None:
    """Fill in the runs of `cells`, `jobs` at a time or on `executor`, and tell `progress` of each.

    Each cell has one process before any has its next, so a machine that slows down slows them all.
    """
    from trisat.compare._timing import supervisor

    if executor is not None and hasattr(executor, "get_executor"):
        # A Dask `Client` has futures of its own kind, and its executor has the standard ones.
        executor = executor.get_executor(pure=False)
    measurement = os.urandom(8).hex()
    pending: dict[Future[Run], Cell] = {}
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(jobs))
        try:
            turn = 0
            while waiting := [cell for cell in cells if cell.runs_left()]:
                for cell in waiting:
                    turn += 1
                    call = cell.task, cell.method, measurement, turn
                    pending[pool.submit(supervisor.supervise, *call)] = cell
                for future in as_completed(list(pending)):
                    cell = pending.pop(future)
                    cell.runs.append(_result(future))
                    progress(cell)
        except BaseException:
            for future in pending:
                future.cancel()
            supervisor.abandoned.add(measurement)
            raise


def _result(future: Future[Run]) -> Run:
    try:
        return future.result()
    except Exception as error:
        return Run(failure(CRASH, f"the executor failed: {type(error).__name__}: {error}"))
