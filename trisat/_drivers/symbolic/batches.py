"""Eliminations on a `Trie`, with subsumption, that take many variables in one operation."""

from __future__ import annotations

import attrs

from trisat._core.budget import current_budget
from trisat._drivers.choices import first
from trisat._drivers.dp import Elimination
from trisat._engine.monitor import Monitor
from trisat._trie.values import Tr, Trie


@attrs.define(eq=False)
class Together(Elimination):
    """For any order."""

    # Each batch of variables, with the set that it was eliminated from.
    _batches: list[tuple[set[int], Trie]] = attrs.field(factory=list, init=False)

    def _resolve_on(self, variables: list[int]) -> None:
        if isinstance(trie := self.clauses, Tr):
            self.clauses = Trie._of(trie._root.forest.eliminate_together(trie._root, variables))
            if self._keeps_buckets:
                self._batches.append((set(variables), trie))
            for variable in variables:
                self._note_resolved(variable)

    def _model(self) -> list[int]:
        """Last to first, solve for each batch under the values of all the later variables."""
        true = set(super()._model())
        for batch, trie in reversed(self._batches):
            rest = trie.assume(v if v in true else -v for v in trie.variables() if v not in batch)
            true.update(FromTop(rest, first, Monitor(current_budget()), True).run() or ())
        return sorted(true)


@attrs.define(eq=False)
class FromTop(Elimination):
    """The choice must list the variables in ascending order.

    Where they are cheap, a step goes on past the choice, until it has matched the cost of reading
    the whole set. So that reading never takes most of the time.
    """

    _step_began: int = attrs.field(default=0, init=False)

    def step(self) -> None:
        self._step_began = current_budget().visits
        super().step()

    def _resolve_on(self, variables: list[int]) -> None:
        budget = current_budget()
        until = 2 * budget.visits - self._step_began
        while variables and isinstance(trie := self.clauses, Tr):
            if trie.v > variables[-1] and budget.visits >= until:
                break
            root, positives = trie._root.forest.eliminate_from_top(
                trie._root, max(variables[-1], trie.v), until - budget.visits, self._keeps_buckets
            )
            self.clauses = Trie._of(root)
            for variable, positive in positives.items():
                self._note_resolved(variable)
                if positive is not None:
                    self._buckets.append((variable, Trie._of(positive)))
