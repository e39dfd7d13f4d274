"""A pool is a set of workers, each of which takes one task at a time."""

from __future__ import annotations

import os
from collections.abc import Collection, Hashable
from concurrent.futures import Executor, Future
from contextlib import suppress

from trisat._parallel.messages import Report, Task, WorkerError
from trisat._parallel.worker import forget, work


class Pool:
    """The simplest has one worker, in the calling thread."""

    # No slice is shorter, in seconds. It should dwarf the time of a task's round trip.
    shortest_slice = 0.02
    # Whether the workers divide the memory of this machine between them.
    shares_memory = False

    def workers(self) -> Collection[Hashable]:
        """They may come and go."""
        return range(1)

    def submit(self, worker: Hashable, task: Task) -> Future[Report | None]:
        future: Future[Report | None] = Future()
        future.set_result(work(task))
        return future

    def release(self, key: str) -> None:
        """The work on a formula is over. Stop it and free its memory, as far as possible."""
        forget(key)

    def close(self) -> None:
        """End all that the pool has started."""


class ExecutorPool(Pool):
    """A user's executor. It chooses where a task runs, so a worker is only a place in line."""

    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        # The interface does not tell, but the standard pools and their like all keep this.
        width = getattr(executor, "_max_workers", None)
        self._width: int = width if isinstance(width, int) else os.cpu_count() or 1

    def workers(self) -> Collection[Hashable]:
        return range(self._width)

    def submit(self, worker: Hashable, task: Task) -> Future[Report | None]:
        try:
            return self.executor.submit(work, task)
        except RuntimeError as error:
            raise WorkerError(f"the executor takes no tasks: {error}") from error

    def release(self, key: str) -> None:
        forget(key)
        with suppress(Exception):
            for _ in self.workers():
                self.executor.submit(forget, key)
