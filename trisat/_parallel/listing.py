"""`models` and `cubes`, split."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from itertools import islice

import attrs

from trisat._drivers.job import Job
from trisat._parallel.messages import formula_of
from trisat._parallel.pools.pool import Pool
from trisat._parallel.progress import Progress
from trisat._parallel.search import ParallelSearch
from trisat._queries import audit
from trisat._queries.listing import expanded


class Enumeration:
    """The models, or their cubes. A checkpoint is read at once; workers start with `items`.

    An item counts as listed only when the next is asked for, because until then the caller may
    have been stopped before it could use it.
    """

    def __init__(self, job: Job, as_cubes: bool) -> None:
        self._job, self._as_cubes = job, as_cubes
        self._search = search = ParallelSearch(job, "cubes" if as_cubes else "models")
        search.snapshot = self._snapshot
        self._width = len(job.problem.projected) + search.free_count
        # The progress whose cubes are being listed, and how many of their items have been.
        self._batch, self._listed = search.progress, search.progress.skip
        unlisted = sum(map(self._size, search.progress.unlisted)) - search.progress.skip
        # The models that earlier runs listed, or that their cubes covered.
        self.earlier = search.progress.count - unlisted

    def items(self, limit: int | None = None) -> Generator[list[int], None, None]:
        with self._search.running() as pool, closing(self._audited_cubes(pool)) as cubes:
            items = islice(expanded(self._job, cubes, self._as_cubes), self._listed, None)
            if self._search.checkpoint is None:
                yield from islice(items, limit)
                return
            for item in islice(items, limit):
                yield item
                self._listed += 1
                self._search.save_if_due()

    def _audited_cubes(self, pool: Pool) -> Generator[list[int], None, None]:
        job = self._job
        with audit.naming_faults(job.options), closing(self._cubes(pool)) as cubes:
            yield from audit.checked_cubes(job, cubes) if job.options.is_audited else cubes
        audit.confirm_count(job, self._search.progress.count)

    def _cubes(self, pool: Pool) -> Generator[list[int], None, None]:
        """Each is asked for only when the one before is wholly listed."""
        job, search, model = self._job, self._search, None
        yield from self._batch.unlisted
        if job.options.algorithm == "auto" and (model := search.first_model(pool, "cdcl")) is None:
            return
        with closing(search.reports(pool, formula_of(job, "cubes", model))) as reports:
            for _ in reports:
                # In this order, so that a snapshot is right after either line.
                self._listed = 0
                self._batch = search.progress
                yield from self._batch.unlisted

    def _snapshot(self) -> Progress:
        progress = self._search.progress
        skip = self._listed if progress is self._batch else 0
        done = 0
        for cube in progress.unlisted:
            items = 1 if self._as_cubes else self._size(cube)
            if skip < items:
                break
            skip, done = skip - items, done + 1
        return attrs.evolve(progress, unlisted=progress.unlisted[done:], skip=skip)

    def _size(self, cube: list[int]) -> int:
        return 1 << self._width - len(cube)
