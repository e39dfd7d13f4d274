"""A split search: the sum of the reports so far, saved now and then if there is a checkpoint."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager

import attrs

from trisat._core import machine
from trisat._drivers.job import Answer, Job
from trisat._parallel.checkpoint import Checkpoint
from trisat._parallel.coordinator import Coordinator
from trisat._parallel.messages import Formula, Report, formula_of
from trisat._parallel.pools.choice import opened
from trisat._parallel.pools.pool import Pool
from trisat._parallel.progress import Progress
from trisat._queries.counter.preparation import Preparation
from trisat._queries.counter.prepared import Prepared
from trisat._queries.listing import hand_over

_SECONDS_PER_SAVE = 0.5
# On a slow disk, this much more time passes between saves than they take.
_WORK_PER_SAVE = 20


class ParallelSearch:
    """Making one reads the checkpoint."""

    def __init__(self, job: Job, question: str) -> None:
        self.job = job
        # Each valuation of the projected variables stands for 2**`free_count` models.
        self.free_count = 0 if question == "solve" else job.problem.free_count()
        self.checkpoint: Checkpoint | None = None
        self.progress = Progress()
        if (path := job.options.checkpoint) is not None:
            audited = job.options.structure_name if job.options.is_audited else None
            self.checkpoint = Checkpoint(os.fsdecode(path), question, job.problem, audited)
            self.progress = self.checkpoint.load()
        # What to save, for a caller that knows more than `progress` does.
        self.snapshot: Callable[[], Progress] = lambda: self.progress
        self._save_due = 0.0

    @contextmanager
    def running(self) -> Iterator[Pool]:
        """Saves before the block, to show that it can be done, and after it, however it ends."""
        self._save()
        try:
            with opened(self.job.options) as pool:
                yield pool
        finally:
            self._save()

    def save_if_due(self) -> None:
        if self.checkpoint is not None and machine.now() >= self._save_due:
            self._save()

    def reports(self, pool: Pool, formula: Formula) -> Generator[Report, None, None]:
        """Enter reports until the formula's goal is reached. Close the iterator to stop sooner.

        It is in the budget only while it waits.
        """
        monitor = self.job.monitor
        with closing(Coordinator(pool, formula, self.progress.paths, monitor)) as coordinator:
            while self.progress.paths and (formula.goal != "model" or self.progress.model is None):
                with monitor.budget:
                    report = coordinator.next_report()
                self._enter(report, coordinator)
                self.save_if_due()
                yield report

    def finish(self, pool: Pool, formula: Formula) -> None:
        for _ in self.reports(pool, formula):
            pass

    def first_model(self, pool: Pool, successor: str) -> list[int] | None:
        """For `auto`: a full model to start from. The cubes closed on the way had none."""
        self.finish(pool, formula_of(self.job, "model"))
        model = self.progress.model
        return None if model is None else hand_over(self.job, model, successor)

    def _enter(self, report: Report, coordinator: Coordinator) -> None:
        old = self.progress
        self.progress = attrs.evolve(
            old,
            paths=() if report.refutes_all else coordinator.paths(),
            count=old.count + (report.count << self.free_count),
            model=old.model if report.model is None else report.model,
            core=report.core if report.refutes_all else old.core | report.core,
            unlisted=report.cubes,
            skip=0,
        )

    def _save(self) -> None:
        if self.checkpoint is not None:
            if self.job.options.before_checkpoint is not None:
                self.job.options.before_checkpoint()
            began = machine.now()
            self.checkpoint.save(self.snapshot())
            now = machine.now()
            self._save_due = now + max(_SECONDS_PER_SAVE, _WORK_PER_SAVE * (now - began))


def solve(job: Job) -> Answer:
    """The core is the union of those of the cubes, which together cover every valuation."""
    search = ParallelSearch(job, "solve")
    with search.running() as pool:
        search.finish(pool, formula_of(job, "model"))
    model = search.progress.model
    return Answer(model, list(search.progress.core) if model is None else None)


def count(job: Job) -> int:
    search = ParallelSearch(job, "weighted count" if job.problem.weights else "count")
    with job.monitor.budget, search.running() as pool:
        if job.options.algorithm != "auto":
            search.finish(pool, formula_of(job, "count"))
        elif (
            model := search.first_model(pool, "components")
        ) is not None and search.progress.paths:
            ready = _prepared_for_paths(search, model)
            search.finish(pool, formula_of(ready.job, "count", ready.model, ready.counted))
    return search.progress.count


def _prepared_for_paths(search: ParallelSearch, model: list[int]) -> Prepared:
    """It is prepared here, so that all workers have the same formula.

    Preparation drops variables that the others define, and a path on those loses its meaning.
    """
    progress = search.progress
    ready = Preparation(search.job, model).simplify().simplify_further().result()
    if {abs(x) for path in progress.paths for x in path.literals}.issubset(ready.counted):
        return ready
    if progress.count != 0:
        return Preparation(search.job, model, keeps_projection=True).simplify().result()
    search.progress = Progress(model=progress.model)
    return ready
