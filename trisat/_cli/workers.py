"""--jobs, --scheduler and --checkpoint."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING

import attrs

from trisat._core.errors import UsageError
from trisat._drivers.plan import Plan
from trisat._drivers.solve import spread_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from trisat._parallel.spread import Spread


@contextmanager
def spreading(
    plan: Plan, jobs: int, scheduler: str | None, checkpoint: str | None, **refused: object
) -> Iterator[Spread | None]:
    """None for an undivided search. Enter it before reading, so that workers start meanwhile.

    `refused` are the command's options that need an undivided search, None unless given.
    """
    if checkpoint == "-":
        raise UsageError("--checkpoint needs a file: stdout is for the answer")
    spread = spread_of(jobs, None, checkpoint)
    if spread is None and scheduler is None:
        yield None
        return
    from trisat._parallel.spread import check_divisible

    name = "--scheduler" if scheduler is not None else "--jobs" if jobs > 1 else "--checkpoint"
    check_divisible(plan, name, {f"--{option}": value for option, value in refused.items()})
    with executor_at(scheduler, jobs) as executor:
        spread = spread_of(jobs, executor, checkpoint)
        assert spread is not None
        with spread.hired() as crew:
            yield attrs.evolve(spread, crew=crew, flush=sys.stdout.flush)


def executor_at(scheduler: str | None, jobs: int) -> AbstractContextManager[Executor | None]:
    if scheduler is None:
        return nullcontext()
    if jobs > 1:
        raise UsageError("give --jobs or --scheduler, not both")
    from trisat._parallel.crews.cluster import connected

    return connected(scheduler)
