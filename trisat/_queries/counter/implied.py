"""Literals and clauses that the rest of the formula makes needless, found by search.

Each one that goes takes edges out of the graph that the counter must cut (Korhonen and Järvisalo).
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64, u8

from trisat._core.arrays import byte_zeros
from trisat._core.budget import current_budget
from trisat._core.literals import encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._drivers.job import Job
from trisat._engine.monitor import Pause
from trisat._queries.counter.switches import Switches
from trisat._queries.witness import Witness

_CONFLICTS: Final = 100


def strengthened(witness: Witness, clauses: PackedClauses, visit_limit: i64) -> PackedClauses:
    """Each clause, without the literals that it can spare. `witness` runs on `clauses`."""
    result, budget = PackedClauses(), witness.monitor.budget
    is_needed = byte_zeros(clauses.literals.size)
    for clause in range(clauses.count()):
        kept = list(clauses.clause(clause))
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = int(clauses.literal(position))
            is_open = is_needed[position] == 0 and len(kept) > 2 and literal in kept
            if is_open and budget.visits < visit_limit:
                with Pause(witness.monitor, conflicts=_CONFLICTS):
                    has_model = witness.find([-x for x in kept if x != literal])
                if has_model:
                    _mark_needed(witness, clauses, clause, is_needed)
                elif has_model is not None:
                    kept = [x for x in kept if -x in witness.search.core]
        result.add(kept)
    return result


def _mark_needed(witness: Witness, clauses: PackedClauses, first: i64, is_needed: vec[u8]) -> None:
    """A literal is needed if it alone satisfies its clause in some model."""
    model = witness.model
    witness.monitor.budget.visit(clauses.count() - first)
    for clause in range(first, clauses.count()):
        true: i64 = 0
        last: i64 = 0
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = clauses.literal(position)
            if model.get(magnitude(literal)) == encode(literal):
                true, last = true + 1, position
        if true == 1:
            is_needed[last] = 1


def sparsified(job: Job, clauses: PackedClauses, model: list[int], visits: i64) -> PackedClauses:
    """Without the clauses that the others imply. Those that link the most variables go first."""
    variable_count, count = i64(job.problem.variable_count), clauses.count()
    to_assert, to_deny = variable_count + 1, variable_count + count + 1
    switched, budget = PackedClauses(), current_budget()
    for clause in range(count):
        budget.tick(8 * clauses.length(clause))
        switched.add([*clauses.clause(clause), -(clause + to_assert)])
        for literal in clauses.clause(clause):
            switched.add([-literal, -(clause + to_deny)])
    witness = Witness(job, switched, variable_count + 2 * count, model)
    searched = clauses.variables().sorted_keys().to_list()
    switches = Switches(witness, searched, to_assert, to_deny, _CONFLICTS)
    order = [c for _, c in sorted([(-clauses.length(c), c) for c in range(int(count))])]
    implied = set(switches.redundant(order, witness.monitor.budget.visits + visits))
    result = PackedClauses()
    for clause in range(count):
        if clause not in implied:
            result.add_from(clauses, clause)
    return result
