"""`solve`: one question, one answer."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from trisat._core.arrays import int_vector
from trisat._core.errors import LimitError
from trisat._core.literals import decode, encode
from trisat._core.random import Random
from trisat._core.result import Result
from trisat._drivers import dispatch
from trisat._drivers.job import Answer, Job
from trisat._drivers.options import Options, ProofTarget, Rule, Structure, new_options
from trisat._drivers.problem import Input, Problem, new_problem
from trisat._drivers.variable_order import Order
from trisat._engine.monitor import Monitor, Observer
from trisat._queries import audit

if TYPE_CHECKING:
    from concurrent.futures import Executor


def solve(
    x: Input,
    *,
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: Rule | None = None,
    order: Order | None = None,
    assumptions: Iterable[int] = (),
    timeout: float | None = None,
    seed: int = 0,
    proof: ProofTarget | None = None,
    proof_format: str | None = None,
    binary_proof: bool = False,
    memory: float | None = None,
    techniques: Mapping[str, bool] | None = None,
    observer: Observer | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Result:
    """Whether `x` has a model in which all `assumptions` hold. Exponential at worst.

    `x` is any iterable of clauses, a `ClauseSet`, a `Cnf`, or a formula of PySAT or cnfgen. The
    model is checked against it. After `timeout` seconds, or at `memory` MB, the answer is unknown.
    `structure` is a name, or a subclass of `ClauseSet` or `Propagator`. `heuristic` is a name, or
    a function that is given the residual formula as a `ClauseSet` and returns a literal. `order`
    is the trie's variable order: "input", "reverse", "frequency", "random", or a list of the
    variables that come first. `techniques` switches parts of the algorithm on or off by name.
    `proof` is a path or an open file for a refutation. Its `proof_format` is "drat" or "lrat": by
    default LRAT if the file's name ends in .lrat, and otherwise DRAT.
    `observer(rule, literals)` is called as each rule fires. The same seed gives the same run,
    and different seeds tend to give different models.

    `jobs` splits the search among so many processes, and `executor` among that one's workers. A
    `checkpoint` is a file that keeps the progress, from which the same call resumes. With any of
    these the model or core may differ from run to run, and there is no proof or observer.

    >>> solve([[1, 2], [-1], [3, -3]]).model
    [-1, 2, -3]
    >>> solve([[1, 2], [-1, 2], [-2]], algorithm="dpll", structure="list").satisfiable
    False
    >>> solve([[1, 2, 3]], algorithm="dpll", heuristic=lambda rest: max(rest.variables())).model
    [-1, -2, 3]
    """
    options = new_options(
        algorithm, structure, heuristic, techniques, seed, timeout=timeout, memory=memory,
        observer=observer, proof=proof, proof_format=proof_format, binary_proof=binary_proof,
        order=order, jobs=jobs, executor=executor, checkpoint=checkpoint, audits=True,
    )  # fmt: skip
    return solve_with(x, options, options.new_monitor(), assumptions)


def solve_with(
    x: Input, options: Options, monitor: Monitor, assumptions: Iterable[int] = ()
) -> Result:
    """As `solve`, for a caller that wants to watch the monitor."""
    try:
        with monitor.budget, audit.naming_faults(options):
            order, seed = options.order, options.seed
            problem = new_problem(x, assumptions=assumptions, order=order, seed=seed)
            job = Job(problem, options, monitor)
            answer = _answer(job)
            if answer.valuation is not None:
                valuation = _varied(problem, answer.valuation, seed)
                return _result(monitor, True, model=problem.model(valuation, seed))
        core = set(answer.core or ())
        failed = [literal for literal in problem.assumptions if literal in core]
        # Made first, so that its seconds are those of the user's structure alone.
        result = _result(monitor, False, core=problem.numbering.outer_literals(failed))
        audit.confirm_refutation(job, failed)
    except (LimitError, MemoryError) as error:
        return _result(monitor, None, reason=str(error) or "the system has no more memory")
    return result


def _answer(job: Job) -> Answer:
    problem, options, monitor = job.problem, job.options, job.monitor
    if options.is_parallel:
        from trisat._parallel import search

        return search.solve(job)
    if (observer := monitor.observer) is not None:
        # Drivers report inner literals.
        outer = problem.numbering.outer_literals
        monitor.observer = lambda rule, literals: observer(rule, outer(literals))
    if options.proof is None:
        return dispatch.solve(job)
    from trisat._drivers import proving

    return proving.solve(job)


def _varied(problem: Problem, valuation: list[int], seed: int) -> list[int]:
    """A model near `valuation`. Most drivers make no random choice, so the seed must act here."""
    if seed == 0:
        return valuation
    from trisat._engine.walk import Walk

    model = int_vector([0, *map(encode, problem.checked(valuation))])
    Walk(problem.conditioned(), problem.variable_count, Random(seed)).wander(model)
    return [decode(code) for code in model.to_list()[1:]]


def _result(monitor: Monitor, satisfiable: bool | None, **found: Any) -> Result:
    return Result(
        satisfiable=satisfiable,
        **found,
        algorithm=monitor.algorithm,
        structure=monitor.structure,
        stats=monitor.stats(),
        others=monitor.other_stats(),
    )
