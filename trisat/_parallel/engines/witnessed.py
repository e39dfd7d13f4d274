"""`auto` for all models. An oracle works where it has a witness, and `cdcl` decides hard cubes."""

from __future__ import annotations

from functools import cached_property

from trisat._drivers.job import Job, new_propagator
from trisat._drivers.numbering import completed
from trisat._parallel.engines.engine import Engine, Pace, Slice
from trisat._parallel.engines.guided_counter import GuidedCounter
from trisat._parallel.engines.guided_oracle import GuidedOracle
from trisat._parallel.engines.learning import Decider
from trisat._parallel.messages import Formula, Report
from trisat._parallel.paths import Path
from trisat._queries.counter.cache import Cache, cache_bytes
from trisat._queries.oracle import Oracle


class Witnessed(Engine):
    """A subclass gives `explore`, which is called only at a tip that has a model."""

    def __init__(self, formula: Formula, job: Job) -> None:
        super().__init__(formula, job)
        self.clauses = job.conditioned()
        self.guide: GuidedOracle | None = None
        # Whether the tip is the decider's, which keeps the tips that follow until one has a model.
        self._is_hard = formula.model is None
        if formula.model is None:
            self.decider  # noqa: B018 (Built now, so that a worker is ready when a path comes.)
        else:
            self._adopt(formula.model)

    def explore(self, guide: GuidedOracle, path: Path, time: Slice) -> None:
        raise NotImplementedError

    @cached_property
    def decider(self) -> Decider:
        decider = Decider(self.job, self.formula.shown)
        if self.guide is not None:
            decider.is_satisfiable()
        return decider

    def step(self, path: Path, time: Slice) -> None:
        if self.guide is not None and not self._is_hard:
            has_model = self.guide.follow(path)
            self._is_hard = has_model is None
            if has_model:
                self.explore(self.guide, path, time)
        elif answer := self.decider.decide(path.literals, time):
            if answer.valuation is None:
                self.settle(path, answer, self.clauses, time)
            else:
                self._adopt(completed(answer.valuation, self.formula.variable_count))

    def split(self, path: Path, time: Slice, is_stuck: bool) -> None:
        if is_stuck and self._is_hard:
            self.look_ahead(path)

    def look_ahead(self, path: Path) -> None:
        if literal := self.decider.look_ahead(path.literals, self.formula.shown):
            path.split(literal)

    def _adopt(self, model: list[int]) -> None:
        self._is_hard = False
        if self.guide is None:
            job = self.job
            propagator = new_propagator(job.plan, self.clauses, len(model), job.monitor)
            self.guide = GuidedOracle(self.clauses, Oracle(propagator, model), self.formula.shown)
        else:
            self.guide.adopt(model)


class Listing(Witnessed):
    def explore(self, guide: GuidedOracle, path: Path, time: Slice) -> None:
        self.found(guide.descend(path), time)


class Counting(Witnessed):
    """A count that is under way goes on if the next task has the same tip."""

    def __init__(self, formula: Formula, job: Job) -> None:
        super().__init__(formula, job)
        assert self.guide is not None
        assert formula.counted is not None
        cache = Cache(cache_bytes(job.monitor.budget))
        self._guide = self.guide
        self._counter = GuidedCounter(
            self.clauses, self.guide, formula.counted, cache, job.plan.seed
        )
        self._shown = set(formula.shown)
        self._pace = Pace()

    def search(self, path: Path | None, time: Slice) -> Report:
        if path is not None and path.literals != self._guide.assumed.to_list():
            self._counter.abandon()
        return super().search(path, time)

    def explore(self, guide: GuidedOracle, path: Path, time: Slice) -> None:
        if not self._counter.is_counting():
            self._counter.begin()
        if count := self._counter.run(self._pace.begin()):
            self.report.count += count
            path.close(path.depth())
        else:
            self._pace.spent(time)

    def split(self, path: Path, time: Slice, is_stuck: bool) -> None:
        counter, branches = self._counter, len(path.branches)
        if not counter.is_counting():
            super().split(path, time, is_stuck)
        elif is_stuck or time.is_wanted:
            while len(path.branches) == branches and counter.top_variable() in self._shown:
                self.report.count += counter.extend(path)
            # Only a shown variable may be on a path. To split on another gives up the count.
            if time.is_wanted and not path.branches and counter.top_variable():
                self.look_ahead(path)
                if path.branches:
                    counter.abandon()
