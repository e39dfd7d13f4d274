"""Same-work mode: one recorded search, replayed on each structure through its own interface."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from time import perf_counter

import attrs

from trisat._core.budget import Budget
from trisat._core.clause_set import ClauseSet
from trisat._core.limits import new_budget
from trisat._core.literals import decode, encode
from trisat._core.plugins import loaded
from trisat._drivers.job import Job
from trisat._drivers.options import Rule, new_options
from trisat._drivers.problem import Problem, new_problem
from trisat._engine.monitor import Monitor
from trisat.compare._contenders import Contender
from trisat.compare._instances import Instance
from trisat.compare._searches import REHEARSAL, costs, rehearsing
from trisat.compare._tape import CONFLICT, MODEL, OPEN, Tape, play, record
from trisat.compare._timing.task import WRONG, Method, Task, Trial, failure

Step = tuple[int, list[int], list[int], int]
STEPS = 2000


def new_tape(instance: Instance, heuristic: Rule | None, every: bool, steps: int) -> Tape:
    """Recorded on flat clauses, whose unit rule is the weakest: every structure can follow it."""
    options = new_options("trail", "watched", heuristic)
    job = Job(new_problem(list(instance.cnf)), options, Monitor(Budget()))
    return record(*job.cursor(job.problem.clauses), every, steps)


def _renumber(tape: Tape, problem: Problem) -> None:
    """From the input order to that of `problem`, so that all orders do the same work."""
    numbering = problem.numbering
    numbers = [0, *map(numbering.inner, sorted(numbering.names()))]

    def renumbered(literal: int) -> int:
        return numbers[literal] if literal > 0 else -numbers[-literal]

    for step, forced in enumerate(tape.forced):
        forced[:] = map(renumbered, forced)
        if step:
            tape.codes.set(step, encode(renumbered(decode(tape.codes.get(step)))))


@attrs.frozen
class Replay(Task):
    """The first `steps` of the search for one model, or `every` one. No heuristic is timed."""

    instance: Instance
    contender: Contender
    every: bool = False
    steps: int = STEPS
    seed: int = 0

    def rehearsal(self) -> Task:
        return attrs.evolve(self, instance=REHEARSAL, contender=rehearsing(self.contender))

    def prepare(self, method: Method) -> Callable[[], Trial]:
        # The recording is deterministic, so each process may make its own.
        rule = loaded(self.contender.own_heuristic or self.contender.heuristic)
        tape = new_tape(self.instance, rule, self.every, self.steps)
        clauses = [list(clause) for clause in self.instance.cnf]
        if self.contender.order is not None:
            _renumber(tape, self._problem(clauses))
        return partial(self._trial, clauses, tape, tape.steps(), method)

    def _problem(self, clauses: list[list[int]]) -> Problem:
        return new_problem(clauses, order=self.contender.order, seed=self.seed)

    def _trial(
        self, clauses: list[list[int]], tape: Tape, steps: list[Step], method: Method
    ) -> Trial:
        options = self.contender.options()
        kind = options.clause_set
        started = perf_counter()
        with new_budget(method.timeout, method.memory) as budget:
            monitor, problem = Monitor(budget), self._problem(clauses)
            if kind is None:
                propagator = options.new_propagator(
                    problem.clauses, problem.variable_count, monitor
                )
                built, visits = perf_counter(), budget.visits
                parted = play(tape, propagator)
                seconds, monitor.stored = perf_counter() - built, propagator.stored()
                visits, early = budget.visits - visits, 0
            else:
                root = kind._for_search(problem.clauses)
                built = perf_counter()
                player = _SetPlayer(monitor)
                parted = player.play(steps, root)
                seconds, visits, early = player.seconds, player.visits, player.early
                monitor.stored = root.stored_size()
        if parted >= 0:
            return failure(WRONG, f"step {parted + 1} of the replay differs from the recording")
        endings = [ending for *_, ending in steps]
        stats = attrs.evolve(
            monitor.stats(),
            decisions=endings[:-1].count(OPEN),
            conflicts=endings.count(CONFLICT),
            visits=visits,
            build_seconds=built - started,
        )
        facts = costs(stats, self.contender) | {"steps": len(steps), "early_steps": early}
        return Trial(built - started + seconds, facts)


class _SetPlayer:
    """A step is `assume` and `propagate` on the set of the level, which is kept for the way back.

    A structure that resolves clauses may find more units than were recorded, and would then stray.
    After such an `early` step it is put back on the recorded path, with the clock stopped.
    """

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self.seconds = 0.0
        self.visits = 0
        self.early = 0

    def play(self, steps: list[Step], root: ClauseSet) -> int:
        """Gives the first step whose result cannot be right, or -1."""
        budget = self._monitor.budget
        sets = [root]
        # For each level, the first step on the path to it that claimed an early conflict, or -1.
        claims = [-1]
        for step, (level, literal, recorded, ending) in enumerate(steps):
            parent = min(level, len(sets) - 1)
            visits, started = budget.visits, perf_counter()
            assumed = sets[parent].assume(literal) if literal else root
            forced, rest = assumed.propagate()
            failed = rest.has_empty_clause
            del sets[level:]
            self.seconds += perf_counter() - started
            self.visits += budget.visits - visits
            self._monitor.propagations += len(literal) + len(forced)
            budget.poll()
            claim = claims[parent]
            if not failed and (ending == CONFLICT or not set(forced).issuperset(recorded)):
                return step
            if ending != CONFLICT and (failed or len(forced) > len(recorded)):
                self.early += 1
                claim = step if failed and claim < 0 else claim
                rest = assumed.assume(recorded)
            if ending == MODEL and claim >= 0:
                return claim
            if rest.is_empty != (ending == MODEL):
                return step
            sets.append(rest)
            claims[level:] = [claim]
        return -1
