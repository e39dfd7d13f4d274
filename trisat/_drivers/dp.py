"""The procedure of Davis and Putnam, in the algebra of clause sets."""

from __future__ import annotations

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._drivers.choices import Choice
from trisat._engine.monitor import Monitor
from trisat._structures.lazy_trie import LazyTrie
from trisat._trie.values import Trie


@attrs.define(eq=False)
class Elimination:
    """A clause set on its way to true or false. A limit may cut a step short: take it again.

    The unit and pure-literal rules and the choice each read the whole set. With `takes_all`,
    they do so only once for all the variables of a choice. A model needs `keeps_buckets`.
    """

    clauses: ClauseSet
    _choose: Choice
    _monitor: Monitor
    _takes_all: bool = False
    _subsumes: bool = True
    _keeps_buckets: bool = True
    _assumed: list[int] = attrs.field(factory=list, init=False)
    # The variables in the order that they went.
    gone: dict[int, None] = attrs.field(factory=dict, init=False)
    # Each variable resolved on, with the clauses that held it positively.
    _buckets: list[tuple[int, ClauseSet]] = attrs.field(factory=list, init=False)

    def run(self) -> list[int] | None:
        """None, or variables that make a model when they alone are true."""
        while not self.is_decided:
            self.step()
        if self.clauses.has_empty_clause:
            self._monitor.conflict()
            return None
        return self._model()

    def step(self) -> None:
        self._unit_rule()
        if self._pure_literal_rule() and not self._takes_all:
            return
        variables = self._choose(self.clauses)
        self._resolve_on(variables if self._takes_all else variables[:1])

    def _resolve_on(self, variables: list[int]) -> None:
        for variable in variables:
            if not self.is_decided:
                self._resolution_rule(variable)

    def _unit_rule(self) -> None:
        units, self.clauses = self.clauses.propagate()
        self._assumed += units
        self._note_gone(units)
        self._monitor.units(units)

    def _pure_literal_rule(self) -> bool:
        if self.is_decided or not (pure := self.clauses.pure_literals()):
            return False
        self.clauses = self.clauses.assume(pure)
        self._assumed += pure
        self._note_gone(pure)
        self._monitor.tell("pure", pure)
        return True

    def _resolution_rule(self, variable: int) -> None:
        if self._subsumes:
            rest = self.clauses.eliminate(variable).minimize()
        elif isinstance(self.clauses, Trie | LazyTrie):
            # Their own `eliminate` always subsumes.
            rest = ClauseSet.eliminate(self.clauses, variable)
        else:
            rest = self.clauses.eliminate(variable)
        if self._keeps_buckets:
            self._buckets.append((variable, self.clauses.bucket_of(variable)))
        self.clauses = rest
        self._note_resolved(variable)

    def _note_resolved(self, variable: int) -> None:
        self._note_gone([variable])
        self._monitor.eliminated += 1
        self._monitor.tell("resolve", [variable])

    def _note_gone(self, literals: list[int]) -> None:
        """Each rule removes a variable for good, which is why the loop ends."""
        assert self.gone.keys().isdisjoint(map(abs, literals)), "a variable has come back"
        self.gone.update(dict.fromkeys(map(abs, literals)))

    @property
    def is_decided(self) -> bool:
        return self.clauses.is_empty or self.clauses.has_empty_clause

    def _model(self) -> list[int]:
        """Last to first, make a variable that was resolved on true only if its bucket needs it.

        The resolvents hold by then, so the clauses with its negation hold without it.
        """
        assert self._keeps_buckets
        true = {literal for literal in self._assumed if literal > 0}
        for variable, bucket in reversed(self._buckets):
            valuation = [v if v in true else -v for v in bucket.variables()]
            if not bucket.assume(valuation).is_empty:
                true.add(variable)
        return sorted(true)
