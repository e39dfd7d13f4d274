"""`trisat simplify`."""

from __future__ import annotations

import click

from trisat._cli import files, options, progress
from trisat._core.limits import new_budget
from trisat._queries.simplification import simplify


@click.command("simplify")
@click.option(
    "--keep",
    multiple=True,
    callback=options.variables,
    metavar="VARIABLES",
    help="Keep the models on these variables, as in 1,2,5-9, and on the file's projection.",
)
@options.output
@options.limits
@options.dimacs_input
def command(
    file: str,
    keep: list[int] | None,
    output: str | None,
    timeout: float | None,
    memory: float | None,
    strict: bool,
    max_bytes: int,
) -> None:
    """Write a smaller formula that is satisfiable exactly when the DIMACS FILE is."""
    files.check_output(output, file)
    with new_budget(timeout, memory) as budget:
        cnf = files.read_cnf(file, strict, max_bytes)
        files.check_declared(keep, cnf, "--keep", strict)
        with progress.showing(budget, lambda: "simplifying"):
            smaller = simplify(cnf, keep=keep or ()).cnf
    files.write_cnf(smaller, output)
