"""`trisat cnf`."""

from __future__ import annotations

import click

from trisat._cli import files, formulas, options, progress
from trisat._core.limits import new_budget
from trisat.logic._definitional import STYLES, definitional_cnf
from trisat.logic._equivalent import DEFAULT_LIMIT, equivalent_encoding


def _in_british(word: str) -> str:
    return word.replace("optimized", "optimised")


@click.command("cnf", context_settings={"token_normalize_func": _in_british})
@click.option(
    "--style",
    type=click.Choice([*STYLES, "equivalent"]),
    default="optimised",
    show_default=True,
    help="Which subformulas get a fresh variable. With `equivalent`, none does.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=DEFAULT_LIMIT,
    show_default=True,
    metavar="N",
    help="Refuse an equivalent CNF of more literals.",
)
@options.output
@options.limits
@formulas.formula_input
def command(
    text: str | None,
    file: str | None,
    style: str,
    limit: int,
    output: str | None,
    timeout: float | None,
    memory: float | None,
    max_bytes: int,
) -> None:
    """Turn FORMULA into DIMACS clauses, with the name of each variable in a comment.

    With no FORMULA and no --file, it is read from stdin.
    """
    files.check_output(output, formulas.source(text, file))
    with new_budget(timeout, memory) as budget:
        formula = formulas.read(text, file, max_bytes)
        with progress.showing(budget, lambda: "converting"):
            if style == "equivalent":
                encoding = equivalent_encoding(formula, limit)
            else:
                encoding = definitional_cnf(formula, style)
    files.write_cnf(encoding.cnf, output)
