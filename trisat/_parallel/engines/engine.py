"""What every engine does: close the cubes of a path, deepest first, until its slice is over."""

from __future__ import annotations

from trisat._core import machine
from trisat._core.packed import PackedClauses
from trisat._drivers.job import Answer, Job
from trisat._drivers.numbering import completed
from trisat._parallel.messages import Formula, Report
from trisat._parallel.paths import Path

# A slice ends early when its cubes hold this many literals, which bounds the size of a report.
_MAX_LITERALS = 250_000
_TURNS_PER_SLICE = 16
_MAX_STALLED = 1024


class SliceIsOver(Exception):  # noqa: N818
    """Stops a driver that cannot pause."""


class Slice:
    """A span of time from now. `is_wanted` says that other workers are short of paths."""

    def __init__(self, seconds: float, is_wanted: bool) -> None:
        self.seconds = seconds
        self.is_wanted = is_wanted
        self.ends = machine.now() + seconds

    def is_over(self) -> bool:
        return machine.now() >= self.ends

    def end(self) -> None:
        self.ends = 0.0


class Pace:
    """How much work to do between looks at the clock, in the unit that a search counts in."""

    def __init__(self) -> None:
        self.amount = 1
        self._began = 0.0

    def begin(self) -> int:
        self._began = machine.now()
        return self.amount

    def spent(self, time: Slice) -> None:
        """The whole amount has been used."""
        is_short = machine.now() - self._began < time.seconds / _TURNS_PER_SLICE
        self.amount = 2 * self.amount if is_short else max(1, 3 * self.amount // 4)


class Engine:
    """A subclass gives `step`, and `split` unless every step takes the path further."""

    # Whether the search of a tip goes on where it was, if the next task has the same tip.
    pauses = True

    def __init__(self, formula: Formula, job: Job) -> None:
        self.formula = formula
        self.job = job
        self.report = self._blank_report()
        self._literals_reported = 0
        self._last_tip: tuple[int, ...] | None = None
        # Tips that outlasted a slice and could not be split, and the seconds that they had.
        self._stalled: dict[tuple[int, ...], float] = {}

    def step(self, path: Path, time: Slice) -> None:
        """Work on the path for a moment, and bring it and the `report` up to date."""
        raise NotImplementedError

    def split(self, path: Path, time: Slice, is_stuck: bool) -> None:
        """The slice is over. If it was all spent on the tip, that `is_stuck`."""

    def search(self, path: Path | None, time: Slice) -> Report:
        """With no path, there is nothing to do."""
        report = self.report
        if path is not None:
            began, tip = machine.now(), tuple(path.literals)
            spent = self._stalled.pop(tip, 0.0)
            if spent and not (self.pauses and tip == self._last_tip):
                # The earlier work on it is lost. Without more time, it might never end.
                time = Slice(max(time.seconds, 2 * spent), time.is_wanted)
            report.rest = self._advanced(path, time)
            self._last_tip = None if report.rest is None else tuple(report.rest.literals)
            if self._last_tip == tip:
                self._stalled[tip] = max(spent, machine.now() - began)
                if len(self._stalled) > _MAX_STALLED:
                    del self._stalled[next(iter(self._stalled))]
        self.report, self._literals_reported = self._blank_report(), 0
        return report

    def _advanced(self, given: Path, time: Slice) -> Path | None:
        path = given.copy()
        while True:
            self.step(path, time)
            if path.is_closed:
                return None
            if self.report.model is not None:
                return path
            if time.is_over():
                self.split(path, time, path.literals == given.literals)
                return path

    def found(self, cube: list[int], time: Slice) -> None:
        """Every completion of `cube` is a model."""
        report = self.report
        if self.formula.goal == "model":
            report.model = cube
            return
        report.count += 1 << len(self.formula.shown) - len(cube)
        if self.formula.goal == "cubes":
            report.cubes.append(cube)
            self._literals_reported += len(cube) + 1
            if self._literals_reported > _MAX_LITERALS:
                time.end()

    def settle(self, path: Path, answer: Answer, clauses: PackedClauses, time: Slice) -> None:
        """Act on an answer for the tip of the path. `clauses` include the assumptions."""
        self.report.algorithm, self.report.structure = answer.algorithm, answer.structure
        if answer.valuation is None:
            self.refuted(path, answer.core or [])
        elif self.formula.goal == "model":
            self.found(answer.valuation, time)
        else:
            from trisat._queries.descent import _needed

            model = completed(answer.valuation, self.formula.variable_count)
            for literal in _needed(clauses, model, self.formula.shown, path.literals):
                path.split(literal)
            self.found(path.literals.copy(), time)
            path.close(path.depth())

    def refuted(self, path: Path, core: list[int]) -> None:
        """No model has all of `core`, which are assumptions and literals of the tip."""
        assumed = set(self.formula.assumptions).intersection(core)
        blamed = set(core) - assumed
        self.report.core |= assumed
        if not blamed:
            self.report.core, self.report.refutes_all = assumed, True
        path.close(max((i for i, x in enumerate(path.literals, 1) if x in blamed), default=0))

    def _blank_report(self) -> Report:
        plan = self.job.plan
        algorithm = "cdcl" if plan.algorithm == "auto" else plan.algorithm
        return Report(algorithm=algorithm, structure=plan.structure_name)
