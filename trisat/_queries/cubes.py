"""Chronological searches that a model leads, and that so never go far into a branch without one."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import filled
from trisat._core.extension import completed
from trisat._core.literals import encode, magnitude
from trisat._drivers.job import CubeSolver, Job
from trisat._engine.assignment import Assignment
from trisat._engine.chronological import AT_TIP, PAUSED, Chronological
from trisat._engine.path import Path
from trisat._queries.implicant import Implicant
from trisat._queries.witness import Witness


@final
class CubesByWitness(Chronological):
    """The path is the stack of a `Witness`, which starts from the full `model`."""

    def __init__(self, job: Job, model: list[int]) -> None:
        clauses, problem = job.conditioned(), job.problem
        witness = Witness(job, clauses, problem.variable_count, model)
        budget = job.monitor.budget
        implicant = Implicant(clauses, witness.assignment, witness.model, problem.projected, budget)
        super().__init__(implicant, job.monitor)
        self.witness: Final = witness
        self._implicant: Final = implicant
        self._job: Final = job

    def _descend(self, path: Path) -> i64:
        witness, assumed = self.witness, self.assumed
        while assumed.size < path.depth():
            literal: i64 = path.literals[assumed.size]
            if witness.model.get(magnitude(literal)) == encode(literal):
                witness.push(encode(literal))
            elif assumed.size == path.depth() - 1:
                self._implicant.backtrack(witness.assignment.level)
                found = witness.try_push(encode(literal), witness.variables)
                if not found:
                    return i64(PAUSED) if found is None else path.depth()
            else:
                # All at once, or else a split of a hard tip would not make it any easier.
                self._implicant.backtrack(witness.assignment.level)
                found = witness.find(path.literals[assumed.size :])
                if not found:
                    return i64(PAUSED) if found is None else path.depth_of(witness.search.core)
                continue
            assumed.push(literal)
        return AT_TIP

    def _undo(self, depth: i64) -> None:
        for _depth in range(depth, self.assumed.size):
            self.witness.pop()
        self._implicant.backtrack(self.witness.assignment.level)

    def _cube(self) -> list[int]:
        return self._implicant.cube()

    def split(self, path: Path) -> None:
        self._job.look_ahead(path)


@final
class CubesBySolving(Chronological):
    """Each tip is put to `solver`. With `wants_valuation`, its model is given as the cube."""

    def __init__(self, job: Job, solver: CubeSolver, wants_valuation: bool = False) -> None:
        problem = job.problem
        model = filled(problem.variable_count + 1, 0)
        assignment = Assignment(problem.variable_count)
        projected = [] if wants_valuation else problem.projected
        implicant = Implicant(job.conditioned(), assignment, model, projected, job.monitor.budget)
        super().__init__(implicant, job.monitor)
        self.counts_splits = False
        # The assumptions that it took to refute tips, and whether they refute the whole formula.
        self.core: set[int] = set()
        self.is_refuted = False
        self._solver: Final = solver
        self._assumptions: Final = set(problem.assumptions)
        self._wants_valuation: Final = wants_valuation
        self._implicant: Final = implicant
        self._model: Final = model
        self._valuation: list[int] | None = None

    def _descend(self, path: Path) -> i64:
        assignment = self._implicant.assignment
        if not self._has_model_of(path):
            answer = self._solver.solve(path.literals)
            if answer is None:
                return PAUSED
            if answer.valuation is None:
                return self._refuted_depth(path, answer.core or [])
            self._valuation = full = answer.valuation
            if len(full) != assignment.variable_count:
                full = completed(full, assignment.variable_count)
            for literal in full:
                self._model.set(magnitude(literal), encode(literal))
            self._implicant.backtrack(assignment.level)
        while self.assumed.size < path.depth():
            self.assumed.push(path.literals[self.assumed.size])
            assignment.decide(encode(self.assumed.last()))
        return AT_TIP

    def _has_model_of(self, path: Path) -> bool:
        for place in range(self.assumed.size, path.depth()):
            literal: i64 = path.literals[place]
            if self._model.get(magnitude(literal)) != encode(literal):
                return False
        return self._valuation is not None

    def _refuted_depth(self, path: Path, core: list[int]) -> i64:
        assumed = self._assumptions.intersection(core)
        depth = path.depth_of([literal for literal in core if literal not in assumed])
        self.is_refuted = depth == 0
        self.core = assumed if self.is_refuted else self.core | assumed
        return depth

    def _undo(self, depth: i64) -> None:
        self._implicant.assignment.undo(depth)
        self._implicant.backtrack(depth)

    def _cube(self) -> list[int]:
        return (self._valuation or []) if self._wants_valuation else self._implicant.cube()

    def split(self, path: Path) -> None:
        self._solver.split(path)
