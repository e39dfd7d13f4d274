"""The clauses around a variable, as a small formula of their own, and what that formula implies."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.budget import Budget
from trisat._core.int_map import IntMap
from trisat._core.literals import decode
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses
from trisat._core.random import Random
from trisat._engine.monitor import Monitor
from trisat._engine.plain_search import keep_refutation, plain_search
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.substitution import equivalence
from trisat._proof.steps import Proof

_CLAUSES_PER_VARIABLE: Final = 4
_LONGEST: Final = 32
# The variable that leads the class of the constants, and the leader of one that is in no class.
_TRUE: Final = 0
_MERGED: Final = -1


@final
class _Lemmas(Proof):
    """Kept back, since most environments show nothing that is worth a proof."""

    def __init__(self, names: Numbering, wanted: bool) -> None:
        super().__init__(wanted)
        self.clauses: Final = PackedClauses()
        self._names: Final = names

    def add(self, clause: IntVector) -> None:
        if self.wanted:
            for i in range(clause.size):
                self.clauses.push(self._names.outer(decode(clause.get(i))))
            self.clauses.close()


def clauses_around(
    occurrences: Occurrences, centre: i64, depth: i64, most_variables: i64, names: Numbering
) -> PackedClauses:
    """Breadth first, in variables of their own, which are entered in `names`."""
    arena, clauses, taken = occurrences.arena, PackedClauses(), IntMap()
    names.include(centre)
    expanded: i64 = 0
    for _ in range(depth):
        reached = names.count()
        while expanded < reached:
            expanded += 1
            for literal in range(2 * names.outer(expanded), 2 * names.outer(expanded) + 2):
                for i in range(occurrences.count(literal)):
                    clause = occurrences.holding(literal, i)
                    if arena.length(clause) > _LONGEST or taken.swap(clause, 1) != 0:
                        continue
                    for j in range(arena.length(clause)):
                        names.include(arena.literal(clause, j) >> 1)
                        clauses.push(names.inner(decode(arena.literal(clause, j))))
                    clauses.close()
                    is_full = clauses.count() >= _CLAUSES_PER_VARIABLE * most_variables
                    if is_full or names.count() >= most_variables:
                        return clauses
    return clauses


@final
class Environment:
    """Literals that agree in all models so far form a class. Each is tested against its leader.

    A test either proves them equal, or gives a model that splits the class, and most often others.
    The results are in the variables that `names` gives.
    """

    def __init__(
        self, clauses: PackedClauses, names: Numbering, budget: Budget, proves: bool, random: Random
    ) -> None:
        # Units and equivalences as clauses; and the latter again, as pairs of codes.
        self.implied: Final = PackedClauses()
        self.pairs: Final = IntVector()
        self.lemmas: Final = _Lemmas(names, proves)
        monitor = Monitor(budget)
        monitor.proof = self.lemmas
        self._search: Final = plain_search(clauses, names.count(), monitor)
        self._names: Final = names
        self._random: Final = random
        # For each variable, its literal in the first model, and the leader of that one's class.
        self._literals: Final = filled(1, 0)
        self._leaders: Final = filled(names.count() + 1, _TRUE)
        self._successors: Final = IntVector()

    def sweep(self) -> None:
        """It ends early if the budget asks for a pause."""
        has_model = self._solve([])
        if not has_model:
            if has_model is not None:
                self.implied.close()
            return
        for v in range(1, self._leaders.size):
            self._literals.push(2 * v + i64(self._search.assignment.is_false(2 * v)))
        for v in range(1, self._leaders.size):
            while self._leaders.get(v) != v and self._leaders.get(v) != _MERGED:
                differs = self._may_differ(v, self._leaders.get(v))
                if differs is None:
                    return
                if differs:
                    self._refine()
                else:
                    self._note_equal(v, self._leaders.get(v))

    def _may_differ(self, v: i64, leader: i64) -> bool | None:
        a, b = decode(self._literals.get(v)), decode(self._literals.get(leader))
        if leader == _TRUE:
            return self._solve([-a])
        differs = self._solve([a, -b])
        return self._solve([-a, b]) if differs is False else differs

    def _solve(self, assumptions: list[int]) -> bool | None:
        search = self._search
        search.backtrack(0)
        search.assume(assumptions)
        for v in range(1, self._leaders.size):
            search.phases.saved.set(v, 2 * v + self._random.below(2))
        search.monitor.budget.visit(self._leaders.size)
        has_model = search.run()
        if has_model is False:
            keep_refutation(search)
        return has_model

    def _refine(self) -> None:
        """Split each class by the values of the model at hand."""
        leaders, successors = self._leaders, self._successors
        successors.size = 0
        successors.pad(2 * leaders.size, _MERGED)
        successors.set(2 * _TRUE + 1, _TRUE)
        for v in range(1, leaders.size):
            if leaders.get(v) != _MERGED:
                part = 2 * leaders.get(v) + i64(
                    self._search.assignment.is_true(self._literals.get(v))
                )
                if successors.get(part) == _MERGED:
                    successors.set(part, v)
                leaders.set(v, successors.get(part))

    def _note_equal(self, v: i64, leader: i64) -> None:
        self._leaders.set(v, _MERGED)
        if leader == _TRUE:
            self.implied.add([decode(self._outer(v))])
        else:
            equivalence(self._outer(v), self._outer(leader), self.implied)
            self.pairs.push(self._outer(v))
            self.pairs.push(self._outer(leader))

    def _outer(self, v: i64) -> i64:
        return 2 * self._names.outer(v) + (self._literals.get(v) & 1)
