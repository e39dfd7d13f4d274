"""Workers that are children of this process.

The standard process pool will not do. Its workers import the user's script again, or else fork a
process that may have threads; one death breaks the whole pool; and it cannot stop a running call.
"""

from __future__ import annotations

import pickle
import subprocess
import sys
import warnings
from collections.abc import Callable, Collection, Hashable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from trisat._parallel.messages import Report, Task, WorkerError
from trisat._parallel.pools.pool import ExecutorPool, Pool
from trisat._parallel.worker import forget, work

# With this process's search path, the child imports the same trisat and the same plug-ins.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from trisat._parallel.pools.child import main; main()"
)


class Processes(Pool):
    """They start at once, and one that dies is replaced."""

    shares_memory = True

    def __init__(self, count: int) -> None:
        self._children: dict[Hashable, _Child] = {}
        try:
            for worker in range(count):
                self._children[worker] = _Child()
        except BaseException:
            self.close()
            raise

    def workers(self) -> Collection[Hashable]:
        return self._children.keys()

    def submit(self, worker: Hashable, task: Task) -> Future[Report | None]:
        if self._children[worker].process.poll() is not None:
            self._children[worker].end()
            self._children[worker] = _Child()
        return self._children[worker].submit(work, task)

    def release(self, key: str) -> None:
        for child in self._children.values():
            # An iterator may be closed as late as the interpreter's exit, when no thread starts.
            with suppress(WorkerError):
                child.submit(forget, key)

    def close(self) -> None:
        for child in self._children.values():
            child.process.kill()
        for child in self._children.values():
            child.end()


class ProcessPool(ExecutorPool):
    """A user's `ProcessPoolExecutor`. If a death breaks it, as many of ours take over."""

    shares_memory = True
    _substitutes: Processes | None = None

    def submit(self, worker: Hashable, task: Task) -> Future[Report | None]:
        if self._substitutes is None:
            try:
                return super().submit(worker, task)
            except WorkerError as error:
                if not isinstance(error.__cause__, BrokenExecutor):
                    raise
            message = "the executor is broken, so trisat goes on in processes of its own"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
            self._substitutes = Processes(len(self.workers()))
        return self._substitutes.submit(worker, task)

    def close(self) -> None:
        if self._substitutes is not None:
            self._substitutes.close()


class _Child:
    """A process that makes one call at a time, and the thread that waits for it."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "trisat")
        # In a session of its own, a child does not get the terminal's Ctrl-C: its parent ends it.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-W", "ignore", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        self._calls, self._replies = self.process.stdin, self.process.stdout

    def submit(self, function: Callable[[Any], Any], argument: object) -> Future[Any]:
        try:
            return self._thread.submit(self._call, function, argument)
        except RuntimeError as error:
            raise WorkerError(f"a worker cannot be given a task: {error}") from error

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self._thread.shutdown()
        for pipe in (self._calls, self._replies):
            with suppress(OSError):
                pipe.close()

    def _call(self, function: Callable[[Any], Any], argument: object) -> object:
        message = pickle.dumps((function, argument))
        try:
            self._calls.write(message)
            self._calls.flush()
            reply = pickle.load(self._replies)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.process.kill()
            raise BrokenExecutor(f"its process ended with code {self.process.wait()}") from None
        if isinstance(reply, Exception):
            raise reply
        return reply
