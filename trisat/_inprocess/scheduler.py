"""The one scheduler: when the formula is simplified, and how much work each technique gets.

The first round comes before the search. For a later one the search pauses, hands over its original
clauses, and is rebuilt on the result. Work is counted in visits, so that a run repeats.
"""

from __future__ import annotations

from collections.abc import Collection

import attrs

from trisat._core.budget import UNLIMITED
from trisat._core.extension import Extension
from trisat._core.packed import PackedClauses
from trisat._engine.monitor import Monitor
from trisat._engine.search import Search
from trisat._inprocess.addition import Addition
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.congruence import Congruence
from trisat._inprocess.gauss import Gauss
from trisat._inprocess.lucky import lucky_model
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.probing import Probing
from trisat._inprocess.simplifier import EFFORT, Simplifier
from trisat._inprocess.substitution import Substitution
from trisat._inprocess.sweeping import Sweeping
from trisat._inprocess.technique import Technique

# The k-th stretch of search takes k times these visits, since a round reads every literal.
_INTERVAL = 2_000_000
_INTERVAL_PER_LITERAL = 80
# No stretch is shorter than this, in which most easy formulas are answered.
_LEAST_INTERVAL = 12_000_000
# A formula of fewer literals is most often answered at once, and gets only the cheapest at first.
_LEAST_LITERALS = 2000
# A later round gets at least this part of the first one's visits.
_LATER = 0.5
_CLAUSES_PER_NEW_VARIABLE = 12
# Added variables slow propagation down, which pays only on a formula that has proved hard.
_ROUNDS_BEFORE_ADDING = 2


@attrs.define
class _Share:
    """The visits of a technique: for each literal at first, and later for each of the search's."""

    technique: Technique
    per_literal: float
    per_visit: float
    # One that achieves nothing sits out more and more rounds.
    delay: int = 0
    waits: int = 0


class Scheduler:
    """The variables of `keep` stay. `extension` rebuilds the others in a model."""

    def __init__(
        self,
        techniques: Collection[str],
        variable_count: int,
        keep: list[int],
        monitor: Monitor,
        scale: float,
        seed: int,
    ) -> None:
        self.extension = Extension()
        # It grows by variable addition.
        self.variable_count = variable_count
        # Where the search should begin: a model that needed none, or a solution of the XORs.
        self.phases: list[int] = []
        self._gauss = Gauss(seed)
        self._techniques, self._monitor, self._scale = techniques, monitor, scale
        self._keep = keep if "eliminate" in techniques else list(range(1, variable_count + 1))
        self._simplifier = Simplifier()
        # Elimination comes last, because it destroys the gates and products that the others seek.
        shares = {
            "gauss": _Share(self._gauss, 4, 0.02),
            "substitute": _Share(Substitution(), 8, 0.01),
            "congruence": _Share(Congruence(), 8, 0.02),
            "probe": _Share(Probing(), 1, 0.01),
            "sweep": _Share(Sweeping(), 1, 0.03),
            "add-variables": _Share(Addition(), 5, 0.02, waits=_ROUNDS_BEFORE_ADDING),
            "simplify": _Share(self._simplifier, EFFORT, 0.05),
        }
        self._shares = [share for name, share in shares.items() if name in techniques]
        self._rounds = 0
        self._ended_at = self._due_at = monitor.budget.visits

    def preprocess(self, clauses: PackedClauses, assumptions: list[int]) -> PackedClauses:
        is_small = int(clauses.literals.size) < _LEAST_LITERALS * self._scale
        tries_luck = "lucky" in self._techniques and not is_small
        if tries_luck or "simplify" in self._techniques:
            occurrences = self._occurrences(clauses)
            if tries_luck and not occurrences.refuted:
                self.phases = lucky_model(occurrences, assumptions) or []
            if "simplify" in self._techniques and not self.phases:
                cheap = [s for s in self._shares if s.technique in (self._gauss, self._simplifier)]
                self._simplify(occurrences, cheap if is_small else self._shares)
                self.phases = self._gauss.phases
            clauses = occurrences.result(True)
        self._schedule(clauses)
        return clauses

    def postpone(self, clauses: PackedClauses) -> None:
        """In place of `preprocess`: the first round comes after a stretch of search."""
        self._schedule(clauses)

    def visits_left(self) -> int:
        """Until the next round."""
        if "simplify" in self._techniques and "inprocess" in self._techniques:
            return self._due_at - self._monitor.budget.visits
        return UNLIMITED

    def inprocess(self, search: Search) -> None:
        snapshot = search.snapshot()
        snapshot.promote_binaries()
        occurrences = self._occurrences(snapshot.originals)
        self._simplify(occurrences, self._shares)
        snapshot.originals = occurrences.result(True)
        del occurrences
        search.rebuild(snapshot, self.variable_count)
        self._schedule(snapshot.originals)

    def _occurrences(self, clauses: PackedClauses) -> Occurrences:
        count, adds = self.variable_count, "add-variables" in self._techniques
        spare = clauses.count() // _CLAUSES_PER_NEW_VARIABLE if adds else 0
        occurrences = Occurrences(clauses, count, self._monitor, self._keep, self.extension, spare)
        occurrences.apply_facts()
        return occurrences

    def _simplify(self, occurrences: Occurrences, shares: list[_Share]) -> None:
        buckets, literals = Buckets(occurrences), float(occurrences.original_literals)
        searched = int(self._monitor.budget.visits - self._ended_at) if self._rounds else 0
        literals *= _LATER if self._rounds else 1
        for share in shares:
            share.waits -= 1
            if share.waits < 0 and not occurrences.refuted:
                visits = max(share.per_visit * searched, share.per_literal * literals)
                share.delay = 0 if self._apply(share, buckets, int(visits)) else share.delay + 1
                share.waits = share.delay - 1
        self._keep += range(self.variable_count + 1, occurrences.used_variables + 1)
        self.variable_count = occurrences.used_variables

    def _apply(self, share: _Share, buckets: Buckets, visits: int) -> bool:
        """Whether the technique achieved anything."""

        def progress() -> tuple[int, ...]:
            facts, used = buckets.occurrences.assignment.size, buckets.occurrences.used_variables
            return self._monitor.eliminated, facts, used, self._simplifier.growth

        before = progress()
        share.technique.run(buckets, self._monitor.budget.visits + visits)
        return progress() != before

    def _schedule(self, clauses: PackedClauses) -> None:
        self._rounds += 1
        self._ended_at = self._monitor.budget.visits
        interval = _INTERVAL + _INTERVAL_PER_LITERAL * int(clauses.literals.size)
        self._due_at = self._ended_at + int(
            max(interval * self._rounds, _LEAST_INTERVAL) * self._scale
        )
