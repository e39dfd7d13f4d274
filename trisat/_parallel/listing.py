"""`models` and `cubes`, split."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import islice

import attrs

from trisat._parallel.ledger import Ledger
from trisat._parallel.messages import formula_of
from trisat._parallel.progress import Progress
from trisat._parallel.spread import Spread
from trisat._queries.enumeration import job_models
from trisat._queries.query import Query


class Enumeration:
    """The models, or their cubes. A checkpoint is read at once; workers start with `items`.

    An item counts as listed only when the next is asked for, because until then the caller may
    have been stopped before it could use it.
    """

    def __init__(self, job: Query, spread: Spread, as_cubes: bool) -> None:
        spread.check(job.plan)
        self._job, self._spread, self._as_cubes = job, spread, as_cubes
        self._shown = job.shown
        self._unused = job.unused_count()
        question = "cubes" if as_cubes else "models"
        self._ledger = ledger = Ledger(job, spread, question, self._shown, self._unused)
        ledger.snapshot = self._snapshot
        # The progress whose cubes are being listed, and how many of their items have been.
        self._batch, self._listed = ledger.progress, ledger.progress.skip
        unlisted = sum(map(self._size, ledger.progress.unlisted)) - ledger.progress.skip
        # The models that earlier runs listed, or that their cubes covered.
        self.earlier = ledger.progress.count - unlisted

    def items(self, limit: int | None = None) -> Generator[list[int], None, None]:
        ledger, formula = self._ledger, formula_of(self._job, "cubes", self._shown)
        with (
            ledger.kept(),
            self._spread.hired() as crew,
            closing(ledger.search(crew, formula)) as reports,
        ):
            items = islice(self._expanded(self._cubes(reports)), self._listed, None)
            if self._spread.checkpoint is None:
                yield from islice(items, limit)
                return
            for item in islice(items, limit):
                yield item
                self._listed += 1
                ledger.save_if_due()

    def _cubes(self, reports: Iterator[None]) -> Iterator[list[int]]:
        """Each is asked for only when the one before is wholly listed."""
        credit, ledger = self._job.credit, self._ledger
        yield from self._batch.unlisted
        for _ in reports:
            credit.algorithm, credit.structure = ledger.algorithm, ledger.structure
            # In this order, so that a snapshot is right after either line.
            self._listed = 0
            self._batch = ledger.progress
            yield from self._batch.unlisted

    def _expanded(self, cubes: Iterator[list[int]]) -> Iterator[list[int]]:
        if self._as_cubes:
            outer = self._job.problem.numbering.outer_literals
            return (sorted(outer(cube), key=abs) for cube in cubes)
        return job_models(self._job, cubes)

    def _snapshot(self) -> Progress:
        progress = self._ledger.progress
        skip = self._listed if progress is self._batch else 0
        done = 0
        for cube in progress.unlisted:
            items = 1 if self._as_cubes else self._size(cube)
            if skip < items:
                break
            skip, done = skip - items, done + 1
        return attrs.evolve(progress, unlisted=progress.unlisted[done:], skip=skip)

    def _size(self, cube: list[int]) -> int:
        return 1 << len(self._shown) + self._unused - len(cube)
