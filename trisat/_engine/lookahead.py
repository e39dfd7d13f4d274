"""Choosing where to split a cube, by lookahead as in Heule and others' cube and conquer."""
# Compiled by mypyc.

from __future__ import annotations

import heapq
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.propagators.propagator import Propagator

_CANDIDATES: Final = 64
# A clause that loses a literal counts this much less for each literal that it has beyond three.
_DECAY: Final = 0.2
# What an implied literal counts by itself, beside the clauses that it shortens.
_IMPLIED: Final = 0.3
_FAILED: Final = -1.0


def look_ahead(propagator: Propagator, cube: list[int], variables: list[int]) -> int:
    """The literal over `variables` whose two signs both shorten the most clauses under `cube`.

    Gives 0 if none is open, or if propagation refutes the cube. Nothing is concluded here, so a
    poor choice costs only time. The propagator ends at the level at which it began.
    """
    level = propagator.assignment.level
    best: i64 = 0
    if propagator.propagate() == NO_CLAUSE and all(propagator.assume(encode(x)) for x in cube):
        best = _Lookahead(propagator).choose(variables)
    propagator.backtrack(level)
    return decode(best)


@final
class _Lookahead:
    def __init__(self, propagator: Propagator) -> None:
        self._propagator: Final = propagator
        # For each literal, the weight of the open clauses that it shortens, and of all it touches.
        slots = 2 * propagator.assignment.variable_count + 2
        shortens, touches = vec[float]([0.0] * slots), vec[float]([0.0] * slots)
        clauses = propagator.write_originals(PackedClauses())
        for clause in range(clauses.count()):
            weight = _DECAY ** float(min(clauses.length(clause), 20) - 3)
            for position in range(clauses.start(clause), clauses.end(clause)):
                negation = encode(-clauses.literal(position))
                touches[negation] += weight
                if clauses.length(clause) > 2:
                    shortens[negation] += weight
        self._shortens: Final = shortens
        self._touches: Final = touches

    def choose(self, variables: list[int]) -> i64:
        assignment = self._propagator.assignment
        best: i64 = 0
        failed: i64 = 0
        highest = 0.0
        for variable in self._candidates(variables):
            literal = encode(variable)
            if not assignment.is_open(literal):
                continue
            true, false = self._measure(literal), self._measure(literal ^ 1)
            if true == _FAILED or false == _FAILED:
                # One side is no work at all. The other is assumed, to sharpen the later measures.
                failed = literal if true == _FAILED else literal ^ 1
                if not self._propagator.assume(failed ^ 1):
                    break
            elif true * false > highest:
                # The side that shortens less is the likelier to have a model, so it goes first.
                best, highest = literal if true <= false else literal ^ 1, true * false
        return best or failed

    def _candidates(self, variables: list[int]) -> list[int]:
        touches = self._touches
        ranked: list[tuple[float, int]] = []
        for variable in variables:
            self._propagator.monitor.budget.tick(8)
            true, false = touches[encode(variable)], touches[encode(-variable)]
            if true + false > 0.0:
                ranked.append((-(true * false + true + false), variable))
        return [variable for _, variable in heapq.nsmallest(_CANDIDATES, ranked)]

    def _measure(self, literal: i64) -> float:
        assignment = self._propagator.assignment
        level, start = assignment.level, assignment.size
        measure = _FAILED
        if self._propagator.assume(literal):
            measure = 0.0
            for position in range(start, assignment.size):
                if not assignment.is_mark(assignment.at(position)):
                    measure += _IMPLIED + self._shortens[assignment.at(position)]
        self._propagator.backtrack(level)
        return measure
