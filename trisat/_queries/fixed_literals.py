"""The search for the backbone. Each model that denies one candidate may rule out many more."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.arrays import zeros
from trisat._engine.monitor import Pause
from trisat._queries.witness import Witness


def fixed_literals(
    witness: Witness, wanted: list[int], visit_limit: i64, conflicts_each: i64
) -> list[int]:
    """Literals of the backbone: all those of the `wanted` variables, unless a limit is reached."""
    monitor, model, variables = witness.monitor, witness.model, witness.variables
    # For each variable, its literal in all the models so far; or 0.
    candidates = zeros(model.size)
    for variable in variables:
        candidates[i64(variable)] = model.items[i64(variable)]
    for tested in wanted:
        literal = i64(candidates[i64(tested)])
        if literal == 0 or monitor.budget.visits > visit_limit:
            continue
        with Pause(monitor, conflicts=conflicts_each):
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
    return witness.assignment.literals()
