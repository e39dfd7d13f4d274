"""A user's heuristic: it is shown the residual formula by name, and its choice is checked."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.cnf import Clauses
from trisat._core.errors import InputError, PluginError
from trisat._core.literals import check_literal, decode, describe, encode
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses
from trisat._core.plugins import blamed
from trisat._engine.assignment import Assignment
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.heuristics.open_clauses import EDGE, OpenClauses
from trisat._structures.clause_list import ClauseList


@final
class OwnRule:
    """Takes inner clauses, with no empty one and at least one other, and gives an inner literal."""

    def __init__(
        self, function: Callable[[ClauseSet], object], name: str, numbering: Numbering
    ) -> None:
        self._function: Final = function
        self._title: Final = f"the heuristic {name}"
        self._numbering: Final = numbering
        self._is_identity: Final = numbering.is_identity()

    def choose_in(self, clauses: ClauseSet) -> int:
        if self._is_identity:
            return self._ask(clauses)
        return self.choose_among(packed_from(clauses), type(clauses))

    def choose_among(self, clauses: PackedClauses, kind: type[ClauseSet]) -> int:
        """The user is shown the clauses as a set of this kind."""
        named = clauses if self._is_identity else self._numbering.outer_clauses(clauses)
        residual = kind.from_clauses(Clauses(named))
        # In another order a trie may resolve its way to the empty clause. Then any choice will do.
        if residual.has_empty_clause:
            return clauses.literal(0)
        return self._numbering.inner(self._ask(residual))

    def _ask(self, residual: ClauseSet) -> int:
        try:
            choice = self._function(residual)
        except BaseException as error:
            raise blamed(self._title, "its choice", error)  # noqa: B904
        try:
            literal = check_literal(choice)
        except InputError:
            raise self._refusal(choice, "which is not a literal") from None
        if self._numbering.inner(literal) == 0:
            raise self._refusal(literal, "whose variable is not in the formula")
        if abs(literal) not in residual.variables():
            raise self._refusal(literal, "whose variable is assigned, or in no clause that is left")
        return literal

    def _refusal(self, choice: object, fault: str) -> PluginError:
        return PluginError(f"{self._title} chose {describe(choice)}, {fault}")


@final
class OwnHeuristic(Heuristic):
    """The rule, for a search that has a trail and no clause set: each choice lists the clauses."""

    def __init__(self, rule: OwnRule, clauses: PackedClauses, assignment: Assignment) -> None:
        super().__init__(clauses, assignment, 0)
        self._rule: Final = rule
        self._open: Final = OpenClauses(clauses, assignment)

    def choose(self) -> i64:
        residual, literals = PackedClauses(), self._open.literals
        clause = self._open.after(EDGE)
        while clause != EDGE:
            assert literals.size > 0, "the structure has missed a conflict"
            for i in range(literals.size):
                residual.push(decode(literals.get(i)))
            residual.close()
            clause = self._open.after(clause)
        if residual.count() == 0:
            return SATISFIED
        return encode(self._rule.choose_among(residual, ClauseList))

    def backtrack(self, level: i64) -> None:
        self._open.backtrack(level)
