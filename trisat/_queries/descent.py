"""Cubes from models: keep what a model needs to satisfy the clauses, then flip that in turn.

With a projection only the *shown* variables enter a cube. A clause that the model satisfies by a
hidden literal needs nothing from the cube.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.literals import decode, encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._drivers.numbering import completed
from trisat._queries.oracle import Oracle, open_variables

# What a clause needs from the cube, where that is not a literal.
_NOTHING: Final = 0
_NOTHING_WITH_THIS_WITNESS: Final = 1


@final
class Descent:
    """A depth-first walk that an oracle keeps out of every branch without a model."""

    def __init__(self, clauses: PackedClauses, oracle: Oracle, shown: list[int]) -> None:
        self._clauses: Final = clauses
        self._oracle: Final = oracle
        self._variables: Final = open_variables(clauses, oracle)
        self._shown: Final = byte_zeros(len(oracle.assignment.levels))
        for variable in shown:
            self._shown[variable] = 1
        # For each assumption: the literal still to try in its place, or 0; and the number of
        # leading clauses that the trail satisfied before it.
        self._untried: Final = IntVector()
        self._settled: Final = IntVector()

    def cubes(self) -> Iterator[list[int]]:
        self._descend(0)
        yield self._cube()
        while self._flip():
            self._descend(self._settled.last())
            yield self._cube()

    def _descend(self, start: i64) -> None:
        """Follow the witness until every clause from `start` on is satisfied."""
        oracle, count = self._oracle, self._clauses.count()
        settled = count
        for clause in range(start, count):
            literal = self._need(clause)
            if literal != _NOTHING:
                settled = min(settled, clause)
            if literal > _NOTHING_WITH_THIS_WITNESS:
                oracle.monitor.split(decode(literal))
                oracle.push(literal)
                self._untried.push(literal ^ 1)
                self._settled.push(settled)
        oracle.monitor.budget.visit(count - start)

    def _need(self, clause: i64) -> i64:
        clauses, oracle = self._clauses, self._oracle
        for position in range(clauses.start(clause), clauses.end(clause)):
            if oracle.assignment.is_true(encode(clauses.literal(position))):
                return _NOTHING
        need: i64 = _NOTHING
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = encode(clauses.literal(position))
            if oracle.witness.get(literal >> 1) == literal:
                if self._shown[literal >> 1] == 0:
                    return _NOTHING_WITH_THIS_WITNESS
                need = need or literal
        assert need != _NOTHING, "the witness is no model"
        return need

    def _flip(self) -> bool:
        """Turn to the deepest untried branch that has a model. False if there is none."""
        while self._untried.size > 0:
            self._oracle.pop()
            literal = self._untried.pop()
            if literal != 0 and self._oracle.attempt(literal, self._variables):
                self._untried.push(0)
                return True
            self._settled.pop()
        return False

    def _cube(self) -> list[int]:
        assignment, shown = self._oracle.assignment, self._shown
        cube: list[int] = []
        for position in range(assignment.size):
            if shown[assignment.at(position) >> 1] != 0:
                cube.append(decode(assignment.at(position)))
        return cube


def cubes_by_solving(
    clauses: PackedClauses,
    variable_count: int,
    shown: list[int],
    solve: Callable[[list[int]], list[int] | None],
) -> Iterator[list[int]]:
    """The same walk for any solver: `solve(assumptions)` gives a valuation, or None."""
    cube: list[int] = []
    # The places in `cube` whose other sign is still to try.
    untried: list[int] = []
    while True:
        valuation = solve(cube)
        if valuation is not None:
            needed = _needed(clauses, completed(valuation, variable_count), shown, cube)
            untried += range(len(cube), len(cube) + len(needed))
            cube += needed
            yield cube.copy()
        if not untried:
            return
        place = untried.pop()
        cube = [*cube[:place], -cube[place]]


def _needed(
    clauses: PackedClauses, model: list[int], shown: list[int], cube: list[int]
) -> list[int]:
    """Literals of a full `model` which, with `cube` and its hidden ones, satisfy every clause."""
    true = zeros(len(model) + 1)
    spare = byte_zeros(len(model) + 1)
    for given in model:
        true[magnitude(given)] = given
    for variable in shown:
        spare[variable] = 1
    for given in cube:
        spare[magnitude(given)] = 0
    needed: list[int] = []
    budget = current_budget()
    for clause in range(clauses.count()):
        budget.tick(clauses.length(clause))
        need: i64 = 0
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = clauses.literal(position)
            if i64(true[magnitude(literal)]) == literal:
                if spare[magnitude(literal)] == 0:
                    break
                need = need or literal
        else:
            assert need != 0, "the search gave a wrong model: its structure or driver is faulty"
            spare[magnitude(need)] = 0
            needed.append(need)
    return needed
