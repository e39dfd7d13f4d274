"""Which premises clash, and which atoms are forced."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from trisat._core.cnf import Cnf
from trisat._core.limits import new_budget
from trisat._drivers.job import Job
from trisat._drivers.options import new_options
from trisat._drivers.problem import new_problem
from trisat._engine.monitor import Monitor
from trisat._queries.backbone import job_backbone
from trisat._queries.cores import Groups, minimal_groups
from trisat._queries.deletion import HARD
from trisat.logic._definitional import Encoder
from trisat.logic._formula import And, Formula
from trisat.logic._parser import as_formula
from trisat.logic._questions import Premises, Valuation, as_premises


def mus(
    premises: Premises,
    *,
    hard: Premises = (),
    timeout: float | None = None,
    memory: float | None = None,
) -> list[Any]:
    """Premises that clash, given those of `hard`, and would not without any one of them.

    They come as they were given, in their order; for a dict of premises, their keys do. Cost and
    errors are as for `trisat.mus`.

    >>> mus(["rain", "sun", "rain -> wet", "~wet"])
    ['rain', 'rain -> wet', '~wet']
    >>> mus({"both": "p & q", "either": "p | q", "one": "AtMost(1, p, q)"})
    ['both', 'one']
    """
    formulas = as_premises(premises)
    names = list(premises) if isinstance(premises, Mapping) else formulas
    with new_budget(timeout, memory) as budget:
        groups = _grouped([*enumerate(formulas), *((HARD, each) for each in as_premises(hard))])
        return [names[group] for group in minimal_groups(groups, Monitor(budget))]


def _grouped(members: Iterable[tuple[int, Formula | str]]) -> Groups:
    """The formulas share their atoms, and each has gates of its own."""
    variables: dict[str | tuple[int, int], int] = {}
    clauses: list[list[int]] = []
    groups: list[int] = []
    for place, (group, formula) in enumerate(members):
        encoder = Encoder(as_formula(formula), "optimised")
        keys: list[str | tuple[int, int]] = [*encoder.circuit.atoms]
        keys += [(place, gate) for gate in encoder.gates]
        number = [0, *[variables.setdefault(key, len(variables) + 1) for key in keys]]
        clauses += [[number[x] if x > 0 else -number[-x] for x in c] for c in encoder.clauses]
        groups += [group] * len(encoder.clauses)
    return Groups(Cnf(clauses), groups)


def backbone(
    premises: Premises, *, timeout: float | None = None, memory: float | None = None
) -> Valuation:
    """The atoms that have the same value in every model of one formula or many, with that value.

    Cost and errors are as for `trisat.backbone`.

    >>> backbone("(rain -> wet) & ~wet & (sun | wind)")
    {'rain': False, 'wet': False}
    """
    with new_budget(timeout, memory) as budget:
        encoder = Encoder(And(map(as_formula, as_premises(premises))), "optimised", True)
        atoms = encoder.circuit.atoms
        problem = new_problem(encoder.cnf(), project=range(1, len(atoms) + 1))
        found = job_backbone(Job(problem, new_options(), Monitor(budget)))
    return {atoms[abs(literal) - 1]: literal > 0 for literal in found}
