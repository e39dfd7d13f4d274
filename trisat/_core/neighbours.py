"""The formulas of PySAT and cnfgen."""

from __future__ import annotations

from typing import Any

import attrs

from trisat._core.clause_set import packed_from
from trisat._core.cnf import Cnf
from trisat._core.constraint import new_linear
from trisat._core.errors import InputError


def from_neighbour(x: Any) -> Any:
    """A formula of PySAT or cnfgen as a `Cnf`. Others pass through.

    PySAT's `nv` may come from a pool that other formulas share, and its own solvers ignore it.
    """
    if hasattr(x, "soft"):
        raise InputError(f"a {type(x).__name__} has soft clauses, and trisat takes only hard ones")
    if hasattr(x, "nv") and hasattr(x, "clauses"):
        atmosts = getattr(x, "atmosts", ())
        bounds = [new_linear(literals, "<=", *rest) for literals, *rest in atmosts]
        return Cnf(packed_from(x.clauses), constraints=bounds)
    if hasattr(x, "number_of_variables") and hasattr(x, "clauses"):
        cnf = Cnf(packed_from(x.clauses()))
        declared = max(int(x.number_of_variables()), cnf.variable_count)
        return attrs.evolve(cnf, variable_count=declared)
    return x
