"""Simplification that keeps the count, after Lagniez, Lonca and Marquis.

The answer is always the count of the clauses on the *counted* variables, at first the projected
ones. A variable that other counted ones define may join them, or leave them, and that count stays.
Any variable that is not counted may be eliminated.
"""

from __future__ import annotations

from collections.abc import Iterable

from trisat._core.extension import Extension
from trisat._core.packed import pack
from trisat._drivers.job import Job
from trisat._drivers.problem import Problem
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.congruence import Congruence
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.substitution import Substitution
from trisat._queries.counter.definability import Definability
from trisat._queries.counter.gate_elimination import GateSimplifier
from trisat._queries.counter.implied import sparsified, strengthened
from trisat._queries.counter.long_clauses import shortened
from trisat._queries.counter.prepared import Prepared
from trisat._queries.fixed_literals import fixed_literals
from trisat._queries.witness import Witness

# Each step may make this many visits for each literal, up to a limit.
_EFFORT = 1000
_MAX_VISITS = 20_000_000
_CONFLICTS_PER_VARIABLE = 300
# In each round, the clauses that one elimination may add.
_GROWTHS = (0, 4, 16)
_MOST_EFFORT_ON_TREE = 8.0


class Preparation:
    """Variables with weights stay counted. With `keeps_projection`, just the projected ones are.

    Each step keeps the models on the variables that are left, so `model` stays one.
    """

    def __init__(self, job: Job, model: list[int], keeps_projection: bool = False) -> None:
        self._job, self._model, self._keeps_projection = job, model, keeps_projection
        self._count = job.problem.variable_count
        self._clauses = job.conditioned()
        self._effort_on_tree = 1.0
        self._counted = set(job.problem.projected)
        self._pinned = set(self._counted if keeps_projection else map(abs, job.problem.weights))

    def result(self) -> Prepared:
        problem, numbering = self._job.problem, self._job.problem.numbering.copy()
        clauses, model, counted = self._clauses, self._model, sorted(self._counted)
        if not self._keeps_projection:
            clauses, model, counted = shortened(clauses, numbering, model, counted)
        projection = sorted(self._counted.intersection(problem.projected))
        simpler = Problem(clauses, numbering, projection=projection, weights=problem.weights)
        return Prepared(self._job.about(simpler), model, counted, self._effort_on_tree)

    def simplify(self) -> Preparation:
        """The cheap steps. Elimination adds no clauses."""
        self._merge_equivalents()
        self._eliminate_gates(0)
        self._fix_backbone()
        self._merge_equivalents()
        self._eliminate_gates(0)
        self._eliminate_defined(0)
        return self

    def simplify_further(self) -> Preparation:
        """The steps that search once for each clause or literal."""
        self._effort_on_tree = _MOST_EFFORT_ON_TREE
        for growth in _GROWTHS:
            self._strengthen()
            self._merge_equivalents()
            self._sparsify()
            self._eliminate_gates(growth)
            self._eliminate_defined(growth)
        return self

    def _merge_equivalents(self) -> None:
        occurrences = self._occurrences(self._pinned)
        for technique in (Substitution(), Congruence()):
            technique.run(Buckets(occurrences), self._limit())
        self._clauses = occurrences.result(True)
        merges = occurrences.merged.to_list(), occurrences.merged_into.to_list()
        for old, new in zip(*merges, strict=True):
            if old in self._counted:
                self._counted.remove(old)
                self._counted.add(new)

    def _eliminate_gates(self, growth: int) -> None:
        self._eliminate(self._counted, self._counted - self._pinned, growth)

    def _eliminate_defined(self, growth: int) -> None:
        if self._keeps_projection:
            return
        twins = Definability(self._clauses, self._job.problem.numbering.copy())
        model = twins.doubled(self._model)
        witness = Witness(self._job, twins.clauses(), twins.variable_count, model)
        counted, spare = sorted(self._counted), sorted(self._counted - self._pinned)
        defined = twins.defined(witness, counted, spare, self._limit())
        self._counted.difference_update(defined)
        self._eliminate(self._counted, (), growth)
        # One that is left is still defined. Counting it changes nothing, but allows splits on it.
        self._counted.update(filter(self._clauses.variables().get, defined))

    def _fix_backbone(self) -> None:
        witness = self._witness()
        wanted = list(witness.variables)
        units = fixed_literals(witness, wanted, self._limit(), _CONFLICTS_PER_VARIABLE)
        self._clauses = self._clauses.joined(pack([unit] for unit in units))

    def _strengthen(self) -> None:
        self._clauses = strengthened(self._witness(), self._clauses, self._limit())

    def _sparsify(self) -> None:
        self._clauses = sparsified(self._job, self._clauses, self._model, self._effort())

    def _eliminate(self, frozen: Iterable[int], outputs: Iterable[int], growth: int) -> None:
        occurrences = self._occurrences(frozen)
        simplifier = GateSimplifier(occurrences, sorted(outputs))
        simplifier.growth = growth
        simplifier.run(Buckets(occurrences), self._limit())
        self._clauses = occurrences.result(False)
        self._counted.difference_update(simplifier.eliminated.to_list())

    def _occurrences(self, frozen: Iterable[int]) -> Occurrences:
        monitor = self._job.monitor
        occurrences = Occurrences(self._clauses, self._count, monitor, list(frozen), Extension())
        occurrences.apply_facts()
        return occurrences

    def _witness(self) -> Witness:
        return Witness(self._job, self._clauses, self._count, self._model)

    def _effort(self) -> int:
        return min(_EFFORT * int(self._clauses.literals.size), _MAX_VISITS)

    def _limit(self) -> int:
        return int(self._job.monitor.budget.visits) + self._effort()
