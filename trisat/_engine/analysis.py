"""From a conflict to a learnt clause: the first unique implication point, then minimisation."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector
from trisat._engine.analyze_final import AnalyzeFinal
from trisat._engine.arena import HEADER, IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.minimization import IMPLIED, SEEN, Minimization
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.reduction import mark_used
from trisat._engine.shrinking import Shrinking


@final
class Analysis:
    """After `analyze`, `learnt` is ready for `Propagator.learn` at `jump_level`."""

    def __init__(self, propagator: Propagator, techniques: frozenset[str]) -> None:
        self.learnt: Final = IntVector()
        self.glue: i64 = 0
        self.jump_level: i64 = 0
        # The variables that took part.
        self.involved: Final = IntVector()
        self.final: Final = AnalyzeFinal(propagator)
        self._assignment: Final = propagator.assignment
        self._arena: Final = propagator.arena
        self._minimizes: Final = "minimize" in techniques
        self._bumps_reasons: Final = "bump-reasons" in techniques
        self._shrinks: Final = "shrink" in techniques
        self._minimization: Final = Minimization(propagator)
        self._shrinking: Final = Shrinking(propagator, self._minimization)
        self._state: Final = self._minimization.state
        self._judged: Final = self._minimization.judged
        self._at_level: Final = self._minimization.at_level
        self._unexplained_marks: Final = IntVector()

    def analyze(self, conflict: i64, is_stable: bool = False) -> None:
        """`conflict` is false, and has a literal of the current level, which is above 0."""
        assignment = self._assignment
        self.learnt.size = self.involved.size = 0
        self.learnt.push(0)
        position = assignment.size
        # The literals of the current level that are still to be resolved on.
        pending = self._resolve(conflict)
        while True:
            position -= 1
            literal = assignment.at(position)
            if self._state[literal >> 1] == SEEN:
                if pending == 1:
                    break
                pending += self._resolve(assignment.reason_for(literal)) - 1
        self.learnt.set(0, literal ^ 1)
        if self._minimizes:
            self._minimization.minimize(self.learnt)
        if self._shrinks:
            self._shrinking.shrink(self.learnt, self.involved)
        self._order_and_measure()
        if self._bumps_reasons and is_stable:
            self._involve_reasons()
        self._forget()

    def _resolve(self, clause: i64) -> i64:
        """Take in the new literals of `clause`, and count those of the current level."""
        assignment, state = self._assignment, self._state
        words, level_now = self._arena.words, assignment.level
        current: i64 = 0
        while True:
            if self._arena.glue(clause) != IRREDUNDANT:
                mark_used(self._arena, clause)
            for place in range(clause + HEADER, self._arena.after(clause)):
                literal = i64(words[place])
                if state[literal >> 1] != 0:
                    continue
                level = assignment.level_of(literal)
                if level == 0:
                    continue
                if assignment.is_mark(literal):
                    state[literal >> 1] = IMPLIED
                    self._judged.push(literal >> 1)
                    self._unexplained_marks.push(literal)
                    continue
                state[literal >> 1] = SEEN
                self.involved.push(literal >> 1)
                if level == level_now:
                    current += 1
                else:
                    self.learnt.push(literal)
                    self._minimization.note(literal)
            if self._unexplained_marks.size == 0:
                return current
            clause = assignment.reason_for(self._unexplained_marks.pop())

    def _order_and_measure(self) -> None:
        """Put a literal of the highest remaining level second, and count the levels."""
        learnt = self.learnt
        self.glue = self.jump_level = 0
        for i in range(1, learnt.size):
            literal = learnt.get(i)
            level = self._assignment.level_of(literal)
            if self._at_level[level] > 0:
                self._at_level[level] = i32(0)
                self.glue += 1
            if level > self.jump_level:
                self.jump_level = level
                learnt.set(i, learnt.get(1))
                learnt.set(1, literal)

    def _involve_reasons(self) -> None:
        """The variables just behind the clause nearly took part, and deserve a bump too (Liang)."""
        assignment, arena = self._assignment, self._arena
        for i in range(1, self.learnt.size):
            reason = assignment.reason_for(self.learnt.get(i))
            if reason == NO_CLAUSE:
                continue
            for j in range(arena.length(reason)):
                literal = arena.literal(reason, j)
                is_new = self._state[literal >> 1] != SEEN and not assignment.is_mark(literal)
                if is_new and assignment.level_of(literal) > 0:
                    self._state[literal >> 1] = SEEN
                    self.involved.push(literal >> 1)

    def _forget(self) -> None:
        for i in range(self.involved.size):
            variable = self.involved.get(i)
            self._state[variable] = 0
            self._at_level[self._assignment.level_of(2 * variable)] = i32(0)
        while self._judged.size > 0:
            self._state[self._judged.pop()] = 0
