"""The step between `trail` and CDCL: learn the negation of the guesses that caused a conflict."""
# Compiled by mypyc.

from __future__ import annotations

from typing import TYPE_CHECKING

from trisat._core.literals import decode
from trisat._drivers.blame import Blame
from trisat._drivers.heuristics.heuristic import SATISFIED
from trisat._propagators.assignment import NO_CLAUSE

if TYPE_CHECKING:
    from trisat._drivers.job import Answer, Job


def solve(job: Job) -> Answer:
    propagator, heuristic = job.cursor(job.conditioned())
    assignment, monitor = propagator.assignment, propagator.monitor
    blame = Blame(propagator)
    while True:
        conflict = propagator.propagate()
        if conflict == NO_CLAUSE:
            literal = heuristic.choose()
            if literal == SATISFIED:
                return job.answer(assignment.literals())
            monitor.split(decode(literal))
            assignment.guess(literal)
            continue
        monitor.conflict()
        lemma = blame.conflict(conflict)
        monitor.proof.add(lemma)
        if lemma.size == 0:
            return job.answer(None)
        monitor.tell_codes("learn", lemma)
        # Go back to the last guess but one that played a part: there the lemma is a unit.
        level = assignment.level_of(lemma.get(1)) if lemma.size > 1 else 0
        heuristic.backtrack(level)
        propagator.backtrack(level)
        monitor.jump(decode(lemma.get(0)))
        propagator.learn(lemma, lemma.size)
