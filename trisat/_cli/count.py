"""`trisat count`."""

from __future__ import annotations

import math
from typing import Any

import click

from trisat._api.counting import job_count
from trisat._api.jobs import new_job, options_for_all_models
from trisat._cli import files, options
from trisat._cli.printing import STATUS_LINE, digits, say, say_json
from trisat._cli.run import Run
from trisat._cli.workers import with_workers
from trisat._formats.directives import count_factor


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
    """Count the models of a DIMACS FILE exactly, in the Model Counting Competition's format."""
    chosen = options_for_all_models(**options.search_options(**search))
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    count = None
    with run.limited(), with_workers(chosen, jobs, scheduler, checkpoint) as chosen:
        cnf = files.read_cnf(file, strict, max_bytes)
        factor = count_factor(cnf, project)
        files.check_declared(project, cnf, "--project", strict)
        projection = cnf.projection if project is None else project
        with run.searching():
            job = new_job(cnf, chosen, projection)
            run.monitor = job.monitor
            count = factor * job_count(job)
    satisfiable = None if count is None else count > 0
    if as_json:
        say_json(run.fields(satisfiable, count=count))
    else:
        run.say_cost()
        say(STATUS_LINE[satisfiable])
        if count is not None:
            say(f"c s type {'mc' if projection is None else 'pmc'}")
            say(f"c s log10-estimate {math.log10(count) if count else -math.inf:.15g}")
            say(f"c s exact arb int {digits(count)}")
    run.raise_if_stopped()
