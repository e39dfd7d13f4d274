"""`trisat sample`."""

from __future__ import annotations

import sys
from itertools import islice

import click

from trisat._api.jobs import new_job
from trisat._api.sampling import job_samples
from trisat._cli import files, options
from trisat._cli.listing import Listing
from trisat._cli.printing import STATUS_LINE, say
from trisat._cli.run import Run
from trisat._drivers.options import new_options
from trisat._formats.weights import file_weights


@click.command("sample")
@click.option(
    "-n",
    "--samples",
    type=click.IntRange(0, sys.maxsize),
    default=1,
    show_default=True,
    metavar="N",
    help="How many to draw.",
)
@click.option("--uniform", is_flag=True, help="Ignore the file's weights.")
@options.project
@options.seed
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    samples: int,
    uniform: bool,
    project: list[int] | None,
    seed: int,
    timeout: float | None,
    memory: float | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
) -> None:
    """Draw independent models of a DIMACS FILE, uniformly or by its weights, as `v` lines."""
    chosen = new_options(seed=seed)
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    listing = Listing(run, "samples", as_json)
    with run.limited():
        cnf = files.read_cnf(file, strict, max_bytes)
        files.check_declared(project, cnf, "--project", strict)
        weights = {} if uniform else file_weights(cnf, strict)
        with run.searching():
            job = new_job(cnf, chosen, project)
            run.monitor = job.monitor
            with job.monitor.budget:
                for model in islice(job_samples(job, weights), samples):
                    listing.add(model)
    satisfiable = True if run.stop is None else None
    if as_json:
        listing.close_json(satisfiable)
    else:
        run.say_cost()
        say(STATUS_LINE[satisfiable])
    run.raise_if_stopped()
