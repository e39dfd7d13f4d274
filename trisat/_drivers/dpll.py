"""The procedure of Davis, Putnam, Logemann and Loveland, on any `ClauseSet`."""

from collections.abc import Iterator

from trisat._core.clause_set import ClauseSet
from trisat._drivers.job import Job
from trisat._engine.path import Path


class Dpll:
    def __init__(self, job: Job) -> None:
        self._clauses, self._choose = job.clause_set(job.conditioned()), job.splitter()
        self._monitor, self._uses_pure = job.monitor, "pure" in job.options.techniques

    def cubes(self, path: Path) -> Iterator[list[int]]:
        """As `PathSearch.cubes`; but with the pure rule they cover only some of the models."""
        monitor = self._monitor
        clauses, assumed = self._clauses, path.literals.copy()
        valuation: list[int] = []
        # For each decision whose other side is still to try: the set before it, and its place.
        untried: list[tuple[ClauseSet, int]] = []
        while True:
            units, clauses = clauses._propagate_under(assumed)
            monitor.units(units)
            valuation += assumed + units
            if clauses.has_empty_clause:
                monitor.conflict()
                if monitor.proof.wanted:
                    monitor.proof.refute(path.decisions())
                path.close(path.depth())
            elif clauses.is_empty:
                path.close(path.depth())
                yield valuation.copy()
            elif self._uses_pure and (assumed := clauses.pure_literals()):
                monitor.tell("pure", assumed)
                continue
            else:
                assumed = [self._choose(clauses)]
                monitor.split(assumed[0])
                path.split(assumed[0])
                untried.append((clauses, len(valuation)))
                if monitor.must_pause():
                    return
                continue
            if path.is_closed:
                return
            monitor.jump(path.literals[-1])
            # A branch that was open before this call has no set of its own.
            assumed = path.literals[-1:] if untried else path.literals.copy()
            clauses, place = untried.pop() if untried else (self._clauses, 0)
            del valuation[place:]
