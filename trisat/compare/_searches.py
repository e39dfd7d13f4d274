"""A free search as a task. For everyone, the clock starts at the same lists of ints."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from time import perf_counter

import attrs

from trisat._api.enumeration import job_items
from trisat._api.jobs import new_job
from trisat._api.solving import solve_with
from trisat._core.build import is_compiled
from trisat._core.cnf import Cnf, to_packed
from trisat._core.errors import LimitError
from trisat._core.int_map import int_set
from trisat._core.result import Stats
from trisat.compare import _peers
from trisat.compare._contenders import PEER, Contender
from trisat.compare._instances import Instance
from trisat.compare._timing.task import MEMORY, TIMEOUT, WRONG, Method, Record, Task, Trial, failure

# So many of the models are kept, and checked once the clock has stopped.
_MODELS_CHECKED = 32
_COUNTERS = ("decisions", "propagations", "conflicts")
# Satisfiable, but only after a split and a conflict.
REHEARSAL = Instance("rehearsal", Cnf([[1, 2, 3], [-1, 2, 4], [-1, -2, 4], [-1, 3, -4], [-3, -4]]))


@attrs.frozen
class SearchTask(Task):
    """`contender` looks for the first model of `instance`, or lists `every` one."""

    instance: Instance
    contender: Contender
    every: bool = False
    seed: int = 0

    def rehearsal(self) -> Task:
        return attrs.evolve(self, instance=REHEARSAL, contender=rehearsing(self.contender))

    def prepare(self, method: Method) -> Callable[[], Trial]:
        clauses = [list(clause) for clause in self.instance.cnf]
        if self.contender.algorithm == PEER:
            return partial(self._ask_peer, clauses)
        return partial(self._list_all if self.every else self._find_first, clauses, method)

    def _find_first(self, clauses: list[list[int]], method: Method) -> Trial:
        options = self.contender.options(self.seed, timeout=method.timeout, memory=method.memory)
        started = perf_counter()
        try:
            result = solve_with(clauses, options, options.new_monitor())
        except AssertionError as error:
            if "wrong model" not in str(error):
                raise
            return failure(WRONG, "it gave a model that falsifies a clause")
        seconds = perf_counter() - started
        facts = costs(result.stats, self.contender)
        facts["answered_by"] = f"{result.algorithm}/{result.structure}"
        if result.satisfiable is None:
            return _cut_short(seconds, facts, str(result.reason))
        found = [] if result.model is None else [result.model]
        return self._checked(seconds, facts, found, len(found))

    def _list_all(self, clauses: list[list[int]], method: Method) -> Trial:
        options = self.contender.options(self.seed, timeout=method.timeout, memory=method.memory)
        started = perf_counter()
        job = new_job(clauses, options)
        try:
            found, count = _drain(job_items(job, as_cubes=False))
        except LimitError as error:
            facts = costs(job.monitor.stats(), self.contender)
            return _cut_short(perf_counter() - started, facts, str(error))
        stats = job.monitor.stats()
        del job  # Peers pay for freeing their memory too.
        return self._checked(perf_counter() - started, costs(stats, self.contender), found, count)

    def _ask_peer(self, clauses: list[list[int]]) -> Trial:
        name = str(self.contender.structure)
        facts: Record = {}

        def note(**counters: int) -> None:
            facts.setdefault("build_seconds", perf_counter() - started)
            facts.update({key: counters[key] for key in _COUNTERS if key in counters})

        models = _peers.adapter(name)
        started = perf_counter()
        found, count = _drain(models(clauses, self.instance.cnf.variable_count, self.every, note))
        return self._checked(perf_counter() - started, facts, found, count)

    def _checked(self, seconds: float, facts: Record, found: list[list[int]], count: int) -> Trial:
        clauses = to_packed(self.instance.cnf)
        for model in found:
            is_consistent = len(set(map(abs, model))) == len(model)
            if not is_consistent or clauses.first_unsatisfied(int_set(model)) >= 0:
                return failure(WRONG, "it gave a model that falsifies a clause")
        if len(set(map(frozenset, found))) < len(found):
            return failure(WRONG, "it gave the same model twice")
        answer = {"answer": "SAT" if count else "UNSAT", "models": count if self.every else None}
        return Trial(seconds, facts | answer)


def rehearsing(contender: Contender) -> Contender:
    """Without the user's heuristic, which may make sense only on the user's problems."""
    return (
        contender
        if contender.own_heuristic is None
        else attrs.evolve(contender, heuristic=None, own_heuristic=None)
    )


def _drain(models: Iterator[list[int]]) -> tuple[list[list[int]], int]:
    found = list(islice(models, _MODELS_CHECKED))
    return found, len(found) + sum(1 for _ in models)


def _cut_short(seconds: float, facts: Record, reason: str) -> Trial:
    return Trial(seconds, facts, MEMORY if "memory" in reason else TIMEOUT, reason)


def costs(stats: Stats, contender: Contender) -> Record:
    """A plug-in does not count its visits, and the adapter's alone would flatter it."""
    return {
        **{name: getattr(stats, name) for name in _COUNTERS},
        "visits": stats.visits if contender.own_structure is None else None,
        "stored": stats.stored,
        "build_seconds": stats.build_seconds,
    }


def runs_compiled(contender: Contender) -> bool:
    if contender.algorithm == PEER:
        return contender.structure not in _peers.WRITTEN_IN_PYTHON
    return is_compiled() and all(plugin.is_compiled for plugin in contender.plugins)
