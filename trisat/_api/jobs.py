"""The start of a question about all the models."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from trisat._core.cnf import Cnf
from trisat._core.plugins import Plugin
from trisat._core.weights import Weights, check_weights
from trisat._drivers.job import Job
from trisat._drivers.options import Options, Rule, new_options
from trisat._drivers.problem import Input, new_problem
from trisat._drivers.registry import ACTIVITY
from trisat._formats.weights import file_weights


def options_for_all_models(
    algorithm: str, heuristic: Rule | Plugin | None = None, **others: Any
) -> Options:
    """`auto` has its own way to choose, so there a heuristic stands for the driver that uses it."""
    if heuristic is not None and new_options(algorithm, None, heuristic).algorithm == "auto":
        algorithm = "cdcl" if isinstance(heuristic, str) and heuristic in ACTIVITY else "trail"
    return new_options(algorithm, heuristic=heuristic, audits=True, **others)


def weights_for(x: Input, weights: Weights | None) -> dict[int, Fraction]:
    return file_weights(x) if weights is None else check_weights(weights)


def new_job(
    x: Input,
    options: Options,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    assumptions: Iterable[int] = (),
) -> Job:
    """Start the clock, and check and renumber the input."""
    if project is None and isinstance(x, Cnf):
        project = x.projection
    monitor = options.new_monitor()
    with monitor.budget:
        problem = new_problem(
            x, assumptions=assumptions, variables=variables, project=project,
            order=options.order, seed=options.seed,
        )  # fmt: skip
    return Job(problem, options, monitor)
