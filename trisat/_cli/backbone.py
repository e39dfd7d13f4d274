"""`trisat backbone`."""

from __future__ import annotations

import click

from trisat._cli import files, options
from trisat._cli.run import Run
from trisat._drivers.job import Job
from trisat._drivers.options import new_options
from trisat._drivers.problem import new_problem
from trisat._queries.backbone import job_backbone


@click.command("backbone")
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    timeout: float | None,
    memory: float | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
) -> None:
    """List the literals that are true in every model of a DIMACS FILE, as `v` lines."""
    chosen = new_options()
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    found = None
    with run.limited():
        cnf = files.read_cnf(file, strict, max_bytes)
        with run.searching():
            run.monitor = chosen.new_monitor()
            with run.monitor.budget:
                found = job_backbone(Job(new_problem(cnf), chosen, run.monitor))
    run.report_list(True, "backbone", found, as_json)
