"""The step between `trail` and CDCL: learn the negation of the decisions that caused a conflict."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, final

from trisat._core.literals import decode
from trisat._drivers.job import Job
from trisat._engine.analyze_final import AnalyzeFinal
from trisat._engine.arena import IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.heuristics.heuristic import SATISFIED
from trisat._engine.path import Path


@final
class Backjump:
    def __init__(self, job: Job) -> None:
        self._propagator, self._heuristic = job.cursor(job.conditioned())
        self._final: Final = AnalyzeFinal(self._propagator)

    def cubes(self, path: Path) -> Iterator[list[int]]:
        """Only the first cube. `path` must be empty, or as this search left it."""
        propagator, heuristic = self._propagator, self._heuristic
        assignment, monitor = propagator.assignment, propagator.monitor
        while True:
            conflict = propagator.propagate()
            if conflict == NO_CLAUSE:
                literal = heuristic.choose()
                if literal == SATISFIED:
                    yield assignment.literals()
                    return
                monitor.split(decode(literal))
                assignment.decide(literal)
                if monitor.must_pause():
                    self._write_trail(path)
                    return
                continue
            monitor.conflict()
            lemma = self._final.of_conflict(conflict)
            monitor.proof.add(lemma)
            if lemma.size == 0:
                path.close(0)
                return
            monitor.tell_codes("learn", lemma)
            # Go back to the last decision but one that played a part: there the lemma is a unit.
            level = assignment.level_of(lemma.get(1)) if lemma.size > 1 else 0
            heuristic.backtrack(level)
            propagator.backtrack(level)
            monitor.jump(decode(lemma.get(0)))
            propagator.learn(lemma, lemma.size)

    def _write_trail(self, path: Path) -> None:
        """The decisions, and the literals that lemmas imply, which propagation would not repeat."""
        assignment, arena = self._propagator.assignment, self._propagator.arena
        path.literals.clear()
        path.branches.clear()
        for position in range(assignment.size):
            literal = assignment.at(position)
            reason = assignment.reason_for(literal)
            if reason == NO_CLAUSE and assignment.level_of(literal) > 0:
                path.split(decode(literal))
            elif reason == NO_CLAUSE or arena.glue(reason) != IRREDUNDANT:
                path.literals.append(decode(literal))
