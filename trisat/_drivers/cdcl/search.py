"""The search loop of CDCL, on any propagator."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import UNLIMITED
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._drivers.blame import Blame
from trisat._drivers.cdcl.analysis import Analysis
from trisat._drivers.cdcl.phases import Phases
from trisat._drivers.cdcl.reduction import Reduction, renew_lease
from trisat._drivers.cdcl.rephasing import Rephasing
from trisat._drivers.cdcl.restarts import Restarts
from trisat._drivers.cdcl.vivification import Vivification
from trisat._drivers.heuristics.heuristic import SATISFIED, Heuristic
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator


@final
class Search:
    """Call `assume`, then `run`. A run that pauses can be run again, and goes on as if it had not.

    `clauses` are those that `propagator` was given, for local search.
    """

    def __init__(
        self,
        propagator: Propagator,
        heuristic: Heuristic,
        clauses: PackedClauses,
        techniques: frozenset[str],
        seed: int,
    ) -> None:
        monitor = propagator.monitor
        self.propagator: Final = propagator
        self.assignment: Final = propagator.assignment
        self.monitor: Final = monitor
        self.heuristic: Final = heuristic
        self.phases: Final = Phases(propagator.assignment)
        # After a run that gave False: assumptions that cannot all hold.
        self.core: list[int] = []
        # A run pauses when one of the monitor's counts reaches its limit, or on `interrupted`.
        self.conflict_limit: i64 = UNLIMITED
        self.propagation_limit: i64 = UNLIMITED
        self.visit_limit: i64 = UNLIMITED
        self.interrupted = False

        self._saves_phases: Final = "phase-saving" in techniques
        self._aims: Final = "target-phases" in techniques
        self._rephases: Final = "rephase" in techniques
        self._walks: Final = "walk" in techniques
        self._reduces: Final = "reduce" in techniques
        self._vivifies: Final = "vivify" in techniques
        self._blame: Final = Blame(propagator)
        self._analysis: Final = Analysis(propagator, "minimize" in techniques)
        self._analysis.involves_reasons = "bump-reasons" in techniques
        self._restarts: Final = Restarts(
            monitor, "focused-restarts" in techniques, "stable-restarts" in techniques
        )
        self._reduction: Final = Reduction(propagator)
        self._vivification: Final = Vivification(propagator, self._blame)
        self._rephasing: Final = Rephasing(propagator, clauses, self.phases, seed)

        self._assumptions: Final = IntVector()
        # For each assumption that is known to hold, the level at which it was seen to.
        self._holds_at: Final = IntVector()

    def assume(self, assumptions: list[int]) -> None:
        """Go back to level 0, and search under these signed literals from now on."""
        self.backtrack(0)
        self._assumptions.size = self._holds_at.size = 0
        for literal in assumptions:
            self._assumptions.push(encode(literal))

    def run(self) -> bool | None:
        """True with a model in `assignment`, False with a `core`, or None after a pause."""
        while True:
            conflict = self.propagator.propagate()
            if conflict != NO_CLAUSE:
                self.monitor.conflict()
                if self.assignment.level == 0:
                    return self._fail(IntVector())
                self._learn(conflict)
            elif self._must_pause():
                return None
            elif self._restarts.is_due():
                self.backtrack(self._level_worth_keeping())
                self._restarts.restarted()
            elif self._reduction.is_due() or (self._rephases and self._rephasing.is_due()):
                self._tidy()
            else:
                literal = self._next_assumption()
                if literal != SATISFIED and self.assignment.is_false(literal):
                    lemma = self._blame.literal(literal)
                    lemma.push(literal ^ 1)
                    return self._fail(lemma)
                literal = literal or self._decide()
                if literal == SATISFIED:
                    return True
                self.assignment.guess(literal)

    def backtrack(self, level: i64) -> None:
        if self._saves_phases:
            self.phases.save(level)
        self.heuristic.backtrack(level)
        self.propagator.backtrack(level)
        while self._holds_at.size > 0 and self._holds_at.last() > level:
            self._holds_at.pop()

    def _learn(self, conflict: i64) -> None:
        analysis, monitor = self._analysis, self.monitor
        if self._aims and self._restarts.is_stable:
            self.phases.aim()
        analysis.analyze(conflict)
        self.heuristic.bump(analysis.involved)
        self._restarts.record(analysis.glue)
        monitor.proof.add(analysis.learnt)
        monitor.tell_codes("learn", analysis.learnt)
        self.backtrack(analysis.jump_level)
        monitor.jump(decode(analysis.learnt.get(0)))
        clause = self.propagator.learn(analysis.learnt, max(analysis.glue, 1))
        if clause != NO_CLAUSE:
            renew_lease(self.propagator.arena, clause)

    def _decide(self) -> i64:
        literal = self.heuristic.choose()
        if literal != SATISFIED:
            if not self.heuristic.chooses_sign:
                literal = self.phases.literal(literal >> 1, self._restarts.is_stable)
            self.monitor.split(decode(literal))
        return literal

    def _level_worth_keeping(self) -> i64:
        """A restart need not undo the guesses that it would only make again (Ramos and others)."""
        assignment = self.assignment
        following = self.heuristic.choose() >> 1
        level = self._holds_at.last() if self._holds_at.size > 0 else i64(0)
        while level < assignment.level:
            if not self.heuristic.outranks(assignment.guess_at(level + 1) >> 1, following):
                break
            level += 1
        return level

    def _next_assumption(self) -> i64:
        """The first assumption that is not true, or SATISFIED."""
        while self._holds_at.size < self._assumptions.size:
            literal = self._assumptions.get(self._holds_at.size)
            if not self.assignment.is_true(literal):
                return literal
            self._holds_at.push(self.assignment.level)
        return SATISFIED

    def _fail(self, lemma: IntVector) -> bool:
        self.monitor.proof.add(lemma)
        self.core = [-decode(lemma.get(i)) for i in range(lemma.size)]
        return False

    def _must_pause(self) -> bool:
        monitor = self.monitor
        return (
            self.interrupted
            or monitor.conflicts >= self.conflict_limit
            or monitor.propagations >= self.propagation_limit
            or monitor.budget.visits >= self.visit_limit
        )

    def _tidy(self) -> None:
        """The work between searches, which needs level 0 and a fixed point there."""
        if self.assignment.level > 0:
            self.backtrack(0)
        elif self._reduction.is_due():
            self._reduction.schedule()
            if self._reduces:
                self._reduction.discard_worst()
            if self._vivifies:
                self._vivification.run()
            if self.propagator.propagate() == NO_CLAUSE:
                self._reduction.collect()
        else:
            self._rephasing.rephase(self._walks and self._assumptions.size == 0)
