"""The procedure of Davis, Putnam, Logemann and Loveland, on any `ClauseSet`."""

from collections.abc import Iterator

from trisat._core.clause_set import ClauseSet
from trisat._drivers.job import Job


def cubes(job: Job) -> Iterator[list[int]]:
    """Disjoint partial valuations that cover the models; with the pure rule, only some models."""
    clauses, choose, monitor = job.clause_set(job.conditioned()), job.splitter(), job.monitor
    valuation: list[int] = []
    assumed: list[int] = []
    # For each guess whose other side is still to try: the set before it, and its place.
    untried: list[tuple[ClauseSet, int]] = []
    while True:
        units, clauses = clauses._propagate_under(assumed)
        monitor.units(units)
        valuation += assumed + units
        if clauses.has_empty_clause:
            monitor.conflict()
            if monitor.proof.wanted:
                monitor.proof.refute([valuation[place] for _, place in untried])
        elif clauses.is_empty:
            yield valuation.copy()
        elif "pure" in job.plan.techniques and (assumed := clauses.pure_literals()):
            monitor.tell("pure", assumed)
            continue
        else:
            assumed = [choose(clauses)]
            monitor.split(assumed[0])
            untried.append((clauses, len(valuation)))
            continue
        if not untried:
            return
        clauses, place = untried.pop()
        assumed = [-valuation[place]]
        monitor.jump(assumed[0])
        del valuation[place:]
