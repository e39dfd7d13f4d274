"""The inside of a worker process: one task, warmed up and timed by pyperf.

The task comes pickled on stdin. On stdout go pickles: None whenever a timed stretch begins, which
restarts the supervisor's clock, and at last the `Run`.
"""

from __future__ import annotations

import gc
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from statistics import fmean
from time import perf_counter

import attrs

from trisat._core import machine
from trisat._core.budget import MEGABYTE
from trisat._core.errors import MemoryLimitError, TimeLimitError
from trisat.compare._timing.task import (
    CRASH,
    MEMORY,
    MIN_SECONDS,
    OK,
    TIMEOUT,
    WRONG,
    Method,
    Run,
    Task,
    Trial,
    failure,
    overtime,
    overweight,
)

# pyperf refuses a value of zero, which a coarse clock can give.
_SHORTEST = 1e-9


class _TrialError(Exception):
    """Carries a failed trial out through pyperf's loop."""


def main() -> None:
    # Whatever the task prints must not mix with the messages.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(message: Run | None) -> None:
        pickle.dump(message, channel)
        channel.flush()

    if len(sys.argv) > 1:
        _die_when_closed(int(sys.argv[1]))
    try:
        task, method = pickle.load(sys.stdin.buffer)
        run = _measure(task, method, lambda: send(None))
    except _TrialError as error:
        run = Run(error.args[0])
    except TimeLimitError as error:
        run = Run(failure(TIMEOUT, str(error)))
    except (MemoryLimitError, MemoryError) as error:
        run = Run(failure(MEMORY, str(error) or "the system has no more memory"))
    except BaseException as error:
        run = Run(failure(CRASH, _describe(error)))
    send(run)


def _measure(task: Task, method: Method, begin: Callable[[], None]) -> Run:
    attempt = task.prepare(method)
    if (rehearsal := task.rehearsal()) is not None:
        rehearse = rehearsal.prepare(method)
        begin()
        rehearse()
    # The collector would otherwise charge the task for scanning the input, over and over.
    gc.collect()
    gc.freeze()
    before = machine.resident_bytes()
    _forget_peak()
    begin()
    started = perf_counter()
    first = _within_time(attempt(), method)
    peak = _peak_bytes() / MEGABYTE
    if first.outcome == OK and peak > method.memory:
        first = attrs.evolve(first, outcome=MEMORY, detail=overweight(method))
    run = Run(first, peak_mb=peak, added_mb=max(0.0, peak - before / MEGABYTE))
    if first.outcome != OK:
        return run
    if first.seconds >= method.long_seconds:
        built = first.facts.get("build_seconds")
        return attrs.evolve(run, values=(max(first.seconds, _SHORTEST),), build_seconds=built)

    def repeat() -> Trial:
        trial = _within_time(attempt(), method)
        if trial.outcome != OK:
            raise _TrialError(trial)
        if trial.answer != first.answer:
            raise _TrialError(failure(WRONG, "its answer changed from one trial to the next"))
        return trial

    # The warm-up also finds how many trials fill a value, their untimed parts included.
    loops = 1
    while perf_counter() - started < MIN_SECONDS:
        repeat()
        loops += 1
    return _repeated(attrs.evolve(run, loops=loops), repeat, method, begin)


def _repeated(
    run: Run, repeat: Callable[[], Trial], method: Method, begin: Callable[[], None]
) -> Run:
    builds: list[float] = []

    def timed(loops: int) -> float:
        begin()
        seconds = 0.0
        for _ in range(loops):
            trial = repeat()
            seconds += trial.seconds
            if trial.facts.get("build_seconds") is not None:
                builds.append(trial.facts["build_seconds"])
        return max(seconds, _SHORTEST)

    import pyperf  # type: ignore[import-untyped]

    runner = pyperf.Runner()
    counts = f"--loops={run.loops}", f"--values={method.values}", "--warmups=0"
    runner.parse_args(["--worker", *counts])
    values = tuple(runner.bench_time_func("cell", timed).get_values())
    return attrs.evolve(run, values=values, build_seconds=fmean(builds) if builds else None)


def _within_time(trial: Trial, method: Method) -> Trial:
    """A late answer is a time-out, also from a task that cannot stop itself."""
    if trial.outcome == OK and trial.seconds > method.timeout:
        return attrs.evolve(trial, outcome=TIMEOUT, detail=overtime(method))
    return trial


def _describe(error: BaseException) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({os.path.basename(place.filename)}:{place.lineno})"


def _forget_peak() -> None:
    with suppress(OSError), open("/proc/self/clear_refs", "w") as refs:
        refs.write("5")


def _peak_bytes() -> int:
    if sys.platform == "win32":
        import psutil

        return int(psutil.Process().memory_info().peak_wset)
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # Linux's `ru_maxrss` starts from the parent's size, so it is no use here.
    with suppress(OSError), open("/proc/self/status", "rb") as status:
        for line in status:
            if line.startswith(b"VmHWM:"):
                return int(line.split()[1]) * 1024
    return machine.resident_bytes()


def _die_when_closed(lifeline: int) -> None:
    """Have the kernel end this process group, by SIGIO, if the supervisor is killed outright."""
    if sys.platform == "linux":
        import fcntl
        import signal

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
