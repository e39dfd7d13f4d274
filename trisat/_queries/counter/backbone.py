"""The backbone: literals that hold in every model."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from trisat._core.arrays import zeros
from trisat._core.packed import PackedClauses
from trisat._engine.monitor import Pause
from trisat._queries.witness import Witness

_CONFLICTS_PER_VARIABLE: Final = 300


def with_backbone(clauses: PackedClauses, witness: Witness, visit_limit: i64) -> PackedClauses:
    """The clauses, and as units the part of their backbone that is found within the limit."""
    monitor, model, variables = witness.monitor, witness.model, witness.variables
    # For each variable, its literal in all the models so far; or 0.
    candidates = zeros(model.size)
    for variable in variables:
        candidates[i64(variable)] = model.items[i64(variable)]
    for variable in variables:
        literal = i64(candidates[i64(variable)])
        if literal == 0 or monitor.budget.visits > visit_limit:
            continue
        with Pause(monitor, conflicts=_CONFLICTS_PER_VARIABLE):
            has_model = witness.try_push(literal ^ 1, variables)
        if has_model:
            witness.pop()
            for other in variables:
                candidate = i64(candidates[i64(other)])
                if candidate != model.get(i64(other)):
                    candidates[i64(other)] = 0
                else:
                    # Steer the next model away from the candidates, so that it rules out many.
                    model.set(i64(other), candidate ^ 1)
    result = clauses.copy()
    for unit in witness.assignment.literals():
        result.add([unit])
    return result
