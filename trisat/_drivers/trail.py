"""DPLL without recursion or copying: one trail of guessed and deduced literals."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from trisat._core.literals import decode
from trisat._drivers.heuristics.heuristic import SATISFIED, Heuristic
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator

if TYPE_CHECKING:
    from trisat._drivers.job import Job


def cubes(job: Job) -> Iterator[list[int]]:
    """Disjoint partial valuations that cover the models."""
    propagator, heuristic = job.cursor(job.conditioned())
    propagator.explains = False
    while _find_cube(propagator, heuristic):
        yield propagator.assignment.literals()
        if not _flip_last_guess(propagator, heuristic):
            return


def _find_cube(propagator: Propagator, heuristic: Heuristic) -> bool:
    """Search on, until the trail satisfies every clause. False if the search is exhausted."""
    assignment, monitor = propagator.assignment, propagator.monitor
    while True:
        if propagator.propagate() == NO_CLAUSE:
            literal = heuristic.choose()
            if literal == SATISFIED:
                return True
            monitor.split(decode(literal))
            assignment.guess(literal)
        else:
            monitor.conflict()
            if monitor.proof.wanted:
                monitor.proof.refute(assignment.guesses())
            if not _flip_last_guess(propagator, heuristic):
                return False


def _flip_last_guess(propagator: Propagator, heuristic: Heuristic) -> bool:
    """Undo the last guess, and deduce its negation. False if there is none."""
    assignment = propagator.assignment
    if assignment.level == 0:
        return False
    literal = assignment.guess_at(assignment.level) ^ 1
    heuristic.backtrack(assignment.level - 1)
    propagator.backtrack(assignment.level - 1)
    propagator.monitor.jump(decode(literal))
    assignment.deduce(literal, NO_CLAUSE)
    return True
