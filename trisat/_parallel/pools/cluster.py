"""A Dask cluster, whose workers have addresses: each gets its own paths, and may come or go."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from trisat._core import machine
from trisat._core.budget import current_budget
from trisat._core.errors import UsageError
from trisat._parallel.messages import Report, Task, WorkerError
from trisat._parallel.pools.pool import Pool
from trisat._parallel.worker import forget, work

_SECONDS_PER_ROLL_CALL = 0.5
_SECONDS_TO_ANSWER = 10.0
_SECONDS_TO_RELEASE = 1.0


class Cluster(Pool):
    """One task at a time for each process. A second thread would only share its interpreter."""

    shortest_slice = 0.1

    def __init__(self, executor: Any) -> None:
        self._executor = executor
        self._client = executor._client
        self._addresses: list[str] = []
        self._roll_call_due = 0.0

    def workers(self) -> Collection[Hashable]:
        if machine.now() >= self._roll_call_due:
            try:
                self._addresses = list(self._client.nthreads(callback_timeout=_patience()))
            except Exception as error:
                current_budget().poll()
                raise WorkerError(f"the Dask scheduler is lost: {error!r}") from error
            self._roll_call_due = machine.now() + _SECONDS_PER_ROLL_CALL
        return self._addresses

    def submit(self, worker: Hashable, task: Task) -> Future[Report | None]:
        try:
            # If that worker dies, Dask runs the task on another.
            future: Future[Report | None] = self._executor.submit(
                work, task, pure=False, workers=[worker], allow_other_workers=True
            )
        except Exception as error:
            raise WorkerError(f"the Dask client takes no tasks: {error}") from error
        return future

    def release(self, key: str) -> None:
        with suppress(Exception):
            self._client.run(forget, key, on_error="ignore", callback_timeout=_SECONDS_TO_RELEASE)


def _patience() -> float:
    """How long to wait for the scheduler, which is not much beyond any time limit."""
    seconds = min(_SECONDS_TO_ANSWER, current_budget().deadline - machine.now())
    return max(seconds, _SECONDS_TO_RELEASE)


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    """An executor on the Dask scheduler at `address`, for the length of the block."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise UsageError("--scheduler needs Dask: pip install 'trisat[dask]'") from None
    if not address.strip():
        raise UsageError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = distributed.Client(address, timeout=_patience(), set_as_default=False)
    except (ValueError, TypeError) as error:
        raise UsageError(f"{address!r} is not the address of a Dask scheduler: {error}") from None
    except (OSError, RuntimeError) as error:
        raise WorkerError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        yield client.get_executor(pure=False)
    finally:
        with suppress(OSError):
            client.close(timeout=_SECONDS_TO_RELEASE)
