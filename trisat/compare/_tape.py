"""A recorded search, and the loop that puts a propagator through it."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import decode
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.propagators.propagator import Propagator

# Where a step leaves the search.
OPEN: Final = 0
CONFLICT: Final = 1
MODEL: Final = 2


@final
class Tape:
    """A step makes one literal true and propagates. The first step has no literal.

    After an OPEN step comes a decision, one level down. After any other, the search goes back to
    the level of the next step, whose literal is the other side of a decision.
    """

    def __init__(self) -> None:
        self.levels: Final = IntVector()
        self.codes: Final = IntVector()
        self.endings: Final = IntVector()
        # What the unit rule forced, as signed literals, and the propagations that took.
        self.forced: Final[list[list[int]]] = []
        self.propagations: Final = IntVector()

    def size(self) -> i64:
        return self.levels.size

    def steps(self) -> list[tuple[int, list[int], list[int], int]]:
        """For each step: its level, its literal if any, the literals forced, and its ending."""
        return [
            (
                self.levels.get(i),
                [decode(self.codes.get(i))] if i > 0 else [],
                self.forced[i],
                self.endings.get(i),
            )
            for i in range(self.size())
        ]


def record(propagator: Propagator, heuristic: Heuristic, every: bool, most: i64) -> Tape:
    """The search of `trail`, to its first model or through `every` one, for at `most` steps."""
    assignment, monitor = propagator.assignment, propagator.monitor
    tape = Tape()
    code: i64 = 0
    while tape.size() < most:
        known = assignment.size if code != 0 else 0
        before = monitor.propagations
        failed = propagator.propagate() != NO_CLAUSE
        tape.levels.push(assignment.level)
        tape.codes.push(code)
        tape.forced.append(assignment.literals(known))
        tape.propagations.push(monitor.propagations - before)
        code = SATISFIED if failed else heuristic.choose()
        tape.endings.push(CONFLICT if failed else MODEL if code == SATISFIED else OPEN)
        if code != SATISFIED:
            assignment.decide(code)
            continue
        if assignment.level == 0 or not (failed or every):
            break
        code = assignment.decision_at(assignment.level) ^ 1
        heuristic.backtrack(assignment.level - 1)
        propagator.backtrack(assignment.level - 1)
        assignment.assign(code, NO_CLAUSE)
    return tape


def play(tape: Tape, propagator: Propagator) -> i64:
    """Decide, propagate and backtrack as recorded. Gives the first step that differs, or -1."""
    assignment, monitor = propagator.assignment, propagator.monitor
    propagator.explains = False
    for step in range(tape.size()):
        level, code = tape.levels.get(step), tape.codes.get(step)
        if level > assignment.level:
            assignment.decide(code)
        elif step > 0:
            propagator.backtrack(level)
            assignment.assign(code, NO_CLAUSE)
        before = monitor.propagations
        failed = propagator.propagate() != NO_CLAUSE
        if failed != (tape.endings.get(step) == CONFLICT):
            return step
        if not failed and monitor.propagations - before != tape.propagations.get(step):
            return step
    return -1
