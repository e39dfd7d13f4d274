"""The outside of a worker process: start it, hold it to its limits, and leave nothing behind."""

from __future__ import annotations

import os
import pickle
import platform
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic
from typing import IO

import attrs
import psutil

from trisat._core.budget import MEGABYTE
from trisat.compare._timing.task import (
    CRASH,
    INTERRUPTED,
    MEMORY,
    TIMEOUT,
    WORKER_FLAG,
    Method,
    Run,
    Task,
    failure,
    overtime,
    overweight,
)

# The measurements that this process has given up, whose workers must go.
abandoned: set[str] = set()

# With this process's search path, the worker imports the same trisat and the same plug-ins.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from trisat.compare._timing.worker import main; main()"
)
_SECONDS_PER_LOOK = 0.02
# A task that watches the clock itself gets this long to stop, and report its counters.
_SECONDS_OF_GRACE = 1.0
_SECONDS_TO_PREPARE = 120.0
_POINTS_IN_TRACE = 100
_LOG_TAIL_BYTES = 2000


def supervise(task: Task, method: Method, measurement: str, turn: int) -> Run:
    """Time `task` in a new process. `turn` only keeps an executor from merging equal calls."""
    with tempfile.TemporaryFile() as log:
        with _worker(task, method, log) as (process, messages):
            run = _watch(process, messages, method, measurement)
        if run is None:
            run = Run(failure(CRASH, _cause_of_death(process.returncode, log)))
    return attrs.evolve(run, host=platform.node())


@contextmanager
def _worker(
    task: Task, method: Method, log: IO[bytes]
) -> Iterator[tuple[subprocess.Popen[bytes], queue.SimpleQueue[object]]]:
    with ExitStack() as stack:
        orders = stack.enter_context(tempfile.TemporaryFile())
        pickle.dump(sys.path, orders)
        pickle.dump((task, method), orders)
        orders.seek(0)
        ends = os.pipe() if sys.platform == "linux" else ()
        for end in ends:
            stack.callback(os.close, end)
        lifeline = ends[:1]
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, lifeline)],
            stdin=orders,
            stdout=subprocess.PIPE,
            stderr=log,
            pass_fds=lifeline,
            # Equal hashes give a plug-in that iterates over sets the same search each time.
            env={"PYTHONHASHSEED": "0", **os.environ, WORKER_FLAG: "1"},
            start_new_session=True,
        )
        stack.callback(_kill, process)
        messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(process.stdout, messages), daemon=True).start()
        yield process, messages


def _listen(pipe: IO[bytes], messages: queue.SimpleQueue[object]) -> None:
    with pipe, suppress(Exception):
        while True:
            messages.put(pickle.load(pipe))
    messages.put(EOFError)


def _watch(
    process: subprocess.Popen[bytes],
    messages: queue.SimpleQueue[object],
    method: Method,
    measurement: str,
) -> Run | None:
    """None if the process died without a word."""
    watched = psutil.Process(process.pid)
    begun = monotonic()
    deadline = begun + method.timeout + _SECONDS_TO_PREPARE
    trace: list[tuple[float, float]] = []
    peak = 0.0
    while True:
        try:
            message = messages.get(timeout=_SECONDS_PER_LOOK)
        except queue.Empty:
            # A child of the worker may hold the pipe open after the worker's death.
            if process.poll() is not None:
                deadline = min(deadline, monotonic() + _SECONDS_OF_GRACE)
        else:
            if isinstance(message, Run):
                return attrs.evolve(message, trace=tuple(trace))
            if message is EOFError:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_SECONDS_OF_GRACE)
                return None
            begun, trace, peak = monotonic(), [], 0.0
            deadline = begun + method.timeout + _SECONDS_OF_GRACE
            continue
        now, resident = monotonic(), _resident_mb(watched)
        peak = max(peak, resident)
        if now - begun >= len(trace) * method.timeout / _POINTS_IN_TRACE and resident:
            trace.append((round(now - begun, 3), round(resident, 2)))
        if measurement in abandoned:
            trial = failure(INTERRUPTED, "")
        elif resident > method.memory:
            trial = failure(MEMORY, overweight(method))
        elif now <= deadline:
            continue
        elif process.poll() is not None:
            return None
        else:
            trial = failure(TIMEOUT, overtime(method))
        return Run(trial, peak_mb=peak, trace=tuple(trace))


def _resident_mb(watched: psutil.Process) -> float:
    try:
        return float(watched.memory_info().rss / MEGABYTE)
    except psutil.Error:
        return 0.0


def _kill(process: subprocess.Popen[bytes]) -> None:
    """End the worker, its process group, and any descendant that has left the group."""
    descendants = []
    if process.poll() is None:
        with suppress(psutil.Error):
            descendants = psutil.Process(process.pid).children(recursive=True)
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    for descendant in descendants:
        with suppress(psutil.Error):
            descendant.kill()
    process.kill()
    process.wait()


def _cause_of_death(code: int, log: IO[bytes]) -> str:
    log.seek(max(0, log.seek(0, os.SEEK_END) - _LOG_TAIL_BYTES))
    last_words = log.read().decode(errors="replace").strip().splitlines()[-1:]
    cause = f"the process exited with code {code}"
    if code < 0:
        cause = f"the process died of signal {-code} ({signal.strsignal(-code)})"
    return ": ".join([cause, *last_words])
