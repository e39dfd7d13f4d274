"""An oracle that stands on a guiding path, and the walk of `Descent` from there."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.literals import decode, encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._parallel.paths import Path
from trisat._queries.descent import _NOTHING, _NOTHING_WITH_THIS_WITNESS, Descent
from trisat._queries.oracle import Oracle, open_variables

# The oracle tries one literal at a time, so it gains nothing when a cube is split. After this many
# conflicts the cube is left to a search that assumes all of it.
_CONFLICTS_PER_LITERAL: Final = 200


@final
class GuidedOracle:
    def __init__(self, clauses: PackedClauses, oracle: Oracle, shown: list[int]) -> None:
        self.oracle: Final = oracle
        self.variables: Final = open_variables(clauses, oracle)
        # The literals of the path that the oracle assumes.
        self.assumed: Final = IntVector()
        self._clause_count: Final = clauses.count()
        self._descent: Final = Descent(clauses, oracle, shown)
        # At each depth, a number of leading clauses that the trail satisfies.
        self._settled: Final = filled(1, 0)

    def follow(self, path: Path) -> bool | None:
        """Go to the tip. False if it had no model and is now closed; None if it is hard to tell."""
        oracle, assumed = self.oracle, self.assumed
        depth: i64 = 0
        shorter = min(assumed.size, path.depth())
        while depth < shorter and assumed.get(depth) == path.literals[depth]:
            depth += 1
        self._retreat(depth)
        while assumed.size < path.depth():
            literal = encode(path.literals[assumed.size])
            if oracle.witness.get(literal >> 1) == literal:
                oracle.push(literal)
            else:
                oracle.conflict_limit = oracle.monitor.conflicts + _CONFLICTS_PER_LITERAL
                has_model = oracle.attempt(literal, self.variables)
                if has_model is None:
                    return None
                if not has_model:
                    path.close(assumed.size + 1)
                    return False
            self.record(decode(literal))
        return True

    def record(self, literal: i64) -> None:
        """The oracle has assumed one more literal of the path."""
        self.assumed.push(literal)
        self._settled.push(self._settled.last())

    def adopt(self, model: list[int]) -> None:
        """Take a full model as the witness."""
        self._retreat(0)
        for literal in model:
            self.oracle.witness.set(magnitude(literal), encode(literal))

    def descend(self, path: Path) -> list[int]:
        """From the tip, split along the witness down to a cube of models. Close it, and give it."""
        oracle, start = self.oracle, self._settled.last()
        settled = self._clause_count
        for clause in range(start, self._clause_count):
            need = self._descent._need(clause)
            if need != _NOTHING:
                settled = min(settled, clause)
            if need > _NOTHING_WITH_THIS_WITNESS:
                self._settled.set(self.assumed.size, settled)
                oracle.monitor.split(decode(need))
                oracle.push(need)
                self.record(decode(need))
                path.split(decode(need))
        oracle.monitor.budget.visit(self._clause_count - start)
        path.close(path.depth())
        return self._descent._cube()

    def _retreat(self, depth: i64) -> None:
        while self.assumed.size > depth:
            self.assumed.pop()
            self._settled.pop()
            self.oracle.pop()
