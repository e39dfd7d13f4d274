"""What passes between the coordinator and its workers. All of it is in inner literals."""

from __future__ import annotations

import os
from typing import Literal

import attrs

import trisat
from trisat._core import pickles
from trisat._core.arrays import int_vector
from trisat._core.cnf import Clauses, to_packed
from trisat._core.errors import TrisatError
from trisat._core.numbering import numbered
from trisat._core.result import Stats
from trisat._drivers.job import Job
from trisat._drivers.options import Options
from trisat._drivers.problem import Problem
from trisat._engine.path import Path
from trisat._trie.diagram import Diagram

# One model, the number of models, or disjoint cubes that cover them.
Goal = Literal["model", "count", "cubes"]


class WorkerError(TrisatError):
    """The workers cannot be reached, or keep failing."""


@attrs.frozen(kw_only=True, eq=False)
class Formula:
    """A job as plain data, which goes to each worker once. Paths hold only projected variables."""

    goal: Goal
    options: Options
    clauses: Clauses
    # Only a user's heuristic sees these.
    names: list[int]
    variable_count: int
    assumptions: list[int]
    projection: list[int] | None
    diagram: tuple[int, bytes] | None
    weights: dict[int, int]
    # For `auto`, a full model to start from; and to count by components, the variables that count.
    model: list[int] | None = None
    counted: list[int] | None = None
    key: str = attrs.field(factory=lambda: os.urandom(16).hex())
    version: str = trisat.__version__

    def problem(self) -> Problem:
        diagram = None
        if self.diagram is not None:
            diagram = Diagram()
            diagram.root = self.diagram[0]
            pickles.load_bytes(diagram.words, self.diagram[1])
        numbering = numbered(int_vector(self.names))
        numbering.fresh(self.variable_count - len(self.names))
        clauses = to_packed(self.clauses)
        return Problem(
            clauses, numbering, (), self.assumptions, self.projection, diagram, weights=self.weights
        )


def formula_of(
    job: Job, goal: Goal, model: list[int] | None = None, counted: list[int] | None = None
) -> Formula:
    problem, diagram = job.problem, job.problem.diagram
    return Formula(
        goal=goal,
        # The coordinator keeps the time, and sets the memory.
        options=attrs.evolve(
            job.options,
            numbering=None,
            timeout=None,
            executor=None,
            checkpoint=None,
            before_checkpoint=None,
        ),
        clauses=Clauses(problem.clauses),
        names=problem.numbering.names(),
        variable_count=problem.variable_count,
        assumptions=problem.assumptions,
        projection=problem.projection,
        diagram=None if diagram is None else (diagram.root, pickles.to_bytes(diagram.words)),
        weights=problem.weights,
        model=model,
        counted=counted,
    )


@attrs.frozen(kw_only=True, eq=False)
class Task:
    """Search `path` for about `seconds`; or, with no path, only get ready for the formula."""

    key: str
    formula: Formula | None
    path: Path | None
    seconds: float
    # Whether other workers are short of paths.
    others_are_idle: bool
    # Keeps an executor from merging equal calls.
    number: int


@attrs.frozen(kw_only=True, eq=False)
class Report:
    """What a task found in the part of its path that is not in `rest`."""

    rest: Path | None = None
    # Any model of the formula. Finding it closes no cube.
    model: list[int] | None = None
    # The valuations of the projected variables that extend to a model, and if wanted their cubes.
    count: int = 0
    cubes: list[list[int]] = attrs.field(factory=list)
    # The assumptions that it took to refute cubes, and whether they refute the whole formula.
    core: frozenset[int] = frozenset()
    refutes_all: bool = False
    # By algorithm and structure. The last is the one that was at work in the end.
    costs: dict[tuple[str, str], Stats] = attrs.field(factory=dict)
