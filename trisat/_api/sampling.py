"""`sample`: random models, with exactly the right probabilities."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from trisat._api.jobs import new_job, weights_for
from trisat._core.circuit import FALSE
from trisat._core.errors import InputError, UsageError
from trisat._core.literals import decode, describe
from trisat._core.weights import Weights, check_weights
from trisat._drivers.job import Job
from trisat._drivers.options import new_options
from trisat._drivers.problem import Input
from trisat._queries.circuit.weighing import WEIGHTLESS, WeightedCircuit
from trisat._queries.counter.semiring import Tracing
from trisat._queries.listing import first_model
from trisat._queries.model_count import count_in
from trisat._queries.weighted import weighted
from trisat._queries.witness import Witness


def sample(
    x: Input,
    n: int,
    *,
    weights: Weights | None = None,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    assumptions: Iterable[int] = (),
    seed: int = 0,
    timeout: float | None = None,
    memory: float | None = None,
) -> list[list[int]]:
    """`n` independent models of `x`, each drawn with a probability in proportion to its weight.

    With no weights, all are equally likely. The same `seed` gives the same list. It costs about one
    `count`, and a propagation for each sample. No model, or a negative weight, raises `InputError`.
    The other options are as for `weighted_count`.

    >>> sample([[1, 2], [-1, -2]], 3, weights={1: 0})
    [[-1, 2], [-1, 2], [-1, 2]]
    """
    n = check_sample_size(n)
    options = new_options(timeout=timeout, memory=memory, seed=seed)
    job = new_job(x, options, project, variables, assumptions)
    with job.monitor.budget:
        return list(islice(job_samples(job, weights_for(x, weights)), n))


def check_sample_size(n: Any) -> int:
    if not hasattr(n, "__index__") or not 0 <= operator.index(n) < 2**62:
        raise UsageError(f"the number of samples must be an int from 0 up, not {describe(n)}")
    return operator.index(n)


def job_samples(job: Job, weights: dict[int, Fraction]) -> Iterator[list[int]]:
    """Without end. The counted variables are drawn, and a search finds those that they define."""
    # Before the work, and not after it.
    check_weights(weights, as_probabilities=True)
    unit, problem = weighted(job.problem, weights)
    outer, projected = problem.numbering.outer, set(problem.projected)
    unused = problem.free_names()
    root, tracing = count_in(lambda vs: Tracing(vs + [0] * len(unused)), job.about(problem))
    if (unit == 0 or root == FALSE) and weights and first_model(job, "components") is not None:
        raise InputError(WEIGHTLESS)
    counted = [v for v in tracing.variables if v]
    names = [outer(v) if v in projected else 0 for v in counted] + unused
    sampler = WeightedCircuit(tracing.circuit(root), names, weights).sampler(job.options.seed)
    count, witness = problem.variable_count, None
    if not projected.issubset(counted):
        witness = Witness(job, problem.conditioned(), count, [])

    def draw() -> list[int]:
        drawn = sampler.draw(counted + unused)
        valuation = [x for x in drawn[: len(counted)] if abs(x) <= count]
        if witness is not None:
            has_model = witness.find(valuation)
            assert has_model, "the circuit gave a wrong model"
            valuation = [decode(witness.model.get(v)) for v in projected]
        literals = [outer(x) for x in valuation if abs(x) in projected]
        return sorted(literals + drawn[len(counted) :], key=abs)

    return iter(draw, None)
