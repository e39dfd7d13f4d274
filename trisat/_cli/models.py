"""`trisat models`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import islice
from typing import Any

import click

from trisat._api.enumeration import job_items
from trisat._api.jobs import new_job, options_for_all_models
from trisat._cli import files, options
from trisat._cli.listing import Listing
from trisat._cli.printing import STATUS_LINE, digits, say
from trisat._cli.run import Run
from trisat._cli.workers import with_workers
from trisat._core.cnf import Cnf, to_packed
from trisat._core.errors import UsageError
from trisat._drivers.problem import check_model


@click.command("models")
@options.limit
@click.option("--cubes", is_flag=True, help="List disjoint partial valuations, each many models.")
@options.project
@options.open_search
@options.parallel
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    limit: int | None,
    cubes: bool,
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
    """List the models of a DIMACS FILE, each once, as `v` lines closed by 0."""
    if cubes and project is not None:
        raise UsageError("cubes range over all variables, so --cubes takes no --project")
    chosen = options_for_all_models(**options.search_options(**search))
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    listing = Listing(run, "cubes" if cubes else "models", as_json)
    count = earlier = 0
    with run.limited(), with_workers(chosen, jobs, scheduler, checkpoint) as chosen:
        cnf = files.read_cnf(file, strict, max_bytes)
        files.check_declared(project, cnf, "--project", strict)
        projection = None if cubes else cnf.projection if project is None else project
        with run.searching(), ExitStack() as stack:
            job = new_job(Cnf(cnf, cnf.variable_count), chosen, projection)
            run.monitor = job.monitor
            items: Iterator[list[int]]
            if chosen.is_parallel:
                from trisat._parallel.listing import Enumeration

                enumeration = Enumeration(job, cubes)
                items = stack.enter_context(closing(enumeration.items(limit)))
                earlier = enumeration.earlier
            else:
                items = islice(job_items(job, cubes), limit)
            for literals in items:
                if projection is None and not cubes:
                    check_model(literals, to_packed(cnf.clauses), cnf.constraints)
                listing.add(literals)
                if cubes:
                    count += 1 << cnf.variable_count - len(literals)
    count = earlier + (count if cubes else run.listed)
    satisfiable = count > 0 if run.stop is None else None
    complete = run.stop is None and run.listed != limit
    if as_json:
        listing.close_json(satisfiable, count=count, complete=complete)
    else:
        run.say_cost()
        say(f"c models {digits(count)}{'' if complete else ' or more'}")
        say(STATUS_LINE[satisfiable])
    run.raise_if_stopped()
