"""Lucky assignments, after Biere: some formulas are satisfied by deciding in the plainest order."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.literals import encode
from trisat._engine.assignment import NO_CLAUSE
from trisat._inprocess.occurrences import Occurrences


def lucky_model(occurrences: Occurrences, assumptions: list[int]) -> list[int] | None:
    """Try all false and all true, from the first variable and from the last."""
    for is_forward in (True, False):
        for sign in (1, 0):
            model = None
            if _holds(occurrences, assumptions) and _decide_all(occurrences, is_forward, sign):
                model = occurrences.assignment.literals()
            occurrences.backtrack(0)
            if model is not None:
                return model
    return None


def _holds(occurrences: Occurrences, assumptions: list[int]) -> bool:
    for literal in assumptions:
        code = encode(literal)
        if occurrences.assignment.is_false(code):
            return False
        if occurrences.assignment.is_open(code) and occurrences.try_literal(code) != NO_CLAUSE:
            return False
    return True


def _decide_all(occurrences: Occurrences, is_forward: bool, sign: i64) -> bool:
    """A variable whose sign fails at once gets the other. There is no further backtracking."""
    assignment = occurrences.assignment
    count = occurrences.used_variables
    # Literals that fail only after long propagation could otherwise take quadratic time.
    limit = occurrences.monitor.budget.visits + 4 * (occurrences.original_literals + count)
    for i in range(count):
        literal = 2 * (i + 1 if is_forward else count - i) + sign
        if assignment.is_open(literal) and occurrences.try_literal(literal) != NO_CLAUSE:
            occurrences.backtrack(assignment.level - 1)
            if occurrences.try_literal(literal ^ 1) != NO_CLAUSE or not occurrences.has_work_left(
                limit
            ):
                return False
    return True
