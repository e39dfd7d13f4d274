"""The pool that the user's `jobs` or `executor` stands for."""

from __future__ import annotations

from contextlib import AbstractContextManager, closing, nullcontext

from trisat._drivers.options import Options
from trisat._parallel.pools.cluster import Cluster
from trisat._parallel.pools.pool import ExecutorPool, Pool
from trisat._parallel.pools.processes import Processes, ProcessPool


def opened(options: Options) -> AbstractContextManager[Pool]:
    """The pool, for the length of a block. An executor that is a `Pool` already is left open."""
    if isinstance(options.executor, Pool):
        return nullcontext(options.executor)
    return closing(_new_pool(options))


def _new_pool(options: Options) -> Pool:
    executor = options.executor
    if executor is None:
        return Processes(int(options.jobs)) if options.jobs > 1 else Pool()
    if _is_a(executor, "concurrent", "ProcessPoolExecutor"):
        return ProcessPool(executor)
    if _is_a(executor, "distributed", "Client"):
        executor = executor.get_executor()
    # An executor that is tied to some workers is left to choose among them.
    if _is_a(executor, "distributed", "ClientExecutor") and "workers" not in executor._kwargs:
        return Cluster(executor)
    return ExecutorPool(executor)


def _is_a(value: object, package: str, name: str) -> bool:
    """`isinstance`, without importing the class."""
    kinds = type(value).__mro__
    return any(k.__name__ == name and k.__module__.startswith(f"{package}.") for k in kinds)
