"""The user's choice of `jobs`, `executor` and `checkpoint`, checked."""

from __future__ import annotations

import operator
import os
import pickle
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

import attrs

from trisat._core.errors import UsageError
from trisat._drivers.plan import Plan

if TYPE_CHECKING:
    from trisat._drivers.job import Answer, Job
    from trisat._parallel.crews.crew import Crew
    from trisat._parallel.listing import Enumeration
    from trisat._queries.query import Query

# More than any machine gains from, and few enough that a slip cannot swamp it.
_MAX_JOBS = max(64, 4 * (os.cpu_count() or 1))


@attrs.frozen
class Spread:
    """Where a search runs, and where it keeps its progress."""

    jobs: int
    executor: Any
    checkpoint: str | None
    # A crew that is already at hand, and is not ours to close.
    crew: Crew | None = None
    # Called before each checkpoint, to make safe what has been listed.
    flush: Callable[[], object] = lambda: None

    def check(self, plan: Plan, **refused: object) -> None:
        """Refuse what these workers cannot honour, and any of `refused` that is not None."""
        name = "executor" if self.executor is not None else "jobs" if self.jobs > 1 else None
        check_divisible(plan, name or "checkpoint", refused)
        if self.jobs > 1 and isinstance(plan.structure, type) and not _travels(plan.structure):
            raise UsageError(
                f"with jobs, the structure {plan.structure_name} must be at the top level of a "
                "module that other processes can import"
            )

    def solve(self, job: Job) -> Answer:
        from trisat._parallel.solving import solve

        return solve(job, self)

    def count(self, job: Query) -> int:
        from trisat._parallel.counting import count

        return count(job, self)

    def enumeration(self, job: Query, as_cubes: bool) -> Enumeration:
        from trisat._parallel.listing import Enumeration

        return Enumeration(job, self, as_cubes)

    @contextmanager
    def hired(self) -> Iterator[Crew]:
        """The crew, for the length of the block."""
        if self.crew is not None:
            yield self.crew
        else:
            with closing(self._new_crew()) as crew:
                yield crew

    def _new_crew(self) -> Crew:
        from trisat._parallel.crews.crew import Crew, ExecutorCrew
        from trisat._parallel.crews.processes import Processes, ProcessPool

        executor = self.executor
        if executor is None:
            return Processes(self.jobs) if self.jobs > 1 else Crew()
        if _is_a(executor, "concurrent", "ProcessPoolExecutor"):
            return ProcessPool(executor)
        if _is_a(executor, "distributed", "Client"):
            executor = executor.get_executor()
        # An executor that is tied to some workers is left to choose among them.
        if _is_a(executor, "distributed", "ClientExecutor") and "workers" not in executor._kwargs:
            from trisat._parallel.crews.cluster import Cluster

            return Cluster(executor)
        return ExecutorCrew(executor)


def new_spread(jobs: Any, executor: Any, checkpoint: Any) -> Spread | None:
    """None if the search is to run undivided."""
    is_int = hasattr(jobs, "__index__") and not isinstance(jobs, bool)
    if not is_int or not 1 <= operator.index(jobs) <= _MAX_JOBS:
        raise UsageError(f"jobs must be an int from 1 to {_MAX_JOBS}, not {jobs!r}")
    if executor is not None and jobs != 1:
        raise UsageError("give jobs or an executor, not both")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise UsageError(f"the executor {executor!r} is not a concurrent.futures.Executor")
    if checkpoint is not None and not isinstance(checkpoint, str | os.PathLike):
        raise UsageError(f"checkpoint must be the path of a file, not {checkpoint!r}")
    if jobs == 1 and executor is None and checkpoint is None:
        return None
    return Spread(int(jobs), executor, None if checkpoint is None else os.fsdecode(checkpoint))


def check_divisible(plan: Plan, option: str, refused: Mapping[str, object]) -> None:
    """`option` splits the search, so it goes with none of `refused` that is not None."""
    for other, value in refused.items():
        if value is not None:
            raise UsageError(f"{other} cannot go with {option}: it needs one undivided search")
    if plan.algorithm == "dp":
        raise UsageError(f"the algorithm dp cannot go with {option}: it does not split")


def _is_a(value: object, package: str, name: str) -> bool:
    """`isinstance`, without importing the class."""
    kinds = type(value).__mro__
    return any(k.__name__ == name and k.__module__.startswith(f"{package}.") for k in kinds)


def _travels(kind: type) -> bool:
    try:
        pickle.dumps(kind)
    except (pickle.PicklingError, AttributeError):
        return False
    return kind.__module__ != "__main__"
