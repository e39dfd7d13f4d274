"""`trisat models`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import islice
from typing import Any

import click

from trisat._cli import files, options
from trisat._cli.listing import Listing, check_model
from trisat._cli.printing import STATUS_LINE, digits, say
from trisat._cli.run import Run
from trisat._cli.workers import spreading
from trisat._core.cnf import Cnf
from trisat._core.errors import UsageError
from trisat._queries.enumeration import job_cubes, job_models, new_job


@click.command("models")
@options.limit
@click.option("--cubes", is_flag=True, help="List disjoint partial valuations, each many models.")
@options.project
@options.search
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
    plan = new_job([], **search).plan  # Bad options show before a long file is read.
    run = Run(timeout, memory, plan.algorithm, plan.structure_name)
    listing = Listing(run, "cubes" if cubes else "models", as_json)
    count = earlier = 0
    with run.limited(), spreading(plan, jobs, scheduler, checkpoint) as spread:
        cnf = files.read_cnf(file, strict, max_bytes)
        files.check_declared(project, cnf, "--project", strict)
        shown = None if cubes else cnf.projection if project is None else project
        with run.searching(), ExitStack() as stack:
            job = new_job(Cnf(cnf, cnf.variable_count), project=shown, **search)
            stack.enter_context(run.following(job))
            clause_count = len(cnf.clauses)
            items: Iterator[list[int]]
            if spread is None:
                items = islice(job_cubes(job) if cubes else job_models(job), limit)
            else:
                enumeration = spread.enumeration(job, cubes)
                items = stack.enter_context(closing(enumeration.items(limit)))
                earlier = enumeration.earlier
            for literals in items:
                if shown is None and not cubes:
                    check_model(literals, cnf, clause_count)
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
