"""A very long clause as a tree of short ones, so that a few splits take it apart."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from trisat._core.budget import current_budget
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses

_MAX_LENGTH: Final = 200
_GROUP: Final = 4


def shortened(
    clauses: PackedClauses, numbering: Numbering, model: list[int], counted: list[int]
) -> tuple[PackedClauses, list[int], list[int]]:
    """Name groups of literals by fresh variables, which join the full `model`.

    A name is defined by its group, so it is counted if all the group is, and the count stays.
    """
    budget = current_budget()
    result, model, is_counted = PackedClauses(), model.copy(), set(counted)
    for clause in range(clauses.count()):
        budget.tick(1)
        if clauses.length(clause) <= _MAX_LENGTH:
            result.add_from(clauses, clause)
            continue
        # A queue: each group leaves at the front, and its name joins at the back.
        literals, front = list(clauses.clause(clause)), 0
        while len(literals) - front > _GROUP:
            budget.tick(64)
            group, name = literals[front : front + _GROUP], int(numbering.fresh())
            front += _GROUP
            literals.append(name)
            result.add([*group, -name])
            for literal in group:
                result.add([-literal, name])
            model.append(name if any(model[abs(x) - 1] == x for x in group) else -name)
            if all(abs(x) in is_counted for x in group):
                is_counted.add(name)
        result.add(literals[front:])
    return result, model, sorted(is_counted)
