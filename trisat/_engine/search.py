"""The one CDCL search, on any propagator."""
# Compiled by mypyc.

from __future__ import annotations

import math
from typing import Final, Protocol, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._engine.analysis import Analysis
from trisat._engine.arena import IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.matrix import Matrix
from trisat._engine.monitor import Monitor
from trisat._engine.phases import Phases
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.reduction import Reduction, mark_used
from trisat._engine.rephasing import Rephasing
from trisat._engine.restarts import Restarts
from trisat._engine.snapshot import Snapshot, report_replacement, snapshot_of
from trisat._trie.algebra import Algebra
from trisat._trie.building import prefix_tree

_SPARE_VARIABLES: Final = 16
# Where a jump would undo more levels than this, the search goes back by one (Nadel and Ryvchin).
_LONGEST_JUMP: Final = 100.0
# Satisfied clauses are dropped after this many visits for each word of the arena.
_VISITS_PER_WORD_COLLECTED: Final = 2


class SearchOptions(Protocol):
    """What a search reads of the user's options."""

    @property
    def techniques(self) -> frozenset[str]: ...
    @property
    def seed(self) -> int: ...
    @property
    def interval_scale(self) -> float: ...
    def new_propagator(self, clauses: PackedClauses, count: int, to: Monitor) -> Propagator: ...
    def new_heuristic(self, clauses: PackedClauses, assignment: Assignment) -> Heuristic: ...


class Inprocessor:
    """A technique that the search calls on at each reduction."""

    def run(self, search: Search) -> None:
        """The search is at level 0, fully propagated, and must be left at level 0."""
        raise NotImplementedError


