"""`solve`: one question, one answer."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING, Any

from trisat._core.errors import LimitError, UsageError
from trisat._core.limits import new_budget
from trisat._core.monitor import Monitor, Observer
from trisat._core.result import Result
from trisat._drivers.job import Job
from trisat._drivers.plan import Plan, Structure, new_plan
from trisat._drivers.problem import Input, Problem, new_problem
from trisat._drivers.registry import DRIVERS

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from trisat._parallel.spread import Spread

ProofTarget = str | os.PathLike[str] | IO[Any]


def solve(
    x: Input,
    *,
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: str | None = None,
    assumptions: Iterable[int] = (),
    timeout: float | None = None,
    seed: int = 0,
    proof: ProofTarget | None = None,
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
    `structure` is a name or a subclass of `ClauseSet`, and `techniques` switches parts of the
    algorithm on or off by name. `proof` is a path or an open file for a DRAT proof.
    `observer(rule, literals)` is called as each rule fires. The same seed gives the same run.

    `jobs` splits the search among so many processes, and `executor` among that one's workers. A
    `checkpoint` is a file that keeps the progress, from which the same call resumes. With any of
    these the model or core may differ from run to run, and there is no proof or observer.

    >>> solve([[1, 2], [-1], [3, -3]]).model
    [-1, 2, -3]
    >>> solve([[1, 2], [-1, 2], [-2]], algorithm="dpll", structure="list").satisfiable
    False
    """
    plan = new_plan(algorithm, structure, heuristic, techniques, seed)
    if observer is not None and not callable(observer):
        raise UsageError(f"observer must be a function of a rule and literals, not {observer!r}")
    monitor = Monitor(new_budget(timeout, memory), observer)
    spread = spread_of(jobs, executor, checkpoint)
    return solve_with(x, plan, monitor, assumptions, proof, binary_proof, spread)


def spread_of(jobs: object, executor: object, checkpoint: object) -> Spread | None:
    """These three options, checked. None for an undivided search, which imports no more."""
    if type(jobs) is int and jobs == 1 and executor is None and checkpoint is None:
        return None
    from trisat._parallel.spread import new_spread

    return new_spread(jobs, executor, checkpoint)


def solve_with(
    x: Input,
    plan: Plan,
    monitor: Monitor,
    assumptions: Iterable[int] = (),
    proof: ProofTarget | None = None,
    binary_proof: bool = False,
    spread: Spread | None = None,
) -> Result:
    """As `solve`, for a caller that wants to watch the monitor."""
    if spread is not None:
        spread.check(plan, proof=proof, observer=monitor.observer)
    if proof is not None:
        check_proves(plan)
    try:
        with monitor.budget, ExitStack() as files:
            problem = new_problem(x, assumptions=assumptions)
            name_literals_for_observer(monitor, problem)
            if proof is not None:
                from trisat._formats.proof_file import open_proof

                if problem.diagram is not None:
                    raise UsageError("this trie has too many clauses to list, so no proof fits it")
                opened = open_proof(proof, binary_proof, problem.numbering.names)
                monitor.proof = files.enter_context(opened)
            job = Job(problem, plan, monitor)
            answer = job.solve() if spread is None else spread.solve(job)
            model = None if answer.valuation is None else problem.model(answer.valuation)
    except (LimitError, MemoryError) as error:
        return Result(
            satisfiable=None,
            reason=str(error) or "the system has no more memory",
            algorithm=plan.algorithm,
            structure=plan.structure_name,
            stats=monitor.stats(),
        )
    core = set(answer.core or ())
    failed = problem.numbering.outer_literals([a for a in problem.assumptions if a in core])
    return Result(
        satisfiable=answer.valuation is not None,
        model=model,
        core=failed if answer.valuation is None else None,
        algorithm=answer.algorithm,
        structure=answer.structure,
        stats=monitor.stats(),
    )


def check_proves(plan: Plan) -> None:
    if not plan.driver.proves:
        able = ", ".join(name for name, driver in DRIVERS.items() if driver.proves)
        raise UsageError(f"{plan.algorithm} cannot write a proof; these can: {able}")


def name_literals_for_observer(monitor: Monitor, problem: Problem) -> None:
    """Drivers report inner literals. Have the observer get the user's."""
    if (observer := monitor.observer) is not None:
        outer = problem.numbering.outer_literals
        monitor.observer = lambda rule, literals: observer(rule, outer(literals))
