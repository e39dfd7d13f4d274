"""The procedure of Davis, Putnam, Logemann and Loveland, in the algebra of clause sets."""

from collections.abc import Callable, Iterator

from trisat._core.clause_set import ClauseSet
from trisat._drivers.job import Job
from trisat._engine.monitor import Monitor
from trisat._engine.path import Path

Choose = Callable[[ClauseSet], int]


def dpll(
    clauses: ClauseSet, count: int, choose: Choose, uses_pure: bool, path: Path, monitor: Monitor
) -> Iterator[list[int]]:
    """Cubes of models. `clauses` is a formula on `count` variables, under the splits of `path`."""
    valuation = path.literals.copy()
    # For each split whose other side is still to try: the set before it, and its valuation's size.
    untried: list[tuple[ClauseSet, int]] = []
    while True:
        units, clauses = clauses.propagate()
        valuation += units
        assert len(valuation) <= count, "a variable has come back after it was set"
        monitor.units(units)
        if clauses.has_empty_clause:
            monitor.conflict()
            if monitor.proof.wanted:
                monitor.proof.refute(path.decisions())
            path.close(path.depth())
        elif clauses.is_empty:
            path.close(path.depth())
            yield valuation.copy()
        elif uses_pure and (pure := clauses.pure_literals()):
            monitor.tell("pure", pure)
            clauses = clauses.assume(pure)
            valuation += pure
            continue
        else:
            literal = choose(clauses)
            monitor.split(literal)
            path.split(literal)
            if monitor.must_pause():
                return
            untried.append((clauses, len(valuation)))
            clauses = decide(clauses, literal)
            valuation.append(literal)
            continue
        if path.is_closed or not untried:
            return
        # Go back to the last split. Its set is still there, because no operation changes a set.
        clauses, size = untried.pop()
        literal = path.literals[-1]
        monitor.jump(literal)
        clauses = decide(clauses, literal)
        valuation[size:] = [literal]


def decide(clauses: ClauseSet, literal: int) -> ClauseSet:
    return clauses.set_true(literal) if literal > 0 else clauses.set_false(-literal)


class Dpll:
    """A `PathSearch`; but with the pure rule its cubes cover only some of the models."""

    def __init__(self, job: Job) -> None:
        self._formula, self._choose = job.clause_set(job.conditioned()), job.splitter()
        self._monitor, self._uses_pure = job.monitor, "pure" in job.options.techniques
        self._count = job.problem.variable_count

    def cubes(self, path: Path) -> Iterator[list[int]]:
        # A branch that was open before this call has no set of its own, and starts afresh.
        while not path.is_closed:
            clauses = self._formula.assume(path.literals) if path.literals else self._formula
            yield from dpll(
                clauses, self._count, self._choose, self._uses_pure, path, self._monitor
            )
            if self._monitor.must_pause():
                return
