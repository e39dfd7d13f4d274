"""Checking the answers that were found on a user's clause set.

A set may rewrite its clauses in any way that keeps the models, so its steps cannot be checked one
by one, as a propagator's are. A model or a cube is held against the clauses. A refutation or a
count is found again on our own structures.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import attrs

from trisat._core.cnf import Cnf, to_packed
from trisat._core.errors import LimitError, PluginError, TimeLimitError, UsageError
from trisat._core.int_map import int_set
from trisat._core.plugins import Plugin, blamed, users_frames
from trisat._drivers import dispatch
from trisat._drivers.job import Job
from trisat._drivers.options import Options, new_options
from trisat._drivers.problem import is_model

_Answer = TypeVar("_Answer")
# A structure may be better than ours, so we try only as long as it did, or this long.
_LEAST_SECONDS = 10.0


@contextmanager
def naming_faults(options: Options) -> Iterator[None]:
    """Make an error in the block name the user's structure."""
    try:
        yield
    except (LimitError, MemoryError, OSError, PluginError, UsageError):
        raise
    except Exception as error:
        if options.is_audited:
            # A program may want to catch what its own class raises. A command has no such handler.
            is_raised_by_us = isinstance(error, AssertionError) or not users_frames(error)
            if is_raised_by_us or isinstance(options.structure, Plugin):
                raise blamed(_title(options), "the search", error) from error
            error.add_note(f"The search was on {_title(options)}.")
        raise


def confirm_refutation(job: Job, core: list[int]) -> None:
    """There must be no model in which the inner literals of `core` hold."""
    if job.options.is_audited:
        under_core = job.about(attrs.evolve(job.problem, assumptions=core))
        answer = _second_opinion(under_core, dispatch.solve)
        if answer is not None and answer.valuation is not None:
            raise PluginError(f"{_title(job.options)} refuted a formula that has a model")


def confirm_model(options: Options, cnf: Cnf, model: list[int]) -> None:
    if not is_model(model, to_packed(cnf.clauses), cnf.constraints):
        raise PluginError(f"{_title(options)} gave a wrong model")


def confirm_count(job: Job, count: int) -> None:
    if job.options.is_audited:
        from trisat._queries.model_count import sequential_count

        if _second_opinion(job, sequential_count) not in (None, count):
            raise PluginError(f"{_title(job.options)} gave the wrong number of models")


def checked_cubes(job: Job, cubes: Iterable[list[int]]) -> Iterator[list[int]]:
    """The inner `cubes`. Those of a projection were cut from models, and checked at that time."""
    problem = job.problem
    is_whole = len(problem.projected) == problem.variable_count
    clauses = problem.conditioned()
    for cube in cubes:
        is_consistent = len(set(map(abs, cube))) == len(cube)
        if not is_consistent or (is_whole and clauses.first_unsatisfied(int_set(cube)) >= 0):
            raise PluginError(f"{_title(job.options)} gave a wrong model")
        yield cube


def all_cubes(job: Job, cubes: Iterator[list[int]]) -> Iterator[list[int]]:
    """As `checked_cubes`, for cubes that are to cover every model."""
    count, width = 0, len(job.problem.projected)
    with naming_faults(job.options):
        for cube in checked_cubes(job, cubes):
            count += 1 << width - len(cube)
            yield cube
    confirm_count(job, count << job.problem.free_count())


def _second_opinion(job: Job, ask: Callable[[Job], _Answer]) -> _Answer | None:
    """The answer of the default search; or a warning, and None, if that takes too long."""
    with job.monitor.budget as budget:
        options = new_options(timeout=max(_LEAST_SECONDS, budget.seconds()))
        monitor = options.new_monitor()
        try:
            with monitor.budget:
                return ask(Job(job.problem, options, monitor))
        except TimeLimitError:
            budget.poll()
    message = f"trisat could not confirm in time the answer of {_title(job.options)}"
    warnings.warn(message, RuntimeWarning, stacklevel=1)
    return None


def _title(options: Options) -> str:
    return f"the structure {options.structure_name}"