@final
class Search:
    """Call `assume`, then `run`. A run that pauses can be run again, and goes on as if it had not.

    Between runs, clauses and variables may be added, and the original clauses may be replaced.
    """

    def __init__(self, propagator: Propagator, heuristic: Heuristic, options: SearchOptions):
        monitor, techniques, scale = propagator.monitor, options.techniques, options.interval_scale
        self.monitor: Final = monitor
        self.propagator = propagator
        self.assignment = propagator.assignment
        self.heuristic = heuristic
        self.phases = Phases(propagator.assignment, options.seed)
        self.analysis = Analysis(propagator, techniques)
        self.restarts: Final = Restarts(
            monitor, "focused-restarts" in techniques, "stable-restarts" in techniques, scale
        )
        self.rephasing: Final = Rephasing(monitor, options.seed, scale)
        self.inprocessors: Final[list[Inprocessor]] = []
        # The levels up to here are the caller's, who knows that they have a model. The search never
        # undoes them, so a clause learnt above may be a unit further down that goes unnoticed.
        self.floor: i64 = 0
        # After a run that gave False: assumptions that cannot all hold, given the floor.
        self.core: list[int] = []
        # XORs that hold beside the clauses.
        self.parities = PackedClauses()

        self._matrix: Matrix | None = None
        self._options: Final = options
        self._saves_phases: Final = "phase-saving" in techniques
        self._targets: Final = "target-phases" in techniques
        self._rephases: Final = "rephase" in techniques
        self._walks: Final = "walk" in techniques
        self._reduces: Final = "reduce" in techniques
        self._is_chronological: Final = "chrono" in techniques
        self._longest_jump: Final[i64] = math.ceil(_LONGEST_JUMP * scale)
        self._reduction: Final = Reduction(propagator, scale)
        self._assumptions: Final = IntVector()
        # For each assumption that is known to hold, the level at which it and those before do.
        self._holds_at: Final = IntVector()
        self._collected_at = monitor.budget.visits
        heuristic.enter_mode(self.restarts.is_stable)

    def assume(self, assumptions: list[int], keeps_trail: bool = False) -> None:
        """Search under these signed literals from now on. A kept trail must begin with them.

        Otherwise only the levels of those that lead both the old and the new ones are kept.
        """
        shared: i64 = 0
        most = i64(0) if keeps_trail else min(self._holds_at.size, len(assumptions))
        while shared < most and self._assumptions.get(shared) == encode(assumptions[shared]):
            shared += 1
        self._holds_at.size = shared
        if not keeps_trail:
            self.backtrack(self._assumed_level())
        self._assumptions.size = 0
        for literal in assumptions:
            self._assumptions.push(encode(literal))

    def run(self) -> bool | None:
        """True with a model in `assignment`, False with a `core`, or None after a pause."""
        while True:
            conflict = self._propagate()
            if conflict != NO_CLAUSE:
                if self.assignment.level == 0:
                    return self.refute()
                self.learn(conflict)
            elif self.monitor.must_pause():
                return None
            elif self.restarts.is_due():
                self.restart()
            elif self.is_upkeep_due():
                self.reduce_or_rephase()
            elif self.decide() == 0:
                return self.conclude()

    def _propagate(self) -> i64:
        conflict = self.propagator.propagate()
        while conflict == NO_CLAUSE and self._matrix is not None:
            known = self.assignment.size
            conflict = self._matrix.propagate()
            if conflict != NO_CLAUSE or self.assignment.size == known:
                break
            conflict = self.propagator.propagate()
        return conflict

    def decide(self) -> i64:
        """Open a level with the next assumption or the heuristic's literal, and give that, signed.

        Gives 0 if every variable has a value, or if an assumption is false.
        """
        literal = self._next_assumption() or self._pick_branch_literal()
        if literal == SATISFIED or self.assignment.is_false(literal):
            return 0
        self.assignment.decide(literal)
        return decode(literal)

    def conclude(self) -> bool:
        """Nothing is left to decide. True for a model, and False if an assumption has failed."""
        literal = self._next_assumption()
        if literal == SATISFIED:
            return True
        lemma = self.analysis.final.of_literal(literal, self.floor)
        lemma.push(literal ^ 1)
        return self._fail(lemma)

    def refute(self) -> bool:
        """There is a conflict at level 0."""
        self.propagator.refuted = True
        self.monitor.conflict()
        return self._fail(IntVector())

    def restart(self) -> None:
        was_stable = self.restarts.is_stable
        self.restarts.restarted()
        is_same_mode = self.restarts.is_stable == was_stable
        self.backtrack(self._level_worth_keeping() if is_same_mode else self.floor)
        self.heuristic.enter_mode(self.restarts.is_stable)

    def learn(self, conflict: i64) -> None:
        """Analyse a conflict above the floor, jump back, and assign the literal that follows."""
        analysis, monitor = self.analysis, self.monitor
        monitor.conflict()
        if self._targets and self.restarts.is_stable:
            self.phases.update_target()
        analysis.analyze(conflict, self.restarts.is_stable)
        self.heuristic.bump(analysis.involved)
        self.restarts.record(analysis.glue)
        monitor.proof.add(analysis.learnt)
        monitor.tell_codes("learn", analysis.learnt)
        self.backtrack(self._jump_level())
        monitor.jump(decode(analysis.learnt.get(0)))
        if analysis.learnt.size > 1:
            clause = self.propagator.learn(analysis.learnt, max(analysis.glue, 1))
            mark_used(self.propagator.arena, clause)
        else:
            trail = self._leave_floor()
            self.propagator.learn(analysis.learnt, 1)
            self._replay(trail)

    def lemma(self) -> list[int]:
        """The clause that was learnt last, signed."""
        return [decode(self.analysis.learnt.get(i)) for i in range(self.analysis.learnt.size)]

    def backtrack(self, level: i64) -> None:
        if self._saves_phases:
            self.phases.save(level)
        self.heuristic.backtrack(level)
        self.propagator.backtrack(level)
        while self._holds_at.size > 0 and self._holds_at.last() > level:
            self._holds_at.pop()

    def force_phase(self, literal: i64) -> None:
        """Always decide this sign, even if the variable is in no clause. Needs level 0."""
        self.phases.force(literal)
        self.heuristic.include(literal >> 1)

    def _jump_level(self) -> i64:
        """Above the analysis's own, the learnt clause is a unit that later jumps may miss."""
        level, previous = max(self.analysis.jump_level, self.floor), self.assignment.level - 1
        is_far = self.analysis.learnt.size > 1 and previous - level > self._longest_jump
        return previous if self._is_chronological and is_far else level

    def _pick_branch_literal(self) -> i64:
        literal = self.heuristic.choose()
        if literal != SATISFIED:
            if not self.heuristic.chooses_sign:
                literal = self.phases.literal(literal >> 1, self.restarts.is_stable)
            self.monitor.split(decode(literal))
        return literal

    def _next_assumption(self) -> i64:
        """The first assumption that is not true, or SATISFIED."""
        while self._holds_at.size < self._assumptions.size:
            literal = self._assumptions.get(self._holds_at.size)
            if not self.assignment.is_true(literal):
                return literal
            self._holds_at.push(max(self._assumed_level(), self.assignment.level_of(literal)))
        return SATISFIED

    def _assumed_level(self) -> i64:
        return self._holds_at.last() if self._holds_at.size > 0 else self.floor

    def _level_worth_keeping(self) -> i64:
        """A restart keeps the decisions that it would only make again (Ramos and others)."""
        assignment = self.assignment
        following = self.heuristic.choose() >> 1
        level = self._assumed_level()
        while level < assignment.level:
            if not self.heuristic.outranks(assignment.decision_at(level + 1) >> 1, following):
                break
            level += 1
        return level

    def _fail(self, lemma: IntVector) -> bool:
        self.monitor.proof.add(lemma)
        self.core = [-decode(lemma.get(i)) for i in range(lemma.size)]
        return False

    # The work between stretches of search, all of which needs level 0.

    def is_upkeep_due(self) -> bool:
        return self._reduction.is_due() or (self._rephases and self.rephasing.is_due())

    def reduce_or_rephase(self) -> None:
        had_decisions = self.assignment.level > 0
        self.backtrack(self.floor)
        trail = self._leave_floor()
        if had_decisions and self.propagator.propagate() != NO_CLAUSE:
            return
        if self._reduction.is_due():
            self._reduction.schedule(self.propagator)
            self.reduce(self.inprocessors)
        else:
            may_walk = self._walks and self._assumptions.size == 0
            self.rephasing.rephase(self.propagator, self.phases, may_walk)
        self._replay(trail)

    def reduce(self, inprocessors: list[Inprocessor]) -> None:
        """Forget the worst learnt clauses. Needs level 0, fully propagated."""
        if self._reduces:
            self._reduction.discard_worst(self.propagator)
        for inprocessor in inprocessors:
            inprocessor.run(self)
        if self.propagator.propagate() == NO_CLAUSE:
            self.propagator.collect_learnt()

    def _leave_floor(self) -> IntVector:
        """Go from the floor to level 0. Gives what was undone, with a 0 before each level."""
        assignment, trail = self.assignment, IntVector()
        for level in range(1, self.floor + 1):
            trail.push(0)
            for position in range(assignment.end_of(level - 1), assignment.end_of(level)):
                if not assignment.is_mark(assignment.at(position)):
                    trail.push(assignment.at(position))
        self.propagator.backtrack(0)
        return trail

    def _replay(self, trail: IntVector) -> None:
        """Go back to the floor. A literal whose reason has been forgotten comes back without."""
        for i in range(trail.size):
            literal = trail.get(i)
            if literal == 0:
                self._propagate_safely()
                self.assignment.new_level()
            elif not self.assignment.is_true(literal):
                self.assignment.assign(literal, NO_CLAUSE)
                self._propagate_safely()

    def _propagate_safely(self) -> None:
        conflict = self.propagator.propagate()
        assert conflict == NO_CLAUSE, "the floor has no model"

    # Changes to the formula. None may be made above a floor, and each goes back to level 0.

    def add_clauses(self, clauses: PackedClauses, variable_count: i64) -> None:
        """Add sorted clauses, and make room for the variables up to `variable_count`."""
        self.backtrack(0)
        if variable_count > self.assignment.variable_count or not self.heuristic.is_incremental:
            snapshot = self.snapshot()
            snapshot.originals.extend(clauses)
            self.rebuild(snapshot, with_room(variable_count))
            return
        codes = IntVector()
        for clause in range(clauses.count()):
            self.monitor.budget.tick(clauses.length(clause))
            clauses.read_codes(clause, codes)
            for i in range(codes.size):
                self.heuristic.include(codes.get(i) >> 1)
            self.propagator.add(codes, IRREDUNDANT)
        self._drop_satisfied()

    def set_parities(self, rows: PackedClauses) -> None:
        """As `Matrix` takes them. No proof hears of what they imply."""
        self.backtrack(0)
        self.parities, self._matrix = rows, Matrix(rows, self.propagator)
        for variable in self._matrix.columns.names():
            self.heuristic.include(variable)

    def _drop_satisfied(self) -> None:
        """Many short runs may never come to a reduction, which would do this."""
        propagator, visits = self.propagator, self.monitor.budget.visits
        words = propagator.arena.size + len(self.assignment.values)
        is_due = visits - self._collected_at > _VISITS_PER_WORD_COLLECTED * words
        if is_due and propagator.propagate() == NO_CLAUSE and propagator.new_facts() > 0:
            self._collected_at = visits
            propagator.collect()

    def original_trie(self, algebra: Algebra) -> i64:
        """The live original clauses and the facts. For a proof, the store must not resolve."""
        return algebra.load(prefix_tree(self.snapshot().originals))

    def replace_originals(self, algebra: Algebra, trie: i64) -> None:
        """Go on with the clauses of `trie`, which may have had variables eliminated.

        For a proof, each new clause must follow from the present ones by unit propagation.
        """
        snapshot, clauses = self.snapshot(), algebra.diagram(trie).packed()
        report_replacement(snapshot.originals, clauses, self.monitor.proof)
        snapshot.originals = clauses
        self.rebuild(snapshot, max(self.assignment.variable_count, clauses.max_variable()))

    def snapshot(self) -> Snapshot:
        """What another search needs to go on from here."""
        self.backtrack(0)
        return snapshot_of(self.propagator, self.phases)

    def rebuild(self, snapshot: Snapshot, variable_count: i64) -> None:
        """Go on from `snapshot`. Arrays never grow, so no inner loop checks whether they moved."""
        options, originals = self._options, snapshot.originals
        self.propagator = options.new_propagator(originals, variable_count, self.monitor)
        self.assignment = self.propagator.assignment
        older, self.heuristic = self.heuristic, options.new_heuristic(originals, self.assignment)
        self.phases = Phases(self.assignment, options.seed)
        self.analysis = Analysis(self.propagator, options.techniques)
        self._holds_at.size = 0
        if self._matrix is not None:
            self.set_parities(self.parities)
        self.heuristic.adopt(older)
        self.heuristic.enter_mode(self.restarts.is_stable)
        snapshot.restore(self.propagator, self.phases)
        for literal in snapshot.forced_phases:
            self.force_phase(encode(literal))

    def check(self) -> None:
        """Assert the invariants of a search that has paused, or found a model. For tests."""
        self.propagator.check()
        self.heuristic.check()
        assert self.floor <= self._assumed_level() <= self.assignment.level
        for i in range(self._holds_at.size):
            assert self.assignment.is_true(self._assumptions.get(i)), "an assumption was undone"


def with_room(variable_count: i64) -> i64:
    """A capacity that leaves room to grow, so that rebuilding costs O(1) a variable."""
    return variable_count + (variable_count >> 1) + _SPARE_VARIABLES
