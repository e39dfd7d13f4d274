"""`trisat compile`."""

from __future__ import annotations

import sys

import click

from trisat._api.ddnnf import job_ddnnf, warn_of_factor
from trisat._api.jobs import new_job
from trisat._cli import files, options
from trisat._cli.run import Run
from trisat._drivers.options import new_options


@click.command("compile")
@options.output
@options.project
@options.limits
@options.dimacs_input
def command(
    file: str,
    output: str | None,
    project: list[int] | None,
    timeout: float | None,
    memory: float | None,
    strict: bool,
    max_bytes: int,
) -> None:
    """Write a decision-DNNF with the models of a DIMACS FILE, in c2d's .nnf format."""
    files.check_output(output, file)
    chosen = new_options()
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    with run.budget:
        cnf = files.read_cnf(file, strict, max_bytes)
        files.check_declared(project, cnf, "--project", strict)
        warn_of_factor(cnf, project)
        with run.searching():
            job = new_job(cnf, chosen, project)
            run.monitor = job.monitor
            with job.monitor.budget:
                circuit = job_ddnnf(job, {})
        circuit.write(sys.stdout if output is None or output == "-" else output)
