"""The sum of the reports so far, saved now and then if there is a checkpoint."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import attrs

from trisat._core import machine
from trisat._drivers.job import Job
from trisat._parallel.coordinator import Coordinator
from trisat._parallel.crews.crew import Crew
from trisat._parallel.messages import Formula, Report
from trisat._parallel.progress import Progress
from trisat._parallel.spread import Spread

if TYPE_CHECKING:
    from trisat._parallel.checkpoint import Checkpoint

_SECONDS_PER_SAVE = 0.5
# On a slow disk, this much more time passes between saves than they take.
_WORK_PER_SAVE = 20


class Ledger:
    """Making one reads the checkpoint. Each valuation of `shown` stands for 2**`unused` models."""

    def __init__(
        self, job: Job, spread: Spread, question: str, shown: list[int], unused: int = 0
    ) -> None:
        self._job = job
        self._spread = spread
        self._unused = unused
        self._checkpoint: Checkpoint | None = None
        self.progress = Progress()
        if spread.checkpoint is not None:
            from trisat._parallel.checkpoint import Checkpoint

            self._checkpoint = Checkpoint(spread.checkpoint, question, job.problem, shown)
            self.progress = self._checkpoint.load()
        # What to save, for a caller that knows more than `progress` does.
        self.snapshot: Callable[[], Progress] = lambda: self.progress
        # What gave the last report.
        self.algorithm, self.structure = job.plan.algorithm, job.plan.structure_name
        self._save_due = 0.0

    @contextmanager
    def kept(self) -> Iterator[None]:
        """Save before the block, to show that it can be done, and after it, however it ends."""
        self._save()
        try:
            yield
        finally:
            self._save()

    def save_if_due(self) -> None:
        if self._checkpoint is not None and machine.now() >= self._save_due:
            self._save()

    def finish(self, crew: Crew, formula: Formula) -> None:
        for _ in self.search(crew, formula):
            pass

    def search(self, crew: Crew, formula: Formula) -> Generator[None, None, None]:
        """Enter reports until the formula's goal is reached, with a pause after each.

        Close the iterator to stop the workers. It is in the budget only while it waits.
        """
        monitor = self._job.monitor
        with closing(Coordinator(crew, formula, self.progress.paths, monitor)) as coordinator:
            while self.progress.paths and (formula.goal != "model" or self.progress.model is None):
                with monitor.budget:
                    report = coordinator.next_report()
                self._enter(report, coordinator)
                self.save_if_due()
                yield

    def _enter(self, report: Report, coordinator: Coordinator) -> None:
        old = self.progress
        self.algorithm, self.structure = report.algorithm, report.structure
        self.progress = attrs.evolve(
            old,
            paths=() if report.refutes_all else coordinator.paths(),
            count=old.count + (report.count << self._unused),
            model=old.model if report.model is None else report.model,
            core=frozenset(report.core) if report.refutes_all else old.core | report.core,
            unlisted=report.cubes,
            skip=0,
        )

    def _save(self) -> None:
        if self._checkpoint is not None:
            self._spread.flush()
            began = machine.now()
            self._checkpoint.save(self.snapshot())
            now = machine.now()
            self._save_due = now + max(_SECONDS_PER_SAVE, _WORK_PER_SAVE * (now - began))
