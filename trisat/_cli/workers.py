"""--jobs, --scheduler and --checkpoint."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING

import attrs

from trisat._core.errors import UsageError
from trisat._drivers.options import Options, check_divisible, check_workers

if TYPE_CHECKING:
    from concurrent.futures import Executor


@contextmanager
def with_workers(
    options: Options, jobs: int, scheduler: str | None, checkpoint: str | None, **refused: object
) -> Iterator[Options]:
    """The options, with their workers started. Enter it before reading, so that they get ready.

    `refused` are the command's options that need an undivided search, None unless given.
    """
    options = attrs.evolve(options, jobs=jobs, checkpoint=checkpoint)
    if checkpoint == "-":
        raise UsageError("--checkpoint needs a file: stdout is for the answer")
    if not options.is_parallel and scheduler is None:
        yield options
        return
    from trisat._parallel.pools.choice import opened

    name = "--scheduler" if scheduler is not None else "--jobs" if jobs > 1 else "--checkpoint"
    check_divisible(options, name, {f"--{option}": value for option, value in refused.items()})
    check_workers(options)
    with (
        executor_at(scheduler, jobs) as executor,
        opened(attrs.evolve(options, executor=executor)) as pool,
    ):
        yield attrs.evolve(options, executor=pool, before_checkpoint=sys.stdout.flush)


def executor_at(scheduler: str | None, jobs: int) -> AbstractContextManager[Executor | None]:
    if scheduler is None:
        return nullcontext()
    if jobs > 1:
        raise UsageError("give --jobs or --scheduler, not both")
    from trisat._parallel.pools.cluster import connected

    return connected(scheduler)
