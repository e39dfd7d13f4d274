"""What passes between the coordinator and its workers. All of it is in inner literals."""

from __future__ import annotations

import os
from typing import Literal

import attrs

import trisat
from trisat._core import pickles
from trisat._core.cnf import Clauses, to_packed
from trisat._core.errors import TrisatError
from trisat._core.int_map import int_set
from trisat._core.monitor import Monitor
from trisat._core.result import Stats
from trisat._drivers.job import Job
from trisat._drivers.numbering import in_order
from trisat._drivers.plan import Plan
from trisat._drivers.problem import Problem
from trisat._parallel.paths import Path
from trisat._trie.diagram import Diagram

# One model, the number of models, or disjoint cubes that cover them.
Goal = Literal["model", "count", "cubes"]


class WorkerError(TrisatError):
    """The workers cannot be reached, or keep failing."""


@attrs.frozen(kw_only=True, eq=False)
class Formula:
    """A job as plain data, which goes to each worker once. Paths hold only `shown` variables."""

    goal: Goal
    plan: Plan
    clauses: Clauses
    variable_count: int
    named_count: int
    assumptions: list[int]
    shown: list[int]
    diagram: tuple[int, bytes] | None = None
    # For counting by components: the variables that count, and a model to start from.
    counted: list[int] | None = None
    model: list[int] | None = None
    # The limit of each worker in MB, if it is not left to the worker.
    memory: float | None = None
    key: str = attrs.field(factory=lambda: os.urandom(16).hex())
    version: str = trisat.__version__

    def job(self, monitor: Monitor) -> Job:
        diagram = None
        if self.diagram is not None:
            diagram = Diagram()
            diagram.root = self.diagram[0]
            pickles.load_bytes(diagram.words, self.diagram[1])
        numbering = in_order(int_set(list(range(1, self.named_count + 1))))
        clauses, count = to_packed(self.clauses), self.variable_count
        problem = Problem(clauses, count, numbering, (), self.assumptions, None, diagram)
        return Job(problem, self.plan, monitor)


def formula_of(job: Job, goal: Goal, shown: list[int]) -> Formula:
    problem, diagram = job.problem, job.problem.diagram
    return Formula(
        goal=goal,
        plan=job.plan,
        clauses=Clauses(problem.clauses),
        variable_count=problem.variable_count,
        named_count=problem.numbering.count(),
        assumptions=problem.assumptions,
        shown=shown,
        diagram=None if diagram is None else (diagram.root, pickles.to_bytes(diagram.words)),
    )


@attrs.frozen(kw_only=True, eq=False)
class Task:
    """Search `path` for about `seconds`; or, with no path, only get ready for the formula."""

    key: str
    formula: Formula | None
    path: Path | None
    seconds: float
    # Whether other workers are short of paths.
    is_wanted: bool
    # Keeps an executor from merging equal calls.
    number: int


@attrs.define(kw_only=True, eq=False)
class Report:
    """What a task found in the part of its path that is not in `rest`."""

    rest: Path | None = None
    # Any model of the formula. Finding it closes no cube.
    model: list[int] | None = None
    # The valuations of the shown variables that extend to a model, and if wanted their cubes.
    count: int = 0
    cubes: list[list[int]] = attrs.field(factory=list)
    # The assumptions that it took to refute cubes, and whether they refute the whole formula.
    core: set[int] = attrs.field(factory=set)
    refutes_all: bool = False
    algorithm: str
    structure: str
    stats: Stats = attrs.field(factory=Stats)
