"""`trisat count`."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import click

from trisat._api.counting import job_count, job_weighted_count
from trisat._api.jobs import new_job, options_for_all_models
from trisat._cli import files, options
from trisat._cli.printing import STATUS_LINE, digits, ratio, say, say_json, scientific
from trisat._cli.run import Run
from trisat._cli.workers import with_workers
from trisat._core.cnf import Cnf
from trisat._core.errors import UsageError
from trisat._drivers.job import Job
from trisat._formats.directives import count_factor, is_weighted
from trisat._formats.weights import file_weights, weight_factor
from trisat._queries.listing import first_model


@click.command("count")
@options.project
@options.open_search
@options.parallel
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    project: list[int] | None,
    jobs: int,
    scheduler: str | None,
    checkpoint: str | None,
    timeout: float | None,
    memory: float | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
    **search: Any,
) -> None:
    """Count the models of a DIMACS FILE exactly, in the Model Counting Competition's format.

    If the file has weights, this is the weighted count.
    """
    chosen = options_for_all_models(**options.search_options(**search))
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    count: int | Fraction | None = None
    satisfiable = None
    with run.limited(), with_workers(chosen, jobs, scheduler, checkpoint) as chosen:
        cnf = files.read_cnf(file, strict, max_bytes)
        files.check_declared(project, cnf, "--project", strict)
        is_projected, has_weights = (project, cnf.projection) != (None, None), is_weighted(cnf)
        kind = f"{'p' * is_projected}{'w' * has_weights}mc"
        with run.searching():
            job = new_job(cnf, chosen, project)
            run.monitor = job.monitor
            if has_weights:
                satisfiable, count = _weighted_count(job, cnf, project, strict)
            else:
                count = count_factor(cnf, project) * job_count(job)
                satisfiable = count > 0
    if as_json and isinstance(count, Fraction):
        say_json(run.fields(satisfiable, count=ratio(count), decimal=scientific(count)))
    elif as_json:
        say_json(run.fields(satisfiable, count=count))
    else:
        run.say_cost()
        say(STATUS_LINE[satisfiable])
        if count is not None:
            _say_count(kind, count)
    run.raise_if_stopped()


def _weighted_count(
    job: Job, cnf: Cnf, project: list[int] | None, strict: bool
) -> tuple[bool, Fraction]:
    """Whether there is a model, which a weight of 0 does not tell; and the weight."""
    if job.options.algorithm != "auto":
        raise UsageError("this file has weights, so it takes neither --algorithm nor --heuristic")
    count = weight_factor(cnf, project) * job_weighted_count(job, file_weights(cnf, strict))
    with job.monitor.budget:
        return count != 0 or first_model(job, "components") is not None, count


def _say_count(kind: str, count: int | Fraction) -> None:
    say(f"c s type {kind}")
    sign, size = ("neg", -count) if count < 0 else ("", count)
    say(f"c s {sign}log10-estimate {_log10(size):.15g}")
    if isinstance(count, int):
        say(f"c s exact arb int {digits(count)}")
    else:
        say(f"c o exact arb frac {ratio(count)}")
        say(f"c s exact arb float {scientific(count)}")


def _log10(count: int | Fraction) -> float:
    if count == 0:
        return -math.inf
    return (
        math.log10(count) if isinstance(count, int) else float(Decimal(scientific(count)).log10())
    )
